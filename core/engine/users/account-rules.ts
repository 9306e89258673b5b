// What an application may hold. A message has at most 34 characters, to fit a form's error label.
import { readFile } from 'node:fs/promises';
import type { Log } from '../../base/runtime/log.ts';
import type { LockOutSettings } from './lock-out.ts';

/** The part of the config's `users` section that accounts depend on. */
export interface UserSettings {
  readonly usernameMin: number;
  readonly usernameMax: number;
  readonly usernamePattern: string;
  readonly passwordMin: number;
  readonly passwordMax: number;
  readonly badPassFile?: string | undefined;
  readonly emailMax: number;
  readonly requireActivation: boolean;
  readonly defaultGroups: readonly string[];
  readonly newUserNames: readonly string[];
  readonly badUserNames: readonly string[];
  readonly failedLogin: LockOutSettings;
}

const EMAIL_ADDRESS = /^[\p{L}\p{N}!#$%&'*+/=?^_`{|}~.-]+@[\p{L}\p{N}-]+(\.[\p{L}\p{N}-]+)*$/u;

// Refused on every board. `users.badPassFile` adds to them.
const FIRST_GUESSES = new Set(
  `000000 111111 123123 123456 1234567 12345678 123456789 1234567890 654321 abc123 iloveyou letmein
   password password1 qwerty qwertyuiop welcome`.split(/\s+/),
);

const lengthOf = (text: string): number => [...text.normalize('NFC')].length;

/** Equal for names that differ only in letter case or in how Unicode spells them. */
export function nameKey(name: string): string {
  // Through upper case, which joins the pairs that lower case keeps apart, such as "ß" and "ss".
  return name.normalize('NFKC').toLowerCase().toUpperCase().toLowerCase();
}

/** Everything but whether the name is taken. */
export function nameFormProblem(name: string, settings: UserSettings): string | undefined {
  const length = lengthOf(name);
  const least = Math.max(1, settings.usernameMin);
  if (length < least) return `Name needs ${least} or more characters`;
  if (length > settings.usernameMax) return `Name is over ${settings.usernameMax} characters`;
  if (name !== name.trim()) return 'Name starts or ends with a space';
  // Control and invisible characters are refused whatever the pattern allows.
  if (/[\p{C}\p{Zl}\p{Zp}]/u.test(name) || !new RegExp(settings.usernamePattern).test(name)) {
    return 'Name has a character not allowed';
  }
  const reserved = [...settings.newUserNames, ...settings.badUserNames].map(nameKey);
  if (reserved.includes(nameKey(name))) return 'Username is blacklisted';
  return /^\d+$/.test(name) ? 'Name needs more than digits' : undefined;
}

async function isListedIn(path: string, password: string, log: Log): Promise<boolean> {
  try {
    return (await readFile(path, 'utf8')).split(/\r?\n/).includes(password);
  } catch (err) {
    log.warn({ err, path }, 'users.badPassFile cannot be read, so passwords are not checked against it');
    return false;
  }
}

export async function passwordProblem(
  password: string,
  { passwordMin, passwordMax, badPassFile }: UserSettings,
  log: Log,
): Promise<string | undefined> {
  const length = lengthOf(password);
  const least = Math.max(1, passwordMin);
  if (length < least) return `Password needs ${least}+ characters`;
  if (length > passwordMax) return `Password is over ${passwordMax} characters`;
  const isCommon =
    FIRST_GUESSES.has(password) || (badPassFile && (await isListedIn(badPassFile, password, log)));
  return isCommon ? 'That password is too easy to guess' : undefined;
}

export function emailFormProblem(email: string, { emailMax }: UserSettings): string | undefined {
  if (email.length > emailMax) return `Email is over ${emailMax} characters`;
  return EMAIL_ADDRESS.test(email) ? undefined : 'Write email as name@example.com';
}
