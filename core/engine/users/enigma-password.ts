// ENiGMA½'s password hashes, which an account that moved in keeps until its next login.
import { pbkdf2 } from 'node:crypto';
import { promisify } from 'node:util';

/** PBKDF2 (RFC 8018, section 5.2). */
export interface EnigmaHash {
  readonly digest: string;
  readonly iterations: number;
  readonly salt: Buffer;
  readonly key: Buffer;
}

// The PHC string format. The bounds keep out a key short enough to guess, and rounds that would stall the queue.
const STORED_HASH =
  /^\$enigma-pbkdf2-(sha1|sha256|sha512)\$i=([1-9]\d{0,6})\$([\w+/]{1,344})\$([\w+/]{22,342})$/;

export const unpaddedBase64 = (bytes: Buffer): string => bytes.toString('base64').replace(/=+$/, '');

export function parseEnigmaHash(stored: string | undefined): EnigmaHash | undefined {
  const [, digest, iterations, salt, key] = STORED_HASH.exec(stored ?? '') ?? [];
  if (!digest || !salt || !key) return undefined;
  const bytes = { salt: Buffer.from(salt, 'base64'), key: Buffer.from(key, 'base64') };
  return { digest, iterations: Number(iterations), ...bytes };
}

/** Undefined if no password could be checked against it. */
export function formatEnigmaHash({ digest, iterations, salt, key }: EnigmaHash): string | undefined {
  const stored = `$enigma-pbkdf2-${digest}$i=${iterations}$${unpaddedBase64(salt)}$${unpaddedBase64(key)}`;
  return STORED_HASH.test(stored) ? stored : undefined;
}

/** What was hashed is the password's UTF-8 bytes, as typed, spelt in hex. */
export function deriveEnigmaKey(
  password: string,
  { digest, iterations, salt, key }: EnigmaHash,
): Promise<Buffer> {
  return promisify(pbkdf2)(Buffer.from(password).toString('hex'), salt, iterations, key.length, digest);
}
