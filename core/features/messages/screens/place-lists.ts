import { FIRST_INFO_VIEW, type MciData, MenuFlags, requireList } from '../../../engine/api.ts';
import { POP_PARENT } from '../../../engine/for-features.ts';
import type { MessageCount } from '../access.ts';
import { type Area, type Conference, PRIVATE_AREA } from '../conferences.ts';
import { type MessagePlace, messagePlaceOf, moveToPlace } from '../message-place.ts';
import { MessageScreen } from './message-screen.ts';

const VIEW = { list: 1, description: 2 } as const;

function placeFields({ name, desc, config }: Conference | Area, counts: readonly MessageCount[]): object {
  const sum = (field: 'total' | 'newCount'): number => counts.reduce((total, each) => total + each[field], 0);
  const hasArt = config.art !== undefined;
  return { name, text: name, desc, hasArt, messageCount: sum('total'), newCount: sum('newCount') };
}

/** A list of places to go to. */
abstract class PlaceList<Place extends Conference | Area> extends MessageScreen {
  protected abstract readonly formName: string;
  #listed: readonly Place[] = [];

  protected abstract placesAt(place: MessagePlace): readonly Place[];
  protected abstract areasOf(place: Place): readonly Area[];
  protected abstract fieldsOf(place: Place, counts: readonly MessageCount[]): object;

  override async mciReady(mciData: MciData): Promise<void> {
    this.#listed = this.placesAt(messagePlaceOf(this.caller));
    if (this.#listed.length === 0) return this.turnAway('There is no message area that you may read.');
    const tagsOf = (place: Place): string[] => this.areasOf(place).map(({ tag }) => tag);
    const readable = new Set(this.messages.areas().map(({ tag }) => tag)).add(PRIVATE_AREA);
    const counted = await this.messages.counts(
      this.#listed.flatMap(tagsOf).filter((tag) => readable.has(tag)),
    );
    const counts = new Map(counted.map((count) => [count.areaTag, count]));
    const countsOf = (place: Place): MessageCount[] => tagsOf(place).flatMap((tag) => counts.get(tag) ?? []);
    const itemAt = (at: number): object => {
      const place = this.#listed[at];
      return place ? { index: at + 1, ...this.fieldsOf(place, countsOf(place)) } : {};
    };
    await this.prepViewController(this.formName, 0, mciData.menu);
    const list = requireList(this, this.formName, VIEW.list);
    const describe = (at: number): void => {
      this.setViewText(this.formName, VIEW.description, this.#listed[at]?.desc);
      this.updateCustomViewTextsWithFilter(this.formName, FIRST_INFO_VIEW, itemAt(at));
    };
    list.setItemSource({ length: this.#listed.length, at: itemAt });
    list.redraw();
    list.on('index update', describe);
    describe(list.focusedItemIndex);
  }

  /** The place in focus, unless it has been closed to the caller since the list was drawn. */
  protected get chosen(): Place | undefined {
    const tag = this.#listed[requireList(this, this.formName, VIEW.list).focusedItemIndex]?.tag;
    return this.placesAt(messagePlaceOf(this.caller)).find((place) => place.tag === tag);
  }

  /** Goes back, by way of the place's art if it has any. */
  protected finish({ config }: Place, artMenu: string | undefined, extraArgs: object): Promise<void> {
    if (config.art === undefined || !artMenu) return this.prevMenu();
    return this.gotoMenu(artMenu, { extraArgs, menuFlags: [MenuFlags.NoHistory, POP_PARENT] });
  }
}

export class ConferenceList extends PlaceList<Conference> {
  protected override readonly formName = 'confList';
  override menuMethods = {
    changeConference: async (): Promise<void> => {
      const conference = this.chosen;
      if (!conference) return this.turnAway('That conference is closed to you.');
      await moveToPlace(this.caller, messagePlaceOf(this.caller, conference.tag));
      const artMenu = this.optionalMenu('changeConfPreArtMenu', 'changeMessageConfPreArt');
      await this.finish(conference, artMenu, { confTag: conference.tag });
    },
  };

  protected override placesAt({ conferences }: MessagePlace): readonly Conference[] {
    return conferences;
  }

  protected override areasOf({ areas }: Conference): readonly Area[] {
    return areas;
  }

  protected override fieldsOf(conference: Conference, counts: readonly MessageCount[]): object {
    return { ...placeFields(conference, counts), confTag: conference.tag, areaCount: counts.length };
  }
}

export class AreaList extends PlaceList<Area> {
  protected override readonly formName = 'areaList';
  override menuMethods = {
    changeArea: async (): Promise<void> => {
      const area = this.chosen;
      if (!area) return this.turnAway('That area is closed to you.');
      await moveToPlace(this.caller, { conference: area.conference, area });
      const artMenu = this.optionalMenu('changeAreaPreArtMenu', 'changeMessageAreaPreArt');
      await this.finish(area, artMenu, { areaTag: area.tag });
    },
  };

  protected override placesAt({ areas }: MessagePlace): readonly Area[] {
    return areas;
  }

  protected override areasOf(area: Area): readonly Area[] {
    return [area];
  }

  protected override fieldsOf(area: Area, counts: readonly MessageCount[]): object {
    return { ...placeFields(area, counts), areaTag: area.tag };
  }
}
