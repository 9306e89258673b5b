// What is waiting or has gone wrong: pages, events and mail, all as rows of one shape.

import { toError } from '../../../base/runtime/errors.ts';
import { counted } from '../../../base/text/plural.ts';
import { verbatim } from '../../../base/text/styled.ts';
import type { Services } from '../../../engine/session/services.ts';
import type { EventStatus } from '../../../scheduler/status.ts';
import { roughLength } from '../../../scheduler/when/phrases.ts';
import type { MailStatus } from '../../ftn/tosser/status.ts';
import type { Look } from './look.ts';
import { nameOf } from './node-list.ts';

export interface BacklogRow {
  readonly kind: 'page' | 'event' | 'mail';
  readonly name: string;
  /** A few words. */
  readonly state: string;
  readonly detail: string;
  /** When it is due, when it failed, or since when it has waited. */
  readonly at: number | undefined;
  readonly isTrouble: boolean;
}

const troubleFirst = (a: BacklogRow, b: BacklogRow): number => Number(b.isTrouble) - Number(a.isTrouble);
const mailRow = (
  name: string,
  state: string,
  detail: string,
  at?: number,
  isTrouble = false,
): BacklogRow => ({
  kind: 'mail',
  name,
  state,
  detail,
  at,
  isTrouble,
});

function mailRows({ unexported, links, inbound, rejected, strayFolders }: MailStatus): BacklogRow[] {
  const rows = unexported.map(({ areaTag, to, messages, reason, since, isStuck }) =>
    mailRow(to ?? areaTag, counted(messages, 'message'), reason, since, isStuck),
  );
  for (const { address, queued, files, since, lastSession } of links) {
    if (queued)
      rows.push(
        mailRow(address, counted(queued.messages, 'message'), queued.reason, queued.since, queued.isStuck),
      );
    const failure =
      lastSession?.ok === false ? `the last call failed: ${lastSession.reason ?? ''}` : undefined;
    const fault = files.find(({ problem }) => problem)?.problem ?? failure;
    const state = files.length > 0 ? counted(files.length, 'file') : 'call failed';
    if (files.length > 0 || fault)
      rows.push(
        mailRow(address, state, fault ?? 'waiting for a call', since ?? lastSession?.at, Boolean(fault)),
      );
  }
  const arrived = inbound.filter(({ isMail }) => isMail);
  if (arrived[0])
    rows.push(mailRow('inbound', counted(arrived.length, 'file'), 'waiting to be tossed', arrived[0].since));
  const last = rejected.toSorted((a, b) => a.at - b.at).at(-1);
  if (last) rows.push(mailRow('rejected', counted(rejected.length, 'file'), last.reason, last.at, true));
  for (const folder of strayFolders) rows.push(mailRow('outbound', 'no network', folder, undefined, true));
  return rows.sort(troubleFirst);
}

function eventRow(event: EventStatus, now: number): BacklogRow {
  const { name, status, next, last, schedule } = event;
  const isTrouble = event.failuresInARow > 0 || last?.result === 'interrupted';
  const at = next === null || status === 'paused' ? undefined : Date.parse(next);
  const resting = at === undefined ? 'on demand' : `in ${roughLength(Math.max(1000, at - now))}`;
  const state = status !== 'idle' ? status : isTrouble ? 'failed' : resting;
  const detail = isTrouble ? (last?.error?.split('\n')[0] ?? last?.result ?? '') : schedule;
  const failedAt = isTrouble && last ? Date.parse(last.startedAt) : undefined;
  return { kind: 'event', name, state, detail, at: failedAt ?? at, isTrouble };
}

export function rowFields({ kind, name, state, detail, at, isTrouble }: BacklogRow, look: Look): object {
  return {
    text: verbatim(`${name}: ${state}`),
    kind,
    name: verbatim(name),
    state,
    detail: verbatim(detail),
    ts: at === undefined ? '' : look.dateTime(at),
    alarm: look.alarm(isTrouble),
  };
}

export class Backlog {
  /** Trouble first. As it was at the last `readMail`. */
  mail: readonly BacklogRow[] = [];
  readonly close: () => void;
  readonly #services: Services;
  #events: readonly EventStatus[] | undefined;

  constructor(services: Services) {
    this.#services = services;
    this.close = services.scheduler.subscribe(() => {
      this.#events = undefined;
    });
  }

  get pages(): BacklogRow[] {
    return this.#services.nodes.chats.pages().map(({ caller, reason: detail, at }) => {
      return {
        kind: 'page',
        name: nameOf(caller),
        state: `on node ${caller.node}`,
        detail,
        at,
        isTrouble: false,
      };
    });
  }

  /** Those that have failed, then those at work, then by when they are due. */
  get events(): BacklogRow[] {
    const { scheduler, clock } = this.#services;
    this.#events ??= scheduler.list().filter(({ status }) => status !== 'disabled');
    const due = ({ state, at }: BacklogRow): number => (state === 'running' ? 0 : (at ?? Number.MAX_VALUE));
    return this.#events
      .map((event) => eventRow(event, clock.now()))
      .filter(({ state, isTrouble }) => state !== 'done' || isTrouble)
      .sort((a, b) => troubleFirst(a, b) || due(a) - due(b));
  }

  /** Goes to the database and the disk. A fault there is shown as a row. */
  async readMail(): Promise<void> {
    this.mail = await this.#services.mail.tosser
      .status()
      .then(mailRows, (error: unknown) => [
        mailRow('queue', 'unreadable', toError(error).message, undefined, true),
      ]);
  }
}
