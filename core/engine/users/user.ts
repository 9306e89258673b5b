import type { Callback } from '../../base/runtime/callbacks.ts';
import { type Clock, systemClock } from '../../base/runtime/clock.ts';
import { DAY } from '../../base/runtime/durations.ts';
import { type Log, silentLog } from '../../base/runtime/log.ts';
import type { Database } from '../../base/storage/database.ts';
import { isRealDay, localDay, wholeYearsBetween } from './calendar.ts';
import {
  addToProperty,
  applyChanges,
  checkNameAndValue,
  numberOf,
  type PropertyInput,
  type PropertyValue,
  toChanges,
  writeProperties,
} from './properties.ts';
import { UserProperty } from './user-property.ts';

export const SYSOP_USER_ID = 1;
/** Stands for the sysop among the recipients of an alert, whatever their name. */
export const SYSOP_RECIPIENT = 'sysop';

/** The last two are ENiGMA½'s, and may have been imported. */
export const SECRETS: ReadonlySet<string> = new Set([
  UserProperty.AuthFactor2OTPSecret,
  UserProperty.AuthFactor2OTPBackupCodes,
  'email_password_reset_token',
  'private_key_activitypub_sign_rsa_pem',
]);

export interface UserServices {
  /** Without one, changes stay in memory. */
  readonly database?: Database;
  readonly clock: Clock;
  readonly log: Log;
}

/** An account as it was when loaded, with the changes made through this object since. */
export class User {
  readonly userId: number;
  readonly username: string;
  readonly groups: string[] = [];
  /** Has no prototype, so any name is safe. Assigning to it stores nothing. */
  readonly properties: Record<string, PropertyValue> = Object.create(null);
  readonly #services: UserServices;

  constructor(userId: number, username: string, services: UserServices) {
    this.userId = userId;
    this.username = username;
    this.#services = services;
  }

  /** A caller who has not logged in. */
  static anonymous(log: Log = silentLog): User {
    return new User(0, '', { clock: systemClock, log });
  }

  /** False only for `User.anonymous()`. */
  isAuthenticated(): boolean {
    return this.userId !== 0;
  }

  /** The board's owner. For the wider staff, ask `isGroupMember('sysops')`. */
  isSysOp(): boolean {
    return this.userId === SYSOP_USER_ID;
  }

  isGroupMember(nameOrNames: string | readonly string[]): boolean {
    return [nameOrNames].flat().some((name) => this.groups.includes(name));
  }

  getProperty(name: string): string | undefined {
    return this.properties[name]?.toString();
  }

  getPropertyAsNumber(name: string): number {
    return numberOf(this.properties[name]);
  }

  /** In whole years. Undefined without a birthdate. */
  getAge(now: number = this.#services.clock.now()): number | undefined {
    // Only the written day counts: a zone after it, as ENiGMA½ stores, must not move the birthday.
    const born = this.getProperty(UserProperty.Birthdate)?.slice(0, 10) ?? '';
    return isRealDay(born) ? wholeYearsBetween(born, localDay(now)) : undefined;
  }

  /** Whole days since the account was made. */
  getAccountDays(now: number = this.#services.clock.now()): number | undefined {
    const created = Date.parse(this.getProperty(UserProperty.AccountCreated) ?? '');
    return Number.isNaN(created) ? undefined : Math.max(0, Math.floor((now - created) / DAY));
  }

  persistProperty(name: string, value: PropertyInput, callback?: Callback): Promise<void> {
    return this.persistProperties({ [name]: value }, callback);
  }

  removeProperty(name: string, callback?: Callback): Promise<void> {
    return this.persistProperties({ [name]: undefined }, callback);
  }

  /** Changes `properties` at once, then stores all of the values or none. */
  persistProperties(values: Readonly<Record<string, PropertyInput>>, callback?: Callback): Promise<void> {
    const saving = this.#save(values);
    const outcome = callback ? saving.then(() => callback(null), callback) : saving;
    // Mods often ignore the outcome, and a rejection that no one handles would end the process.
    outcome.catch((err: unknown) =>
      this.#services.log.error({ err, userId: this.userId }, 'Saving user properties failed'),
    );
    return outcome;
  }

  /** Adds to a counter without losing what was added elsewhere, and gives the sum. */
  async incrementProperty(name: string, amount: number): Promise<number> {
    const expected = this.getPropertyAsNumber(name) + amount;
    checkNameAndValue(name, expected);
    this.properties[name] = expected;
    const { database } = this.#services;
    if (!database) return expected;
    const sum = await database.transaction((queries) => addToProperty(queries, this.userId, name, amount));
    if (this.properties[name] === expected) this.properties[name] = sum;
    return sum;
  }

  /** Without the account's secrets, because mods log whole users. */
  toJSON(): object {
    const properties = Object.entries(this.properties).filter(([name]) => !SECRETS.has(name));
    return { ...this, properties: Object.fromEntries(properties) };
  }

  async #save(values: Readonly<Record<string, PropertyInput>>): Promise<void> {
    const changes = toChanges(values);
    applyChanges(this.properties, changes);
    await this.#services.database?.transaction((queries) => writeProperties(queries, this.userId, changes));
  }
}
