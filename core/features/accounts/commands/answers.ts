// The board's side of `lightbar user` and `lightbar who`.

import * as z from 'zod';
import { SysopError } from '../../../base/runtime/errors.ts';
import { type Answer, type Asked, answer } from '../../../engine/commands/request.ts';
import type { FeatureContext } from '../../../engine/feature/context.ts';
import { AccountError } from '../../../engine/users/account-error.ts';
import {
  type AccountSummary,
  changeGroups as changeGroupsOf,
  deleteAccount,
  lockAccount,
  summarizeAccounts,
  unlockAccount,
} from '../../../engine/users/administration.ts';
import type { AccountServices } from '../../../engine/users/revision.ts';
import {
  backupCodesLeft,
  hasSecondFactor,
  removeSecondFactor as removeSecondFactorOf,
} from '../../../engine/users/second-factor.ts';
import { sshKeyOf } from '../../../engine/users/ssh-key.ts';
import type { User } from '../../../engine/users/user.ts';
import { AccountStatus, UserProperty } from '../../../engine/users/user-property.ts';
import { describeCallers } from './callers.ts';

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
async function findUser({ users, board }: FeatureContext, who: string): Promise<User> {
  const user =
    (await users.byName(who)) ?? (/^\d{1,15}$/.test(who) ? await users.byId(Number(who)) : undefined);
  if (!user)
    throw new SysopError(`There is no user ${JSON.stringify(who)}. "lightbar user list" shows them all.`);
  return board.callers.ofUser(user.userId)?.user ?? user;
}

async function describeUser(
  { database, users, board }: FeatureContext,
  userId: number,
): Promise<AccountDetails> {
  const [[summary], user] = await Promise.all([summarizeAccounts(database, userId, 1), users.byId(userId)]);
  if (summary?.id !== userId || !user) throw new SysopError('That account has just been removed.');
  const shown = Object.entries(SHOWN_PROPERTIES).map(([key, name]) => [key, user.getProperty(name) || null]);
  return {
    ...summary,
    ...Object.fromEntries(shown),
    posts: user.getPropertyAsNumber(UserProperty.MessagePostCount),
    failedLogins: user.getPropertyAsNumber(UserProperty.FailedLoginAttempts),
    hasSecondFactor: hasSecondFactor(user),
    backupCodesLeft: backupCodesLeft(user),
    sshKey: sshKeyOf(user)?.fingerprint ?? null,
    node: board.callers.ofUser(userId)?.node ?? null,
  };
}

function servicesOf({ database, clock, config }: FeatureContext): AccountServices {
  return { storage: { board: database }, clock, setup: { config: config() } };
}

/** Changes the account named by `who`, and answers with the account as it then is. */
function change<Fields extends { readonly who: string }>(
  logged: string,
  fields: z.ZodType<Fields>,
  apply: (context: FeatureContext, user: User, fields: Fields) => Promise<void>,
): Answer<Asked<FeatureContext>, Fields, Promise<AccountDetails>> {
  return answer(fields, async ({ state: context }: Asked<FeatureContext>, given) => {
    const user = await findUser(context, given.who);
    await apply(context, user, given);
    context.log.info({ username: user.username, userId: user.userId }, `${logged} by a command`);
    return describeUser(context, user.userId);
  });
}

async function lockOut(context: FeatureContext, user: User, farewell: string): Promise<void> {
  await lockAccount(servicesOf(context), user);
  context.board.callers.ofUser(user.userId)?.end(farewell);
}

async function requireGoodName({ users }: FeatureContext, name: string): Promise<void> {
  const problem = await users.nameProblem(name);
  if (problem) throw new SysopError(`Cannot add ${JSON.stringify(name)}: ${problem}.`);
}

const ACCOUNTS_PER_PAGE = 1000;
const named = z.object({ who: z.string() });
const groups = z.array(z.string()).max(100);

export const checkNewName = answer(
  z.object({ name: z.string() }),
  ({ state: context }: Asked<FeatureContext>, { name }) => requireGoodName(context, name),
);

export const addUser = answer(
  z.object({ name: z.string(), password: z.string(), sysop: z.boolean().optional() }),
  async ({ state: context }: Asked<FeatureContext>, { name: username, password, sysop }) => {
    const user = await context.users.create({ username, password, sysop, trusted: true });
    await context.stats.recordNewUser(user);
    return describeUser(context, user.userId);
  },
);

export const listUsers = answer(
  z.object({ afterId: z.int() }),
  ({ state: context }: Asked<FeatureContext>, { afterId }) =>
    summarizeAccounts(context.database, afterId + 1, ACCOUNTS_PER_PAGE),
);

export const showUser = answer(named, async ({ state: context }: Asked<FeatureContext>, { who }) =>
  describeUser(context, (await findUser(context, who)).userId),
);

export const setPassword = change(
  'Password changed',
  named.extend({ password: z.string() }),
  async ({ users }, user, { password }) => {
    try {
      await users.setPassword(user.userId, password);
    } catch (error) {
      throw error instanceof AccountError
        ? new SysopError(`The password is unchanged: ${error.message}.`)
        : error;
    }
  },
);

export const changeGroups = change(
  'Groups changed',
  named.extend({ add: groups, remove: groups }),
  (context, user, changes) => changeGroupsOf(servicesOf(context), user, changes),
);

export const lockUser = change('Account locked', named, (context, user) =>
  lockOut(context, user, 'The sysop has locked this account.'),
);

export const unlockUser = change('Account unlocked', named, (context, user) =>
  unlockAccount(servicesOf(context), user),
);

export const activateUser = change('Account activated', named, (context, user) =>
  unlockAccount(servicesOf(context), user, AccountStatus.active),
);

export const removeSecondFactor = change('Second factor switched off', named, (_, user) =>
  removeSecondFactorOf(user),
);

export const removeSshKey = change('SSH key removed', named, (_, user) =>
  user.removeProperty(UserProperty.SSHPubKey),
);

export const removeUser = answer(named, async ({ state: context }: Asked<FeatureContext>, { who }) => {
  const user = await findUser(context, who);
  if (user.isSysOp()) throw new SysopError(`${user.username} is the sysop, and cannot be removed.`);
  const details = await describeUser(context, user.userId);
  // Locked first, so that they cannot call back before it is gone.
  await lockOut(context, user, 'The sysop has removed this account.');
  await deleteAccount(servicesOf(context), user);
  await context.stats.refreshAccounts();
  context.log.info({ username: user.username, userId: user.userId }, 'Account removed by a command');
  return details;
});

export const listCallers = answer(z.object({}), ({ state: context, isRunning }: Asked<FeatureContext>) => ({
  isRunning,
  callers: describeCallers(context.board),
}));
