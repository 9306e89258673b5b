import type { Algorithms, Server } from 'ssh2';
import type { Log } from '../../base/runtime/log.ts';

// The client chooses, so the old entries that end each list are used only by terminals that have no other.
const DEFAULTS = {
  // Group 1 is left out: it is weak, and OpenSSL's check of its prime stalls every caller for some 30 ms.
  kex: [
    'curve25519-sha256',
    'curve25519-sha256@libssh.org',
    'ecdh-sha2-nistp256',
    'ecdh-sha2-nistp384',
    'ecdh-sha2-nistp521',
    'diffie-hellman-group14-sha256',
    'diffie-hellman-group14-sha1',
  ],
  cipher: [
    'aes128-gcm@openssh.com',
    'aes256-gcm@openssh.com',
    'aes128-ctr',
    'aes192-ctr',
    'aes256-ctr',
    'chacha20-poly1305@openssh.com',
    'aes128-cbc',
  ],
  hmac: [
    'hmac-sha2-256-etm@openssh.com',
    'hmac-sha2-512-etm@openssh.com',
    'hmac-sha2-256',
    'hmac-sha2-512',
    'hmac-sha1',
  ],
  // zlib costs some 300 KiB for each caller.
  compress: ['none'],
  serverHostKey: ['ssh-ed25519', 'rsa-sha2-512', 'rsa-sha2-256', 'ssh-rsa'],
};

type Kind = keyof typeof DEFAULTS;

export type SshAlgorithms = { readonly [K in Kind]?: readonly string[] };

function isUsable(SshServer: typeof Server, kind: Kind, name: string): boolean {
  // ssh2 offers group exchange, but as a server it aborts when a client picks it.
  if (name.includes('group-exchange')) return false;
  try {
    // What ssh2 supports depends on OpenSSL, and only its constructor tells.
    new SshServer({ hostKeys: [], algorithms: { [kind]: [name] } as Algorithms });
    return true;
  } catch {
    return false;
  }
}

/** The sysop's lists without what cannot work, and the defaults where nothing is left. */
export function chooseAlgorithms(
  SshServer: typeof Server,
  configured: SshAlgorithms,
  log: Log,
): Record<Kind, string[]> {
  const chosen = { ...DEFAULTS };
  const faults: string[] = [];
  for (const kind of Object.keys(DEFAULTS) as Kind[]) {
    const listed = configured[kind] ?? [];
    const usable = (name: string): boolean => isUsable(SshServer, kind, name);
    const kept: string[] = [];
    for (const name of listed) {
      if (kept.includes(name)) faults.push(`${kind} ${name} (repeated)`);
      else if (usable(name)) kept.push(name);
      else faults.push(`${kind} ${name} (not supported)`);
    }
    if (listed.length > 0 && kept.length === 0) faults.push(`all of ${kind}, so its defaults apply`);
    chosen[kind] = kept.length > 0 ? kept : DEFAULTS[kind].filter(usable);
  }
  if (faults.length > 0) log.warn(`Ignoring these SSH algorithms: ${faults.join('; ')}`);
  return chosen;
}
