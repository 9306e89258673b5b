import { moment } from '../../../base/runtime/moment.ts';
import { FIRST_INFO_VIEW, type MciData, requireList, type VerticalMenuView } from '../../../engine/api.ts';
import { type Area, PRIVATE_AREA } from '../conferences.ts';
import { MessageScreen } from './message-screen.ts';

const FORM = 'main';
const VIEW = { list: 1, chosen: 2, floor: 3 } as const;

/** Chooses the areas of the caller's new scan. Mail and bulletins are always in it. */
export class ScanAreas extends MessageScreen {
  override menuMethods = {
    toggleArea: (): Promise<void> => {
      const tag = this.#areas[this.#list.focusedItemIndex]?.tag ?? '';
      if (!this.#chosen.delete(tag)) this.#chosen.add(tag);
      return this.#store();
    },
    toggleAllAreas: (): Promise<void> => {
      this.#chosen = new Set(this.#hasAll ? [] : this.#areas.map(({ tag }) => tag));
      return this.#store();
    },
    setFloorDate: (): Promise<void> =>
      this.gotoMenu(this.textSetting('setFloorDateMenu') ?? 'configureNewscanFloor'),
    done: (): Promise<void> => this.prevMenu(),
  };

  #areas: readonly Area[] = [];
  #chosen = new Set<string>();

  override async mciReady(mciData: MciData): Promise<void> {
    const isOptional = ({ conference }: Area): boolean => !conference.isInternal;
    const { progress } = this.reader;
    this.#areas = this.reader.areas().filter(isOptional);
    if (this.#areas.length === 0) return this.turnAway('There is no message area that you may read.');
    this.#chosen = new Set(progress.scanAreas().flatMap((area) => (isOptional(area) ? area.tag : [])));
    await this.prepViewController(FORM, 0, mciData.menu);
    this.#list.setItemSource({ length: this.#areas.length, at: (index) => this.#itemAt(index) });
    this.#list.on('index update', () => this.#describe());
    const floor = progress.floor === undefined ? 'not set' : moment(progress.floor).format('YYYY-MM-DD');
    this.setViewText(FORM, VIEW.floor, `Floor: ${floor}`);
    this.#list.redraw();
    this.#describe();
  }

  get #list(): VerticalMenuView {
    return requireList(this, FORM, VIEW.list);
  }

  get #hasAll(): boolean {
    return this.#chosen.size === this.#areas.length;
  }

  #itemAt(index: number): object {
    const { tag, name, desc, conference } = this.#areas[index] as Area;
    const mark = this.#chosen.has(tag) ? '*' : ' ';
    return {
      areaTag: tag,
      areaName: name,
      desc,
      confTag: conference.tag,
      confName: conference.name,
      selectedIndicator: mark,
      text: `${mark}  ${conference.name.padEnd(14).slice(0, 14)}  ${name}`,
    };
  }

  #describe(): void {
    const count = this.#hasAll ? 'All' : `${this.#chosen.size} of`;
    this.setViewText(FORM, VIEW.chosen, `${count} ${this.#areas.length} areas selected`);
    this.updateCustomViewTextsWithFilter(FORM, FIRST_INFO_VIEW, this.#itemAt(this.#list.focusedItemIndex));
  }

  async #store(): Promise<void> {
    const builtIn = this.reader.areas().flatMap(({ tag, conference }) => (conference.isInternal ? tag : []));
    // An empty list would mean every area, so mail is named even when it is all that is left.
    const tags = [...new Set([PRIVATE_AREA, ...builtIn, ...this.#chosen])];
    await this.reader.progress.chooseScanAreas(this.#hasAll ? undefined : tags);
    this.#list.redraw();
    this.#describe();
  }
}
