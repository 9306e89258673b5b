import { z } from 'zod';
import { checkArgument } from '../../base/runtime/arguments.ts';
import type { Reader } from '../users/reader.ts';
import { requireSysopRights } from '../users/rights.ts';
import type { Stats } from './stats.ts';
import type { StatValue } from './stored-stats.ts';
import { SystemStat } from './system-stat.ts';

/** `board.stats`: the figures that `SystemStat` names, and any of a mod's own. Reading one takes no waiting. */
export interface StatsAccess {
  get(name: string): StatValue | undefined;
  /** 0 for a figure that is missing or is no number. */
  getNumber(name: string): number;
  /** Only a sysop may change one of the board's own figures. */
  set(name: string, value: StatValue): Promise<void>;
  increment(name: string, by?: number): Promise<void>;
}

const BOARD_FIGURES: ReadonlySet<string> = new Set(Object.values(SystemStat));
const NAME = z.string();
const VALUE = z.union([z.string(), z.number()], 'expected text or a number');
const AMOUNT = z.number();

export function statsAccess(stats: Stats, reader: Reader | undefined): StatsAccess {
  function changeable(call: string, name: string): string {
    if (BOARD_FIGURES.has(checkArgument(call, NAME, name))) requireSysopRights(reader, `change "${name}"`);
    return name;
  }

  return {
    get: (name) => stats.get(name),
    getNumber: (name) => stats.getNumber(name),
    set: async (name, value) =>
      stats.set(changeable('board.stats.set', name), checkArgument('board.stats.set', VALUE, value)),
    increment: async (name, by = 1) =>
      stats.increment(
        changeable('board.stats.increment', name),
        checkArgument('board.stats.increment', AMOUNT, by),
      ),
  };
}
