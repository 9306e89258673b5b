import type { Clock } from '../runtime/clock.ts';
import { silentLog } from '../runtime/log.ts';
import type { Database } from '../storage/database.ts';
import { judgeLogin, type LockOutSettings, type LoginRefusal } from './lock-out.ts';
import { type PropertyInput, toChanges, writeProperties } from './properties.ts';
import { User } from './user.ts';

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
    const row = await transaction.get<{ properties: string }>(
      `SELECT (SELECT json_group_object(p.name, value) FROM user_properties p WHERE user_id = users.id)
       AS properties FROM users WHERE id = ?`,
      [user.userId],
    );
    if (!row) return undefined;
    const stored = new User(user.userId, user.username, { clock, log: silentLog });
    Object.assign(stored.properties, JSON.parse(row.properties));
    const decided = await decide(stored);
    await writeProperties(transaction, user.userId, toChanges(decided.changes));
    return decided;
  });
  for (const [name, value] of toChanges(outcome?.changes ?? {})) {
    if (value === undefined) delete user.properties[name];
    else user.properties[name] = value;
  }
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
