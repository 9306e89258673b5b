// An account's second factor: its state, and the rules for passing it.
import { countBackupCodes, newBackupCodes, spendBackupCode } from './backup-codes.ts';
import { judgeLogin, type LockOutSettings, type LoginRefusal } from './lock-out.ts';
import { counterOfCode, type OtpKey } from './one-time-codes.ts';
import { type AccountServices, type Revision, reviseAccount } from './revision.ts';
import type { User } from './user.ts';
import { AccountStatus, UserProperty } from './user-property.ts';

const {
  AuthFactor2OTP: TYPE,
  AuthFactor2OTPSecret: SECRET,
  AuthFactor2OTPBackupCodes: BACKUP,
} = UserProperty;
/** The time step or count of the last code that passed. */
const LAST_USED = 'auth_factor2_otp_last_used';
/** Apart from wrong passwords, whose count the right password clears. */
export const FAILED_CODES = 'auth_factor2_failed_attempts';

/** `spent` is a right code that has been used before. */
export type CodeRefusal = LoginRefusal | 'spent';

interface CodeVerdict extends Revision {
  readonly refusal: CodeRefusal | undefined;
}

/** True even if the rest is damaged: such an account is shut, not open. */
export function hasSecondFactor(user: User): boolean {
  return Boolean(user.getProperty(TYPE));
}

export function otpKeyOf(user: User): OtpKey {
  return { type: user.getProperty(TYPE) ?? '', secret: user.getProperty(SECRET) ?? '' };
}

export function lastCounterOf(user: User): number {
  return user.getProperty(LAST_USED) === undefined ? -1 : user.getPropertyAsNumber(LAST_USED);
}

export function backupCodesLeft(user: User): number {
  return countBackupCodes(user.getProperty(BACKUP));
}

/** Locks by the rule for wrong passwords, but on a count of its own. */
function countFailure(stored: User, settings: LockOutSettings, now: number): Revision['changes'] {
  stored.properties[UserProperty.FailedLoginAttempts] = stored.getPropertyAsNumber(FAILED_CODES);
  const { [UserProperty.FailedLoginAttempts]: failures, ...lock } = judgeLogin(
    stored,
    false,
    settings,
    now,
  ).changes;
  const isLocking = lock[UserProperty.AccountStatus] === AccountStatus.locked;
  return { ...lock, [FAILED_CODES]: isLocking ? undefined : failures };
}

async function judgeCode(
  stored: User,
  typed: string,
  settings: LockOutSettings,
  now: number,
): Promise<CodeVerdict> {
  const standing = judgeLogin(stored, true, settings, now);
  if (standing.refusal) return standing;
  if (!hasSecondFactor(stored)) return { refusal: 'invalid', changes: {} };

  const lastUsed = lastCounterOf(stored);
  const counter = await counterOfCode(otpKeyOf(stored), typed.replace(/\s/g, ''), now, lastUsed);
  const backup = spendBackupCode(stored.getProperty(BACKUP), typed);
  const passed = { ...standing.changes, [FAILED_CODES]: undefined, [BACKUP]: backup.stored };
  if (backup.isSpent) return { refusal: undefined, changes: passed };
  // RFC 6238, section 5.2: a code passes once.
  if (counter !== undefined && counter > lastUsed)
    return { refusal: undefined, changes: { ...passed, [LAST_USED]: counter } };

  const changes = countFailure(stored, settings, now);
  if (changes[UserProperty.AccountStatus] === AccountStatus.locked) return { refusal: 'locked', changes };
  return { refusal: counter === undefined ? 'invalid' : 'spent', changes };
}

/** Uses up a code from the user's device or a backup code. Gives the reason if it does not pass. */
export async function spendCode(
  services: AccountServices,
  user: User,
  typed: string,
): Promise<CodeRefusal | undefined> {
  const { failedLogin } = services.setup.config.users;
  const verdict = await reviseAccount(services, user, (stored) =>
    judgeCode(stored, typed, failedLogin, services.clock.now()),
  );
  return verdict ? verdict.refusal : 'disabled';
}

/** Switches to `key` if `typed` shows that the user's device has it, and gives the backup codes. */
export async function enrol(
  user: User,
  key: OtpKey,
  typed: string,
  now: number,
): Promise<string[] | undefined> {
  const counter = await counterOfCode(key, typed, now, -1);
  if (counter === undefined) return undefined;
  const { codes, stored } = newBackupCodes();
  await user.persistProperties({
    [TYPE]: key.type,
    [SECRET]: key.secret,
    [BACKUP]: stored,
    [LAST_USED]: counter,
  });
  return codes;
}

/** The earlier ones stop working. */
export async function renewBackupCodes(user: User): Promise<string[]> {
  const { codes, stored } = newBackupCodes();
  await user.persistProperty(BACKUP, stored);
  return codes;
}

export function removeSecondFactor(user: User): Promise<void> {
  const names = [TYPE, SECRET, BACKUP, LAST_USED, FAILED_CODES];
  return user.persistProperties(Object.fromEntries(names.map((name) => [name, undefined])));
}
