// What is waiting or has gone wrong: pages, events and mail, all as rows of one shape.

import { verbatim } from '../../../base/text/styled.ts';
import type { StatusRow } from '../../../engine/feature/context.ts';
import type { EventStatus } from '../../../scheduler/status.ts';
import { roughLength } from '../../../scheduler/when/phrases.ts';
import type { ConsoleContext } from '../context.ts';
import type { Look } from './look.ts';
import { nameOf } from './node-list.ts';

const troubleFirst = (a: StatusRow, b: StatusRow): number => Number(b.isTrouble) - Number(a.isTrouble);
function eventRow(event: EventStatus, now: number): StatusRow {
  const { name, status, next, last, schedule } = event;
  const isTrouble = event.failuresInARow > 0 || last?.result === 'interrupted';
  const at = next === null || status === 'paused' ? undefined : Date.parse(next);
  const resting = at === undefined ? 'on demand' : `in ${roughLength(Math.max(1000, at - now))}`;
  const state = status !== 'idle' ? status : isTrouble ? 'failed' : resting;
  const detail = isTrouble ? (last?.error?.split('\n')[0] ?? last?.result ?? '') : schedule;
  const failedAt = isTrouble && last ? Date.parse(last.startedAt) : undefined;
  return { kind: 'event', name, state, detail, at: failedAt ?? at, isTrouble };
}

export function rowFields({ kind, name, state, detail, at, isTrouble }: StatusRow, look: Look): object {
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
  mail: readonly StatusRow[] = [];
  readonly close: () => void;
  readonly #context: ConsoleContext;
  #events: readonly EventStatus[] | undefined;

  constructor(context: ConsoleContext) {
    this.#context = context;
    this.close = context.scheduler.subscribe(() => {
      this.#events = undefined;
    });
  }

  get pages(): StatusRow[] {
    return this.#context.needs.community.chats.pages().map(({ caller, reason: detail, at }) => {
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
  get events(): StatusRow[] {
    const { scheduler, clock } = this.#context;
    this.#events ??= scheduler.list().filter(({ status }) => status !== 'disabled');
    const due = ({ state, at }: StatusRow): number => (state === 'running' ? 0 : (at ?? Number.MAX_VALUE));
    return this.#events
      .map((event) => eventRow(event, clock.now()))
      .filter(({ state, isTrouble }) => state !== 'done' || isTrouble)
      .sort((a, b) => troubleFirst(a, b) || due(a) - due(b));
  }

  async readMail(): Promise<void> {
    this.mail = (await this.#context.readStatus()).sort(troubleFirst);
  }
}
