// The selectors below /msgarea. They are ENiGMA½'s, so that links to a board outlast its move.
import { moment } from '../../base/runtime/moment.ts';
import { fitWidth } from '../../base/text/width.ts';
import { type MessageBase, type MessageHeader, plainLinesOf } from '../messages/index.ts';
import { isExposed, visitorAt } from './exposure.ts';
import { type Item, NOT_FOUND, note, oneLine } from './menu.ts';
import type { GopherSettings } from './settings.ts';

export const MESSAGES_ROOT = 'msgarea';
export const MAX_MESSAGES_IN_MENU = 200;
const TEXT_WIDTH = 79;
const SUBJECT_WIDTH = 40;
const RULE = '-'.repeat(64);

type View = ReturnType<MessageBase['for']>;
type Area = ReturnType<View['areas']>[number];

const selectorOf = (...parts: readonly (string | number)[]): string =>
  ['', MESSAGES_ROOT, ...parts].join('/');

const heading = (title: string): Item[] => [note(title), note(RULE)];

function linkTo({ name, desc }: Pick<Area, 'name' | 'desc'>, ...tags: string[]): Item {
  return { type: '1', label: desc ? `${name} - ${desc}` : name, selector: selectorOf(...tags) };
}

function summaryOf({ writtenAt, subject, from, to }: MessageHeader): string {
  const when = moment(writtenAt).format('YYYY-MM-DD HH:mm');
  return `${when}  ${fitWidth(oneLine(subject), SUBJECT_WIDTH)}  (${from} to ${to})`;
}

/** The message base as one request sees it. */
export class MessagePages {
  /** Exposed, and readable by a visitor. */
  readonly areas: readonly Area[];
  readonly #view: View;

  constructor(base: MessageBase, settings: GopherSettings, now: number) {
    this.#view = base.for(visitorAt(now));
    this.areas = this.#view
      .areas()
      .filter(({ isPrivate, conference, tag }) => !isPrivate && isExposed(settings, conference.tag, tag));
  }

  /** A menu, or a text. */
  async pageAt([conferenceTag, areaTag, last = '1', ...extra]: readonly string[]): Promise<Item[] | string> {
    if (conferenceTag === undefined) return this.#conferences();
    const areas = this.areas.filter(({ conference }) => conference.tag === conferenceTag);
    if (areas[0] && areaTag === undefined) {
      const links = areas.map((area) => linkTo(area, conferenceTag, area.tag));
      return [...heading(`Message areas in ${areas[0].conference.name}`), ...links];
    }
    const area = areas.find(({ tag }) => tag === areaTag);
    if (!area || extra.length > 0) return [NOT_FOUND];
    return /^[1-9]\d{0,6}$/.test(last) ? this.#list(area, Number(last)) : this.#message(area, last);
  }

  #conferences(): Item[] {
    const conferences = [...new Set(this.areas.map(({ conference }) => conference))];
    if (conferences.length === 0) return [note('No message areas are public.')];
    return [...heading('Message conferences'), ...conferences.map((each) => linkTo(each, each.tag))];
  }

  async #list({ tag, name, conference }: Area, page: number): Promise<Item[]> {
    const list = await this.#view.list(tag);
    const end = list.length - (page - 1) * MAX_MESSAGES_IN_MENU;
    if (end <= 0 && page > 1) return [NOT_FOUND];
    const start = Math.max(0, end - MAX_MESSAGES_IN_MENU);
    const links = (await list.slice(start, end - start)).reverse().map((header): Item => {
      return { type: '0', label: summaryOf(header), selector: selectorOf(conference.tag, tag, header.uuid) };
    });
    if (start > 0)
      links.push({ type: '1', label: 'Older messages', selector: selectorOf(conference.tag, tag, page + 1) });
    return [
      ...heading(`Messages in ${name}, newest first`),
      ...(end > 0 ? links : [note('There are none yet.')]),
    ];
  }

  async #message(area: Area, name: string): Promise<Item[] | string> {
    const uuid = name.replace(/_raw$/, '');
    const message = await this.#view.get(uuid);
    if (message?.areaTag !== area.tag) return [NOT_FOUND];
    const head = [
      `From:    ${message.from}`,
      `To:      ${message.to}`,
      `Date:    ${moment(message.writtenAt).format('ddd, D MMM YYYY HH:mm:ss ZZ')}`,
      `Subject: ${message.subject}`,
      `ID:      ${message.uuid}`,
    ];
    const body = await plainLinesOf(message, uuid === name ? TEXT_WIDTH : Number.POSITIVE_INFINITY);
    // A dot alone on a line would end the text.
    return [...head.map(oneLine), RULE, ...body, ''].join('\r\n').replace(/^\.$/gm, '..');
  }
}
