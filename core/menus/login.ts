import type { User } from '../users/user.ts';
import { showNotice } from './notice.ts';
import type { Visit } from './visit.ts';

/** Each way that a login can fail, by the key of the menu's `config` that names a menu to show for it. */
export const LOGIN_REFUSALS = {
  invalid: 'Wrong user name or password.',
  busy: 'The board is busy. Please try again.',
  toomany: 'Too many failed logins.',
  locked: 'This account is locked. Try again later, or ask the sysop.',
  disabled: 'This account is disabled.',
  inactive: 'This account is waiting for the sysop to activate it.',
  tooNodeMenu: 'This user is already on another node.',
} as const;

export type LoginRefusal = keyof typeof LOGIN_REFUSALS;

export async function refuseLogin(visit: Visit, refusal: LoginRefusal): Promise<void> {
  const { stack, session } = visit;
  const menu = (visit.module?.menuConfig ?? visit.entry).config[refusal];
  if (typeof menu === 'string') return stack.goto(visit, menu);
  if (refusal === 'invalid') return stack.back(visit).catch(() => stack.reload(visit));
  if (refusal !== 'busy' && refusal !== 'tooNodeMenu') return session.end(LOGIN_REFUSALS[refusal]);
  await showNotice(visit, LOGIN_REFUSALS[refusal]);
  await stack.reload(visit);
}

/** Logs in a user who has proved who they are, and goes on to the menu's `next`. */
export async function admit(visit: Visit, user: User): Promise<void> {
  if (await visit.session.logIn(user)) await visit.stack.next(visit);
  else if (!visit.hasEnded) await refuseLogin(visit, 'tooNodeMenu');
}

export async function logInWithPassword(visit: Visit, username: string, password: string): Promise<void> {
  const { session } = visit;
  const { users, setup } = session.services;
  const limit = setup.config.users.failedLogin.disconnect;
  const hasTriedEnough = (): boolean => limit > 0 && session.failedLogins >= limit;
  // The sysop's menu for too many failures may lead back here.
  if (hasTriedEnough()) return session.end(LOGIN_REFUSALS.toomany);
  const result = await users.authenticate(username, password);
  if (visit.hasEnded) return;
  if (result.ok) return admit(visit, result.user);
  // The name is left out: callers type their password there by mistake.
  session.log.warn({ reason: result.reason, address: session.connection.remoteAddress }, 'Login refused');
  if (result.reason === 'invalid') session.failedLogins++;
  await refuseLogin(visit, hasTriedEnough() ? 'toomany' : result.reason);
}
