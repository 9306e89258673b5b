import type { PropertyInput } from './properties.ts';
import type { User } from './user.ts';
import { AccountStatus, UserProperty } from './user-property.ts';

export interface LockOutSettings {
  /** Failed logins in a row that lock an account. 0 never locks. */
  readonly lockAccount: number;
  /** 0 never unlocks. */
  readonly autoUnlockMinutes: number;
}

export type LoginRefusal = 'invalid' | 'locked' | 'disabled' | 'inactive';

export interface Verdict {
  readonly refusal: LoginRefusal | undefined;
  readonly changes: Readonly<Record<string, PropertyInput>>;
}

function refusalFor(status: number): LoginRefusal | undefined {
  if (status === AccountStatus.active) return undefined;
  if (status === AccountStatus.locked) return 'locked';
  return status === AccountStatus.inactive ? 'inactive' : 'disabled';
}

/** A lock without a time was set by the sysop, and stays. */
function lockHasRunOut(user: User, { autoUnlockMinutes }: LockOutSettings, now: number): boolean {
  const lockedAt = Date.parse(user.getProperty(UserProperty.AccountLockedTs) ?? '');
  return autoUnlockMinutes > 0 && now - lockedAt >= autoUnlockMinutes * 60_000;
}

/** What a login attempt is told, and what it does to the account. */
export function judgeLogin(user: User, passed: boolean, settings: LockOutSettings, now: number): Verdict {
  const changes: Record<string, PropertyInput> = {};
  let status = user.getPropertyAsNumber(UserProperty.AccountStatus);
  let failures = user.getPropertyAsNumber(UserProperty.FailedLoginAttempts);

  if (status === AccountStatus.locked && lockHasRunOut(user, settings, now)) {
    status = Number(user.getProperty(UserProperty.AccountLockedPrevStatus) ?? AccountStatus.active);
    failures = 0;
    changes[UserProperty.AccountStatus] = status;
    changes[UserProperty.AccountLockedTs] = undefined;
    changes[UserProperty.AccountLockedPrevStatus] = undefined;
    changes[UserProperty.FailedLoginAttempts] = undefined;
  }

  // Only an active account counts failures, so more guesses never lengthen a lock.
  if (status === AccountStatus.active && !passed) {
    changes[UserProperty.FailedLoginAttempts] = failures + 1;
    if (settings.lockAccount > 0 && failures + 1 >= settings.lockAccount) {
      changes[UserProperty.AccountStatus] = AccountStatus.locked;
      changes[UserProperty.AccountLockedTs] = new Date(now).toISOString();
      changes[UserProperty.AccountLockedPrevStatus] = status;
    }
  } else if (status === AccountStatus.active && failures > 0) {
    changes[UserProperty.FailedLoginAttempts] = undefined;
  }

  return { refusal: passed ? refusalFor(status) : 'invalid', changes };
}
