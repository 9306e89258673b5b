import { moment } from '../../../base/runtime/moment.ts';
import { type FormData, ListView, type MciData } from '../../../engine/api.ts';
import type { Area, Place } from '../conferences.ts';
import { messagePlaceOf } from '../message-place.ts';
import { MessageScreen } from './message-screen.ts';

const FORM = 'main';
const VIEW = { date: 1, areas: 2 } as const;

// A mask brings its own separators, which need not be those of the format.
const withoutSeparators = (text: string): string => text.replace(/[-/. ]/g, '');

function placeFields({ tag, name, desc }: Omit<Place, 'isDefault'>, tagName: string): object {
  return { [tagName]: tag, name, text: name, desc };
}

function choiceOf(areas: readonly Area[]): object[] {
  const all = (name: string): Omit<Place, 'isDefault'> => ({ tag: '', name, desc: name });
  return [{ ...all('All areas'), conference: all('All conferences') }, ...areas].map((area) => ({
    text: `${area.conference.name} - ${area.name}`,
    data: area.tag,
    conf: placeFields(area.conference, 'confTag'),
    area: placeFields(area, 'areaTag'),
  }));
}

/** Sets the day from which files count as new, or messages: those by moving pointers, or as a floor under them all. */
export class ScanDate extends MessageScreen {
  override menuMethods = {
    scanDateSubmit: ({ value }: FormData): Promise<void> =>
      this.#submit(withoutSeparators(String(value.scanDate ?? ''))),
  };

  override async mciReady(mciData: MciData): Promise<void> {
    const target = this.#target;
    if (!['message', 'floor', 'file'].includes(target))
      throw new Error(`The menu's config.target is "${target}", but has to be message, floor or file`);
    await this.prepViewController(FORM, 0, mciData.menu);
    await this.validateMCIByViewIds(FORM, VIEW.date);
    const floor = target === 'floor' ? this.reader.progress.floor : undefined;
    this.setViewText(FORM, VIEW.date, moment(floor ?? this.board.now()).format(this.#pattern));
    const choice = this.getView(FORM, VIEW.areas);
    if (!(choice instanceof ListView)) return;
    choice.acceptsFocus &&= target === 'message';
    if (target !== 'message') return;
    choice.setItems(choiceOf(this.#areas));
    choice.redraw();
  }

  get #target(): string {
    return this.textSetting('target') ?? 'message';
  }

  get #pattern(): string {
    return withoutSeparators(this.textSetting('scanDateFormat') ?? 'YYYYMMDD');
  }

  /** The caller's own comes first. */
  get #areas(): Area[] {
    const own = messagePlaceOf(this.caller).area;
    const areas = this.reader.areas().filter(({ conference }) => !conference.isInternal);
    return areas.sort((a, b) => Number(b === own) - Number(a === own));
  }

  async #submit(typed: string): Promise<void> {
    const { progress } = this.reader;
    const day = moment(typed, this.#pattern, true);
    const clearsFloor = this.#target === 'floor' && typed === '' && this.setting('allowClear') !== false;
    if (!day.isValid() && !clearsFloor) return this.tell('That is not a date.');
    if (this.#target === 'file')
      await this.feature.context.needs.files.base.for(this.caller).markNewSince(day.valueOf());
    else if (this.#target === 'floor') {
      await progress.setFloor(clearsFloor ? undefined : day.valueOf());
      await progress.updateNewCounts();
    } else {
      const chosen = this.getView(FORM, VIEW.areas)?.getData();
      await progress.setNewSince(
        chosen ? [String(chosen)] : this.#areas.map(({ tag }) => tag),
        day.valueOf(),
      );
    }
    await this.prevMenu();
  }
}
