// The requests of `lightbar user`.

import * as z from 'zod';
import { SysopError } from '../../../base/runtime/errors.ts';
import { AccountError } from '../../../engine/users/account-error.ts';
import {
  type AccountSummary,
  changeGroups,
  deleteAccount,
  lockAccount,
  summarizeAccounts,
  unlockAccount,
} from '../../../engine/users/administration.ts';
import { backupCodesLeft, hasSecondFactor, removeSecondFactor } from '../../../engine/users/second-factor.ts';
import { sshKeyOf } from '../../../engine/users/ssh-key.ts';
import type { User } from '../../../engine/users/user.ts';
import { AccountStatus, UserProperty } from '../../../engine/users/user-property.ts';
import type { Board } from '../../../host/board/board.ts';
import { type Entry, type Host, request } from '../../../host/control/host.ts';

/** Only these are ever shown: any other property may be a secret, a mod's or ENiGMA½'s. */
const SHOWN_PROPERTIES = {
  realName: UserProperty.RealName,
  email: UserProperty.EmailAddress,
  location: UserProperty.Location,
  affiliation: UserProperty.Affiliations,
  web: UserProperty.WebAddress,
  birthdate: UserProperty.Birthdate,
  theme: UserProperty.ThemeId,
  created: UserProperty.AccountCreated,
  lockedAt: UserProperty.AccountLockedTs,
} as const;

export interface AccountDetails extends AccountSummary, Record<keyof typeof SHOWN_PROPERTIES, string | null> {
  readonly posts: number;
  readonly failedLogins: number;
  readonly hasSecondFactor: boolean;
  readonly backupCodesLeft: number;
  /** Its fingerprint. */
  readonly sshKey: string | null;
  /** Where they are online. */
  readonly node: number | null;
}

/** No name is only digits, so a number is an id. A user who is online is their session's own object. */
async function findUser({ users, nodes }: Board, who: string): Promise<User> {
  const user =
    (await users.byName(who)) ?? (/^\d{1,15}$/.test(who) ? await users.byId(Number(who)) : undefined);
  if (!user)
    throw new SysopError(`There is no user ${JSON.stringify(who)}. "lightbar user list" shows them all.`);
  return nodes.ofUser(user.userId)?.user ?? user;
}

async function describeUser({ storage, users, nodes }: Board, userId: number): Promise<AccountDetails> {
  const [[summary], user] = await Promise.all([summarizeAccounts(storage.board, userId), users.byId(userId)]);
  if (!summary || !user) throw new SysopError('That account has just been removed.');
  const shown = Object.entries(SHOWN_PROPERTIES).map(([key, name]) => [key, user.getProperty(name) || null]);
  return {
    ...summary,
    ...Object.fromEntries(shown),
    posts: user.getPropertyAsNumber(UserProperty.MessagePostCount),
    failedLogins: user.getPropertyAsNumber(UserProperty.FailedLoginAttempts),
    hasSecondFactor: hasSecondFactor(user),
    backupCodesLeft: backupCodesLeft(user),
    sshKey: sshKeyOf(user)?.fingerprint ?? null,
    node: nodes.ofUser(userId)?.node ?? null,
  };
}

/** A request that changes the account named by `who`, and answers with the account as it then is. */
function change<Fields extends { readonly who: string }>(
  logged: string,
  fields: z.ZodType<Fields>,
  apply: (board: Board, user: User, fields: Fields) => Promise<void>,
): Entry<Fields, Promise<AccountDetails>> {
  return {
    fields,
    async handle({ board }: Host, given: Fields): Promise<AccountDetails> {
      const user = await findUser(board, given.who);
      await apply(board, user, given);
      board.log.info({ username: user.username, userId: user.userId }, `${logged} by a command`);
      return describeUser(board, user.userId);
    },
  };
}

async function lockOut(board: Board, user: User, farewell: string): Promise<void> {
  await lockAccount(board, user);
  board.nodes.ofUser(user.userId)?.end(farewell);
}

async function setPassword({ users }: Board, user: User, password: string): Promise<void> {
  try {
    await users.setPassword(user.userId, password);
  } catch (error) {
    throw error instanceof AccountError
      ? new SysopError(`The password is unchanged: ${error.message}.`)
      : error;
  }
}

async function removeUser({ board }: Host, { who }: { readonly who: string }): Promise<AccountDetails> {
  const user = await findUser(board, who);
  if (user.isSysOp()) throw new SysopError(`${user.username} is the sysop, and cannot be removed.`);
  const details = await describeUser(board, user.userId);
  // Locked first, so that they cannot call back before it is gone.
  await lockOut(board, user, 'The sysop has removed this account.');
  await deleteAccount(board, user);
  await board.stats.refreshAccounts();
  board.log.info({ username: user.username, userId: user.userId }, 'Account removed by a command');
  return details;
}

const named = z.object({ who: z.string() });
const groups = z.array(z.string()).max(100);

export const USER_REQUESTS = {
  listUsers: request({}, ({ board }) => summarizeAccounts(board.storage.board)),
  showUser: request(named.shape, async ({ board }, { who }) =>
    describeUser(board, (await findUser(board, who)).userId),
  ),
  setPassword: change(
    'Password changed',
    named.extend({ password: z.string() }),
    (board, user, { password }) => setPassword(board, user, password),
  ),
  changeGroups: change('Groups changed', named.extend({ add: groups, remove: groups }), changeGroups),
  lockUser: change('Account locked', named, (board, user) =>
    lockOut(board, user, 'The sysop has locked this account.'),
  ),
  unlockUser: change('Account unlocked', named, (board, user) => unlockAccount(board, user)),
  activateUser: change('Account activated', named, (board, user) =>
    unlockAccount(board, user, AccountStatus.active),
  ),
  removeSecondFactor: change('Second factor switched off', named, (_board, user) => removeSecondFactor(user)),
  removeSshKey: change('SSH key removed', named, (_board, user) =>
    user.removeProperty(UserProperty.SSHPubKey),
  ),
  removeUser: request(named.shape, removeUser),
};
