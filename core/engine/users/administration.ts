// What only the sysop does to accounts. A change reaches the `User` that it is given, too.
import { SysopError } from '../../base/runtime/errors.ts';
import type { Queries } from '../../base/storage/database.ts';
import { type AccountServices, reviseAccount } from './revision.ts';
import { GROUPS_OF_USER } from './rows.ts';
import { FAILED_CODES } from './second-factor.ts';
import type { User } from './user.ts';
import { AccountStatus, UserProperty } from './user-property.ts';

export type StatusName = keyof typeof AccountStatus;

/** An account without its secrets. Times are ISO 8601, or null for never. */
export interface AccountSummary {
  readonly id: number;
  readonly name: string;
  readonly status: StatusName;
  readonly groups: readonly string[];
  readonly calls: number;
  readonly lastLogin: string | null;
}

type SummaryRow = Pick<AccountSummary, 'id' | 'name' | 'calls' | 'lastLogin'> & {
  status: number;
  groups: string;
};

const {
  AccountStatus: STATUS,
  AccountLockedTs: LOCKED_AT,
  AccountLockedPrevStatus: STATUS_BEFORE,
} = UserProperty;
const STATUS_NAMES = Object.keys(AccountStatus) as StatusName[];
/** What `GM[…]` can name. */
const GROUP_NAME = /^[\p{L}\p{N}_+.-]{1,64}$/u;

const property = (name: string): string =>
  `(SELECT value FROM user_properties p WHERE user_id = users.id AND p.name = '${name}')`;

/** At most `count` accounts in the order of their ids, from `firstId` on. */
export async function summarizeAccounts(
  queries: Queries,
  firstId: number,
  count: number,
): Promise<AccountSummary[]> {
  const rows = await queries.all<SummaryRow>(
    `SELECT id, name, CAST(${property(STATUS)} AS INTEGER) AS status,
       ${GROUPS_OF_USER} AS groups,
       ifnull(CAST(${property(UserProperty.LoginCount)} AS INTEGER), 0) AS calls,
       ${property(UserProperty.LastLoginTs)} AS lastLogin
     FROM users WHERE id >= ? ORDER BY id LIMIT ?`,
    [firstId, count],
  );
  return rows.map((row) => ({
    ...row,
    status: STATUS_NAMES.find((name) => AccountStatus[name] === row.status) ?? 'disabled',
    groups: JSON.parse(row.groups),
  }));
}

function statusWithoutLock(user: User): number {
  const status = user.getPropertyAsNumber(STATUS);
  const before = Number(user.getProperty(STATUS_BEFORE) ?? AccountStatus.active);
  if (status !== AccountStatus.locked) return status;
  return before === AccountStatus.locked ? AccountStatus.active : before;
}

/** The lock has no time, so it does not run out. */
export async function lockAccount(services: AccountServices, user: User): Promise<void> {
  await reviseAccount(services, user, (stored) => ({
    changes: {
      [STATUS]: AccountStatus.locked,
      [STATUS_BEFORE]: statusWithoutLock(stored),
      [LOCKED_AT]: null,
    },
  }));
}

/** Lifts a lock and forgets the failed logins. The account is as before the lock, unless `status` says otherwise. */
export async function unlockAccount(services: AccountServices, user: User, status?: number): Promise<void> {
  await reviseAccount(services, user, (stored) => ({
    changes: {
      [STATUS]: status ?? statusWithoutLock(stored),
      [STATUS_BEFORE]: null,
      [LOCKED_AT]: null,
      [UserProperty.FailedLoginAttempts]: null,
      [FAILED_CODES]: null,
    },
  }));
}

export async function changeGroups(
  { storage }: AccountServices,
  user: User,
  { add, remove }: { readonly add: readonly string[]; readonly remove: readonly string[] },
): Promise<void> {
  const [malformed, absent] = [
    add.find((name) => !GROUP_NAME.test(name)),
    remove.find((name) => !user.isGroupMember(name)),
  ];
  if (malformed !== undefined)
    throw new SysopError(
      `${JSON.stringify(malformed)} cannot be a group: use 1 to 64 letters, digits, or any of _+.-`,
    );
  if (absent !== undefined)
    throw new SysopError(`${user.username} is not in the group ${JSON.stringify(absent)}.`);
  if (user.isSysOp() && remove.includes('sysops'))
    throw new SysopError('The sysop cannot leave the group "sysops".');
  const groups = await storage.board.transaction(async (transaction) => {
    const { userId } = user;
    for (const name of add)
      await transaction.run('INSERT OR IGNORE INTO user_groups (user_id, name) VALUES (?, ?)', [
        userId,
        name,
      ]);
    for (const name of remove)
      await transaction.run('DELETE FROM user_groups WHERE user_id = ? AND name = ?', [userId, name]);
    return transaction.all<{ name: string }>('SELECT name FROM user_groups WHERE user_id = ? ORDER BY id', [
      userId,
    ]);
  });
  user.groups.splice(0, user.groups.length, ...groups.map(({ name }) => name));
}

/** With it go its properties, mailbox, read pointers, logins and achievements. Its public posts stay. */
export async function deleteAccount({ storage }: AccountServices, { userId }: User): Promise<void> {
  await storage.board.run('DELETE FROM users WHERE id = ?', [userId]);
}
