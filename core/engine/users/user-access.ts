import { z } from 'zod';
import { checkArgument } from '../../base/runtime/arguments.ts';
import { AccountError } from './account-error.ts';
import { numberOf, type PropertyInput } from './properties.ts';
import type { Reader } from './reader.ts';
import { AccessError, hasSysopRights, requireSysopRights } from './rights.ts';
import { SECRETS, type User } from './user.ts';
import { UserProperty } from './user-property.ts';
import type { Users } from './users.ts';

/** An account as it was when it was looked up, without what the one who asked may not see. */
export interface UserProfile {
  readonly userId: number;
  readonly username: string;
  readonly groups: readonly string[];
  readonly properties: Readonly<Record<string, string>>;
  getProperty(name: string): string | undefined;
  /** 0 for a property that is missing or is no number. */
  getPropertyAsNumber(name: string): number;
}

/** `client.user` is one, and so is a `UserProfile`. */
export type NamedUser = Pick<UserProfile, 'userId' | 'username'>;

/** `board.users`. Names match in any letter case. */
export interface UserAccess {
  byId(userId: number): Promise<UserProfile | undefined>;
  byName(name: string): Promise<UserProfile | undefined>;
  /**
   * Those with the text in their name or real name, in the order of their names. Without text, everyone.
   * `limit` is 100 unless given, and at most 1,000.
   */
  search(text?: string, page?: { readonly offset?: number; readonly limit?: number }): Promise<UserProfile[]>;
  count(): Promise<number>;
  /** Stores all of the values or none. `undefined` removes one. Only a sysop may change another's account. */
  setProperties(userId: number, values: Readonly<Record<string, PropertyInput>>): Promise<void>;
}

/** They decide who may log in, so a caller may not set even their own. */
const GUARDED: ReadonlySet<string> = new Set([
  UserProperty.AccountStatus,
  UserProperty.AccountLockedPrevStatus,
  UserProperty.AccountLockedTs,
  UserProperty.AuthFactor1Types,
  UserProperty.AuthFactor2OTP,
  UserProperty.FailedLoginAttempts,
  UserProperty.SSHPubKey,
]);

/** Only their owner and the sysops see them. */
const PRIVATE: ReadonlySet<string> = new Set([
  ...GUARDED,
  UserProperty.Birthdate,
  UserProperty.DownloadQueue,
  UserProperty.EmailAddress,
  UserProperty.FileBaseFilters,
]);

const ID = z.int();
const TEXT = z.string();
const PAGE = z.strictObject({
  offset: z.int().min(0).default(0),
  limit: z.int().min(0).max(1000).default(100),
});
const VALUES = z.record(
  z.string(),
  z.union([z.string(), z.number(), z.boolean()], 'expected text, a number or a boolean').nullish(),
);

/** `onlineUser` gives a caller's own object, so that a change shows on their screen at once. */
export function userAccess(
  users: Users,
  onlineUser: (userId: number) => User | undefined,
  reader: Reader | undefined,
): UserAccess {
  function profileOf({ userId, username, groups, properties: all }: User): UserProfile {
    const seesPrivate = hasSysopRights(reader) || reader?.user.userId === userId;
    const properties: Record<string, string> = Object.create(null);
    for (const [name, value] of Object.entries(all))
      if (!SECRETS.has(name) && (seesPrivate || !PRIVATE.has(name))) properties[name] = String(value);
    return {
      userId,
      username,
      groups: Object.freeze([...groups]),
      properties: Object.freeze(properties),
      getProperty: (name) => properties[name],
      getPropertyAsNumber: (name) => numberOf(properties[name]),
    };
  }

  return {
    async byId(userId) {
      const user = await users.byId(checkArgument('board.users.byId', ID, userId));
      return user && profileOf(user);
    },
    async byName(name) {
      const user = await users.byName(checkArgument('board.users.byName', TEXT, name).trim());
      return user && profileOf(user);
    },
    async search(text = '', page = {}) {
      const wanted = checkArgument('board.users.search', TEXT, text).trim();
      const { offset, limit } = checkArgument('board.users.search', PAGE, page);
      return (await users.search(wanted, offset, limit)).map(profileOf);
    },
    count: () => users.count(),
    async setProperties(userId, values) {
      checkArgument('board.users.setProperties', ID, userId);
      checkArgument('board.users.setProperties', VALUES, values);
      if (reader?.user.userId !== userId) requireSysopRights(reader, "change another user's account");
      for (const name of Object.keys(values)) {
        if (SECRETS.has(name))
          throw new AccessError(`"${name}" is a secret of the account, and cannot be set`);
        if (GUARDED.has(name)) requireSysopRights(reader, `set "${name}"`);
      }
      const user = onlineUser(userId) ?? (await users.byId(userId));
      if (!user?.isAuthenticated())
        throw new AccountError('missing', `There is no user with the id ${userId}`);
      await user.persistProperties(values);
    },
  };
}
