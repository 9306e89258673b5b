import type { Clock } from '../../base/runtime/clock.ts';
import { SysopError } from '../../base/runtime/errors.ts';
import type { Database } from '../../base/storage/database.ts';
import { AddressList, isOneSource } from './addresses.ts';

/** Of each kind: automatic, and the sysop's. */
export const MAX_BANS = 10_000;

export interface Ban {
  /** As `banTargetOf` spells it. */
  readonly target: string;
  readonly reason: string;
  readonly isAutomatic: boolean;
  readonly beganAt: number;
  /** Null for never. */
  readonly endsAt: number | null;
}

/** The bans, in memory so that a refusal costs no query, and stored so that they outlast a restart. */
export class Bans {
  readonly #database: Database;
  readonly #clock: Clock;
  /** Oldest first. */
  readonly #bans = new Map<string, Ban>();
  /** Those that are not one source, and so cannot be looked up. Good until the first of them ends. */
  #ranges: { readonly list: AddressList; readonly goodUntil: number } | undefined;

  constructor(database: Database, clock: Clock) {
    this.#database = database;
    this.#clock = clock;
  }

  async load(): Promise<void> {
    const rows = await this.#database.all<Omit<Ban, 'isAutomatic'> & { isAutomatic: number }>(
      `SELECT target, reason, is_automatic AS isAutomatic, began_at AS beganAt, ends_at AS endsAt
       FROM bans ORDER BY rowid`,
    );
    for (const row of rows) this.#bans.set(row.target, { ...row, isAutomatic: row.isAutomatic === 1 });
  }

  /** Those in force, oldest first. */
  list(): Ban[] {
    const now = this.#clock.now();
    return [...this.#bans.values()].filter(({ endsAt }) => (endsAt ?? Infinity) > now);
  }

  covers(address: string, source: string): boolean {
    if (this.#inForce(source)) return true;
    if (!this.#ranges || this.#ranges.goodUntil <= this.#clock.now()) {
      const ranges = this.list().filter(({ target }) => !isOneSource(target));
      this.#ranges = {
        list: new AddressList(ranges.map(({ target }) => target)),
        goodUntil: Math.min(...ranges.map(({ endsAt }) => endsAt ?? Infinity)),
      };
    }
    return this.#ranges.list.has(address);
  }

  /** Replaces any ban of the same target. It is in force at once, even if storing it then fails. */
  async add(ban: Ban): Promise<void> {
    const { target, reason, isAutomatic, beganAt, endsAt } = ban;
    const others = this.list().filter(
      (other) => other.isAutomatic === isAutomatic && other.target !== target,
    );
    const displaced = others.length >= MAX_BANS ? others[0]?.target : undefined;
    if (displaced && !isAutomatic)
      throw new SysopError(`There are ${MAX_BANS} bans already. Remove some, or ban a wider range.`);
    for (const other of this.#bans.values()) {
      const isOver = (other.endsAt ?? Infinity) <= beganAt;
      if (isOver || other.target === displaced || other.target === target) this.#bans.delete(other.target);
    }
    this.#bans.set(target, ban);
    if (!isOneSource(target)) this.#ranges = undefined;
    await this.#database.transaction(async (transaction) => {
      await transaction.run('DELETE FROM bans WHERE ends_at <= ? OR target = ?', [
        beganAt,
        displaced ?? null,
      ]);
      const row = [target, reason, isAutomatic, beganAt, endsAt];
      await transaction.run('REPLACE INTO bans VALUES (?, ?, ?, ?, ?)', row);
    });
  }

  /** Gives the ban that was lifted, if there was one. */
  async remove(target: string): Promise<Ban | undefined> {
    const ban = this.#inForce(target);
    this.#bans.delete(target);
    this.#ranges = undefined;
    await this.#database.run('DELETE FROM bans WHERE target = ?', [target]);
    return ban;
  }

  #inForce(target: string): Ban | undefined {
    const ban = this.#bans.get(target);
    return ban && (ban.endsAt ?? Infinity) > this.#clock.now() ? ban : undefined;
  }
}
