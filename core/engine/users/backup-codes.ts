// Codes that each stand in once for a lost device. They are stored as a JSON array, in which ENiGMA½ has
// the codes themselves and Lightbar has their hashes.
import { createHmac, randomBytes, randomInt, timingSafeEqual } from 'node:crypto';

const CODE_COUNT = 8;
/** Ten of these make nearly 50 bits. None looks like another. */
const LETTERS = 'abcdefghjkmnpqrstuvwxyz23456789';
const HASHED = 'hmac-sha256$';

// A fast hash will do: the codes are random, and whoever reads them can read the secret beside them.
function hashOf(code: string, salt: string = randomBytes(12).toString('base64url')): string {
  const letters = code.toLowerCase().replace(/[\s-]/g, '');
  return `${HASHED}${salt}$${createHmac('sha256', salt).update(letters).digest('base64url')}`;
}

function hashesIn(stored: string | undefined): string[] {
  let entries: unknown;
  try {
    entries = JSON.parse(stored ?? '');
  } catch {
    return [];
  }
  return (Array.isArray(entries) ? entries : [])
    .filter((entry): entry is string => typeof entry === 'string' && /\w/.test(entry))
    .map((entry) => (entry.startsWith(HASHED) ? entry : hashOf(entry)));
}

function isHashOf(code: string, hash: string): boolean {
  const [expected, found] = [Buffer.from(hash), Buffer.from(hashOf(code, hash.split('$')[1]))];
  return expected.length === found.length && timingSafeEqual(expected, found);
}

export function newBackupCodes(): { readonly codes: string[]; readonly stored: string } {
  const half = (): string => Array.from({ length: 5 }, () => LETTERS[randomInt(LETTERS.length)]).join('');
  const codes = Array.from({ length: CODE_COUNT }, () => `${half()}-${half()}`);
  return { codes, stored: JSON.stringify(codes.map((code) => hashOf(code))) };
}

export function countBackupCodes(stored: string | undefined): number {
  return hashesIn(stored).length;
}

/** Whether `typed` is one of the codes, and what to store from now on: the others, all of them hashed. */
export function spendBackupCode(
  stored: string | undefined,
  typed: string,
): { readonly isSpent: boolean; readonly stored: string } {
  const hashes = hashesIn(stored);
  const left = hashes.filter((hash) => !isHashOf(typed, hash));
  return { isSpent: left.length < hashes.length, stored: JSON.stringify(left) };
}
