import type { Clock } from '../../base/runtime/clock.ts';
import type { Database } from '../../base/storage/database.ts';
import { localDay } from '../users/calendar.ts';
import { checkNameAndValue, numberOf } from '../users/properties.ts';
import { DAILY_STATS } from './system-stat.ts';

export type StatValue = string | number;

interface Entry {
  readonly value: StatValue;
  /** The day that a daily counter belongs to. */
  readonly day: string | null;
}

/** A daily counter from another day is 0, so midnight needs no event. */
function valueOn(day: string | null, entry: Entry | undefined): StatValue | undefined {
  return day !== null && entry?.day !== day ? 0 : entry?.value;
}

/** The board's stored figures: read from memory, written through to the database. */
export class StoredStats {
  readonly #database: Database;
  readonly #clock: Clock;
  readonly #entries = new Map<string, Entry>();
  /** Entries in memory that are ahead of the database. */
  readonly #unsaved = new Set<Entry>();

  constructor(database: Database, clock: Clock) {
    this.#database = database;
    this.#clock = clock;
  }

  async load(): Promise<void> {
    const rows = await this.#database.all<Entry & { name: string }>('SELECT * FROM system_stats');
    for (const row of rows) {
      const known = this.#entries.get(row.name);
      if (!known || !this.#unsaved.has(known)) this.#entries.set(row.name, row);
    }
  }

  get(name: string): StatValue | undefined {
    return valueOn(this.#dayOf(name), this.#entries.get(name));
  }

  /** Applies `change` to the value in memory at once, then to the stored one, which another process shares. */
  async update(name: string, change: (old: StatValue | undefined) => StatValue): Promise<void> {
    const day = this.#dayOf(name);
    const expected: Entry = { value: change(valueOn(day, this.#entries.get(name))), day };
    checkNameAndValue(name, expected.value);
    this.#entries.set(name, expected);
    this.#unsaved.add(expected);
    try {
      const stored = await this.#database.transaction(async (transaction): Promise<Entry> => {
        const old = await transaction.get<Entry>('SELECT value, day FROM system_stats WHERE name = ?', [
          name,
        ]);
        const value = change(valueOn(day, old));
        await transaction.run('REPLACE INTO system_stats VALUES (?, ?, ?)', [name, value, day]);
        return { value, day };
      });
      if (this.#entries.get(name) === expected) this.#entries.set(name, stored);
    } finally {
      this.#unsaved.delete(expected);
    }
  }

  increment(name: string, amount: number): Promise<void> {
    return this.update(name, (old) => numberOf(old) + amount);
  }

  /** Leaves today's counters, so it may run at any hour. */
  async dropPastDays(): Promise<void> {
    await this.#database.run('DELETE FROM system_stats WHERE day < ?', [localDay(this.#clock.now())]);
  }

  #dayOf(name: string): string | null {
    return DAILY_STATS.has(name) ? localDay(this.#clock.now()) : null;
  }
}
