// config.js, stat_log.js and user_interrupt_queue.js

import { writableCopy } from '../../base/config/writable-copy.ts';
import type { Callback } from '../../base/runtime/callbacks.ts';
import type { BoardConfig } from '../../engine/config/board-config.ts';
import type { Client } from '../../engine/menus/client.ts';
import { boardAccessFor } from '../../engine/session/board-access.ts';
import type { Interruption } from '../../engine/session/interruption.ts';
import type { StatValue } from '../../engine/stats/stored-stats.ts';
import type { User } from '../../engine/users/user.ts';
import { type Adapter, callBack } from './adapter.ts';

export const configAdapter: Adapter = ({ services }) => {
  // Mods fill in their own defaults and sort lists in place, which a frozen config would refuse.
  const copies = new WeakMap<BoardConfig, BoardConfig>();
  const get = (): BoardConfig => {
    const { config } = services.setup;
    const copy = copies.get(config) ?? writableCopy(config);
    copies.set(config, copy);
    return copy;
  };
  // Older mods keep `.config` from the moment that they load, so it has to follow reloads by itself.
  const config = new Proxy(
    {},
    {
      get: (_, key): unknown => Reflect.get(get(), key),
      has: (_, key): boolean => key in get(),
      ownKeys: (): (string | symbol)[] => Reflect.ownKeys(get()),
      getOwnPropertyDescriptor: (_, key): PropertyDescriptor | undefined =>
        Reflect.getOwnPropertyDescriptor(get(), key),
    },
  );
  return { get, config };
};

// A stat is text or a number, so anything else is stored as JSON behind a mark that text does not have.
const JSON_MARK = '\u2063json:';
const toStat = (value: unknown): StatValue =>
  typeof value === 'string' || typeof value === 'number' ? value : JSON_MARK + JSON.stringify(value ?? null);
const fromStat = (value: StatValue | undefined): unknown =>
  typeof value === 'string' && value.startsWith(JSON_MARK)
    ? JSON.parse(value.slice(JSON_MARK.length))
    : value;

export const statLogAdapter: Adapter = ({ services, mod: { log } }) => {
  const board = boardAccessFor(services);
  const { stats } = board;
  return {
    getSystemStat: (name: string): unknown => fromStat(stats.get(name)),
    getSystemStatNum: (name: string): number => stats.getNumber(name),
    setSystemStat: (name: string, value: unknown, cb?: Callback): void =>
      callBack(stats.set(name, toStat(value)), cb, log),
    incrementSystemStat: (name: string, by = 1, cb?: Callback): void =>
      callBack(stats.increment(name, Number(by)), cb, log),
    getUserStat: (user: User, name: string): unknown => user.properties[name],
    getUserStatNum: (user: User, name: string): number => user.getPropertyAsNumber(name),
    setUserStat: (user: User, name: string, value: StatValue, cb?: Callback): void =>
      callBack(services.stats.setUserStat(user, name, value), cb, log),
    incrementUserStat: (user: User, name: string, by = 1, cb?: Callback): void =>
      callBack(board.incrementUserStat(user, name, by), cb, log),
  };
};

interface Audience {
  readonly clients?: Client | readonly Client[];
  readonly omit?: number | Client | readonly (number | Client)[];
}

export const interruptQueueAdapter: Adapter = ({ services }) => ({
  queue(interruption: Interruption, { clients, omit = [] }: Audience = {}): void {
    const omitted = [omit].flat().map((client) => (typeof client === 'number' ? client : client.node));
    if (clients) for (const client of [clients].flat()) client.interruptQueue.queueItem(interruption);
    else boardAccessFor(services).interruptAll(interruption, omitted);
  },
});
