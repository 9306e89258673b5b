// The kinds of password hash that an account may hold, each in the PHC string format. Only Argon2id is written.
import { randomBytes, scrypt } from 'node:crypto';
import { hashRaw } from '@node-rs/argon2';
import { deriveEnigmaKey, parseEnigmaHash, unpaddedBase64 } from './enigma-password.ts';

/** Argon2id's parameters (RFC 9106, section 3.1). */
export interface PasswordCost {
  readonly memoryKiB: number;
  readonly passes: number;
  readonly lanes: number;
}

export interface StoredHash {
  /** Hashes of one kind take the same work to check. */
  readonly kind: string;
  readonly key: Buffer;
  /** Gives `key` for the right password. Rejects if the hash names an impossible cost. */
  derive(password: string): Promise<Buffer>;
}

const MAX_MEMORY = 256 * 1024 * 1024;
const SALT_BYTES = 16;
const KEY_BYTES = 32;

const ARGON2ID = /^\$argon2id\$v=19\$m=(\d{1,10}),t=(\d\d?),p=(\d\d?)\$([\w+/]{22})\$([\w+/]{43})$/;
/** Written by Lightbar 0.1.0. RFC 7914, section 2, with N = 2 ** ln. */
const SCRYPT = /^\$scrypt\$ln=(\d\d?),r=(\d\d?),p=(\d\d?)\$([\w+/]{22})\$([\w+/]{43})$/;

export const argon2Kind = ({ memoryKiB, passes, lanes }: PasswordCost): string =>
  `$argon2id$v=19$m=${memoryKiB},t=${passes},p=${lanes}`;

async function deriveArgon2Key(password: string, salt: Buffer, cost: PasswordCost): Promise<Buffer> {
  // Native code that is refused its memory ends the whole process.
  if (cost.memoryKiB * 1024 > MAX_MEMORY) throw new Error(`Cannot hash a password with ${argon2Kind(cost)}`);
  // Argon2id, version 19, is the library's default.
  return hashRaw(password.normalize('NFC'), {
    memoryCost: cost.memoryKiB,
    timeCost: cost.passes,
    parallelism: cost.lanes,
    outputLen: KEY_BYTES,
    salt,
  });
}

export async function makeHash(password: string, cost: PasswordCost): Promise<string> {
  const salt = randomBytes(SALT_BYTES);
  const key = await deriveArgon2Key(password, salt, cost);
  return [argon2Kind(cost), unpaddedBase64(salt), unpaddedBase64(key)].join('$');
}

function parseArgon2(stored: string): StoredHash | undefined {
  const [, m, t, p, salt, key] = ARGON2ID.exec(stored) ?? [];
  if (!salt || !key) return undefined;
  const cost = { memoryKiB: Number(m), passes: Number(t), lanes: Number(p) };
  return {
    kind: argon2Kind(cost),
    key: Buffer.from(key, 'base64'),
    derive: (password) => deriveArgon2Key(password, Buffer.from(salt, 'base64'), cost),
  };
}

function parseScrypt(stored: string): StoredHash | undefined {
  const [, ln, r, p, salt, key] = SCRYPT.exec(stored) ?? [];
  if (!salt || !key) return undefined;
  const kind = `$scrypt$ln=${ln},r=${r},p=${p}`;
  const options = { N: 2 ** Number(ln), r: Number(r), p: Number(p), maxmem: MAX_MEMORY };
  const derive = (password: string): Promise<Buffer> =>
    new Promise((resolve, reject) => {
      try {
        scrypt(
          password.normalize('NFC'),
          Buffer.from(salt, 'base64'),
          KEY_BYTES,
          options,
          (error, derived) => (error ? reject(error) : resolve(derived)),
        );
      } catch (cause) {
        reject(new Error(`Cannot hash a password with ${kind}`, { cause }));
      }
    });
  return { kind, key: Buffer.from(key, 'base64'), derive };
}

function parsePbkdf2(stored: string): StoredHash | undefined {
  const hash = parseEnigmaHash(stored);
  if (!hash) return undefined;
  const { digest, iterations, key } = hash;
  return {
    kind: `pbkdf2 ${digest} ${iterations} ${key.length}`,
    key,
    derive: (password) => deriveEnigmaKey(password, hash),
  };
}

/** Undefined if no password could be checked against it. */
export function parseHash(stored: string = ''): StoredHash | undefined {
  return parseArgon2(stored) ?? parseScrypt(stored) ?? parsePbkdf2(stored);
}
