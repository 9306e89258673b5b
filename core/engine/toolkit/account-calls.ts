// What a caller does with an account, held to the board's limits on applications, hashing and wrong codes.

import { type Client, visitOf } from '../menus/client.ts';
import { admit, checkCode, refuseLogin } from '../menus/login.ts';
import type { Caller, ClientTheme } from '../session/caller.ts';
import { sessionOf } from '../session/session.ts';
import type { User } from '../users/user.ts';
import type { Users } from '../users/users.ts';

type Application = Omit<Parameters<Users['create']>[0], 'trusted'>;

/** False once too many have applied from their address. */
export function mayApply(caller: Caller): boolean {
  const { services, pass } = sessionOf(caller);
  return services.guard.mayApply(pass);
}

/** Whether they may make the first account, which is the sysop's. */
export const mayBecomeSysop = (caller: Caller): Promise<boolean> => sessionOf(caller).mayBecomeSysop();

/** Undefined if they may not apply. Throws an `AccountError` for an application that breaks a rule. */
export async function createAccount(caller: Caller, application: Application): Promise<User | undefined> {
  const { services, pass } = sessionOf(caller);
  const account = { ...application, trusted: await mayBecomeSysop(caller) };
  const requester = { source: pass?.source, hasGone: () => caller.hasEnded };
  return services.guard.countApplication(pass, () => services.users.create(account, requester));
}

/** Logs the caller in, and follows the menu's `next`. */
export const admitNewUser = (client: Client, user: User): Promise<void> => admit(visitOf(client), user);

/** Tells them that the sysop has to activate the account first. */
export const refuseInactiveUser = (client: Client): Promise<void> => refuseLogin(visitOf(client), 'inactive');

export async function changeOwnPassword(caller: Caller, password: string): Promise<void> {
  const { services, pass, user } = sessionOf(caller);
  await services.users.setPassword(user.userId, password, { source: pass?.source });
}

/** Spends one of their codes, and gives what to say if it does not pass. Too many such end the call. */
export const checkOwnCode = (caller: Caller, code: string): Promise<string | undefined> =>
  checkCode(sessionOf(caller), caller.user, code);

export const themesOpenTo = (caller: Caller): readonly ClientTheme[] =>
  sessionOf(caller).services.setup.themes.all;
