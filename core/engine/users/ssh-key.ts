// A user's SSH public key, stored as the line of an OpenSSH .pub file: type, Base64 of the key, comment.
import { createHash, createPublicKey } from 'node:crypto';
import type { User } from './user.ts';
import { UserProperty } from './user-property.ts';

export interface SshKey {
  readonly type: string;
  /** As it goes over the wire (RFC 4253, section 6.6). */
  readonly blob: Buffer;
  readonly comment: string;
  /** As `ssh-keygen -l` prints it. */
  readonly fingerprint: string;
}

const KEY_LINE = /^(\S+)\s+([A-Za-z0-9+/]+=*)(?:\s+(.*))?$/;
const KEY_TYPES = /^(?:ssh-ed25519|ssh-rsa|ecdsa-sha2-nistp(?:256|384|521))$/;
const FEWEST_RSA_BITS = 2048;
const DAMAGED = 'That key is damaged or cut short. Paste the whole line.';

function readKeyLine(line: string): SshKey | undefined {
  const [, type, base64, comment = ''] = KEY_LINE.exec(line.trim()) ?? [];
  if (type === undefined || base64 === undefined) return undefined;
  const blob = Buffer.from(base64, 'base64');
  const digest = createHash('sha256').update(blob).digest('base64');
  return { type, blob, comment, fingerprint: `SHA256:${digest.replace(/=+$/, '')}` };
}

export function sshKeyOf(user: User): SshKey | undefined {
  return readKeyLine(user.getProperty(UserProperty.SSHPubKey) ?? '');
}

/** Why a line cannot be stored as a key. The answer never repeats the line. */
export async function sshKeyProblem(line: string): Promise<string | undefined> {
  if (/PRIVATE KEY|PuTTY-User-Key/.test(line))
    return 'That is a private key: keep it secret. Paste the .pub file.';
  const key = readKeyLine(line);
  if (!key) return 'Paste the one line of a .pub file, such as id_ed25519.pub.';
  if (!KEY_TYPES.test(key.type)) return 'The line must start with ssh-ed25519, ecdsa-sha2-... or ssh-rsa.';
  const { default: ssh2 } = await import('ssh2');
  try {
    const parsed = ssh2.utils.parseKey(key.blob);
    if (parsed instanceof Error || parsed.type !== key.type || !parsed.getPublicSSH().equals(key.blob))
      return DAMAGED;
    const bits = createPublicKey(parsed.getPublicPEM()).asymmetricKeyDetails?.modulusLength;
    return bits !== undefined && bits < FEWEST_RSA_BITS
      ? `An RSA key must have at least ${FEWEST_RSA_BITS} bits.`
      : undefined;
  } catch {
    return DAMAGED;
  }
}
