import type { Log } from '../../base/runtime/log.ts';
import type { MenuEntry } from '../config/menu-schema.ts';
import type { Pass } from '../guard/pass.ts';
import { REFUSALS } from '../guard/refusals.ts';
import type { Services } from '../session/services.ts';
import type { Session } from '../session/session.ts';
import { hasSecondFactor, spendCode } from '../users/second-factor.ts';
import type { User } from '../users/user.ts';
import type { Authentication } from '../users/users.ts';
import type { MenuStack } from './menu-stack.ts';
import { showNotice } from './notice.ts';
import type { Visit } from './visit.ts';

/** Each way that a login can fail, by the key of the menu's `config` that names a menu to show for it. */
export const LOGIN_REFUSALS = {
  invalid: 'Wrong user name or password.',
  busy: REFUSALS.hashingBusy,
  toomany: 'Too many failed logins.',
  locked: 'This account is locked. Try again later, or ask the sysop.',
  disabled: 'This account is disabled.',
  inactive: 'This account is waiting for the sysop to activate it.',
  tooNodeMenu: 'This user is already on another node.',
} as const;

export type LoginRefusal = keyof typeof LOGIN_REFUSALS;

/** A stack that can keep a caller out of the menus until they have passed their second factor. */
export interface SecondFactorGuard {
  /** The user who has passed the first factor only. */
  readonly awaitedUser: User | undefined;
  /** `next` is where the login leads. */
  askForCode(user: User, next: MenuEntry['next']): void;
  askAgain(): void;
  letIn(): void;
}

const CODE_REFUSALS = {
  invalid: 'That code is not right.',
  spent: 'That code has been used. Wait for the next one.',
} as const;

function guardOf(stack: MenuStack): SecondFactorGuard | undefined {
  return 'askForCode' in stack ? (stack as MenuStack & SecondFactorGuard) : undefined;
}

function hasTriedEnough({ services, failedLogins }: Session): boolean {
  const limit = services.setup.config.users.failedLogin.disconnect;
  return limit > 0 && failedLogins >= limit;
}

export async function refuseLogin(visit: Visit, refusal: LoginRefusal): Promise<void> {
  const { stack, session } = visit;
  const menu = visit.menuConfig.config[refusal];
  if (typeof menu === 'string') return stack.goto(visit, menu);
  if (refusal === 'invalid') return stack.back(visit).catch(() => stack.reload(visit));
  if (refusal !== 'busy' && refusal !== 'tooNodeMenu') return session.end(LOGIN_REFUSALS[refusal]);
  await showNotice(visit, LOGIN_REFUSALS[refusal]);
  await stack.reload(visit);
}

/** Logs in a user who has passed the first factor, after the second if they have one. Then follows `next`. */
export async function admit(visit: Visit, user: User): Promise<void> {
  if (hasSecondFactor(user)) {
    const guard = guardOf(visit.stack);
    if (!guard) throw new Error('An account with a second factor can log in only on a real call');
    guard.askForCode(user, visit.menuConfig.next);
  } else if (await visit.session.logIn(user)) await visit.stack.next(visit);
  else if (!visit.hasEnded) await refuseLogin(visit, 'tooNodeMenu');
}

interface PasswordCaller {
  readonly address: string;
  readonly isLocal: boolean;
  readonly pass: Pass | undefined;
  readonly log: Log;
  /** The line has closed, whether the caller hung up or was banned. */
  hasGone(): boolean;
}

/**
 * Checks a password for any server. It is dropped if the caller goes before its turn. Once hashing has begun,
 * a wrong one counts against the address even if they go.
 */
export async function checkPassword(
  { users, guard }: Services,
  { address, isLocal, pass, log, hasGone }: PasswordCaller,
  username: string,
  password: string,
): Promise<Authentication> {
  const isKnown = pass?.isExempt || guard.isFromSysopAddress(pass);
  const origin = { isRemote: !isLocal, isKnown, source: pass?.source, hasGone };
  const result = await users.authenticate(username, password, origin);
  if (result.ok || result.reason === 'gone') return result;
  if (result.reason === 'busy') guard.noteRefusal('hashingBusy', address);
  // The name is left out: callers type their password there by mistake.
  else log.warn({ reason: result.reason, address }, 'Login refused');
  if (result.reason === 'invalid') guard.failedLogin(pass);
  return result;
}

export async function logInWithPassword(visit: Visit, username: string, password: string): Promise<void> {
  const { session } = visit;
  // The sysop's menu for too many failures may lead back here.
  if (hasTriedEnough(session)) return session.end(LOGIN_REFUSALS.toomany);
  const { services, connection, pass, log } = session;
  const caller = {
    address: connection.remoteAddress,
    isLocal: connection.isLocal,
    pass,
    log,
    hasGone: () => session.hasEnded,
  };
  const result = await checkPassword(services, caller, username, password);
  if (visit.hasEnded) return;
  if (result.ok) return admit(visit, result.user);
  if (result.reason === 'gone') return;
  if (result.reason === 'invalid') session.failedLogins++;
  await refuseLogin(visit, hasTriedEnough(session) ? 'toomany' : result.reason);
}

/** Spends one of `user`'s codes, and gives what to say if it does not pass. Too many such end the call. */
export async function checkCode(session: Session, user: User, token: string): Promise<string | undefined> {
  const reason = await spendCode(session.services, user, token);
  session.failedLogins = reason ? session.failedLogins + 1 : 0;
  if (!reason) return undefined;
  session.log.warn(
    { reason, userId: user.userId, address: session.connection.remoteAddress },
    'Code refused',
  );
  if (reason === 'invalid') session.services.guard.failedLogin(session.pass);
  const mayRetry = reason === 'invalid' || reason === 'spent';
  if (!mayRetry) session.end(LOGIN_REFUSALS[reason]);
  else if (hasTriedEnough(session)) session.end(LOGIN_REFUSALS.toomany);
  return mayRetry ? CODE_REFUSALS[reason] : LOGIN_REFUSALS[reason];
}

/** Finishes a login that awaits its code. For a caller who is logged in, it checks that they still have it. */
export async function logInWithCode(visit: Visit, token: string): Promise<void> {
  const { session, stack } = visit;
  // An Enter too many, left over from the password, is not an attempt.
  if (token.trim() === '') return;
  const guard = guardOf(stack);
  const awaited = guard?.awaitedUser;
  const user = awaited ?? session.user;
  const refusal = user.isAuthenticated() ? await checkCode(session, user, token) : 'Log in first.';
  if (visit.hasEnded) return;
  if (refusal) {
    await showNotice(visit, refusal);
    return awaited ? guard.askAgain() : stack.reload(visit);
  }
  if (!awaited) return stack.next(visit);

  // The sysop may have changed the account while the caller looked for their code.
  const current = await session.services.users.byId(awaited.userId);
  if (!current) return session.end(LOGIN_REFUSALS.disabled);
  if (!(await session.logIn(current))) return session.end(LOGIN_REFUSALS.tooNodeMenu);
  guard.letIn();
  await stack.next(visit).catch((error: unknown) => stack.fail(visit, error));
}
