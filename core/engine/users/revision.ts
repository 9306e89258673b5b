import type { Clock } from '../../base/runtime/clock.ts';
import { silentLog } from '../../base/runtime/log.ts';
import type { Database } from '../../base/storage/database.ts';
import { judgeLogin, type LockOutSettings, type LoginRefusal } from './lock-out.ts';
import { applyChanges, type PropertyInput, toChanges, writeProperties } from './properties.ts';
import { loadUsers } from './rows.ts';
import type { User } from './user.ts';

/** The parts of a board that checking and changing an account takes. */
export interface AccountServices {
  readonly storage: { readonly board: Database };
  readonly clock: Clock;
  readonly setup: { readonly config: { readonly users: { readonly failedLogin: LockOutSettings } } };
}

export interface Revision {
  readonly changes: Readonly<Record<string, PropertyInput>>;
}

/**
 * Lets `decide` see an account's properties as they are stored now, and stores its changes in the same
 * transaction, so that two calls cannot both use one code. `user` gets the changes too. Undefined when the
 * account is gone.
 */
export async function reviseAccount<Outcome extends Revision>(
  { storage, clock }: AccountServices,
  user: User,
  decide: (stored: User) => Outcome | Promise<Outcome>,
): Promise<Outcome | undefined> {
  const outcome = await storage.board.transaction(async (transaction) => {
    const stored = (await loadUsers(transaction, [user.userId], { clock, log: silentLog })).get(user.userId);
    if (!stored) return undefined;
    const decided = await decide(stored);
    await writeProperties(transaction, user.userId, toChanges(decided.changes));
    return decided;
  });
  applyChanges(user.properties, toChanges(outcome?.changes ?? {}));
  return outcome;
}

/** Why a caller who has proved that they are `user` may not come in now. A lock that has run out is lifted. */
export async function standingRefusal(
  services: AccountServices,
  user: User,
): Promise<LoginRefusal | undefined> {
  const { failedLogin } = services.setup.config.users;
  const verdict = await reviseAccount(services, user, (stored) =>
    judgeLogin(stored, true, failedLogin, services.clock.now()),
  );
  return verdict ? verdict.refusal : 'disabled';
}
