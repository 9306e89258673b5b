import { createPrivateKey, randomUUID } from 'node:crypto';
import { mkdir, readFile, rename, rm, writeFile } from 'node:fs/promises';
import { dirname, join } from 'node:path';
import type { ParsedKey, utils } from 'ssh2';
import { errorCode, SysopError, toError } from '../../base/runtime/errors.ts';
import type { Log } from '../../base/runtime/log.ts';

export interface HostKeyOptions {
  /** Where generated keys are kept. */
  readonly folder: string;
  /** The path of the sysop's own key, which is used if the file exists. */
  readonly privateKeyPem?: string;
  readonly privateKeyPass?: string;
}

type KeyTools = typeof utils;

interface Recipe {
  readonly file: string;
  readonly kind: 'ed25519' | 'rsa' | 'ecdsa';
  readonly bits?: number;
}

/** How to make a key of each type. */
const RECIPES: Readonly<Record<string, Recipe>> = {
  'ssh-ed25519': { file: 'ssh_host_ed25519_key', kind: 'ed25519' },
  // Only terminals without Ed25519 use it, and a longer one would hold up the first start for seconds.
  'ssh-rsa': { file: 'ssh_host_rsa_key', kind: 'rsa', bits: 2048 },
  'ecdsa-sha2-nistp256': { file: 'ssh_host_ecdsa_key', kind: 'ecdsa', bits: 256 },
  'ecdsa-sha2-nistp384': { file: 'ssh_host_ecdsa384_key', kind: 'ecdsa', bits: 384 },
  'ecdsa-sha2-nistp521': { file: 'ssh_host_ecdsa521_key', kind: 'ecdsa', bits: 521 },
};

/** About one in 256 of ssh2's Ed25519 keys is malformed. */
const GENERATION_TRIES = 8;

/** A key for each of the host key `algorithms`: the sysop's where it fits, else one that we generate once. */
export async function loadHostKeys(
  tools: KeyTools,
  options: HostKeyOptions,
  algorithms: readonly string[],
  log: Log,
): Promise<ParsedKey[]> {
  const own = await loadSysopKey(tools, options);
  // RFC 8332 signs with the same RSA key under new names.
  const types = new Set(algorithms.map((name) => (name.startsWith('rsa-') ? 'ssh-rsa' : name)));
  // The sysop's key is offered whatever the list says, since callers already know it.
  if (own) types.delete(own.type);
  const recipes = [...types].flatMap((type) => RECIPES[type] ?? []);
  const generated = await Promise.all(
    recipes.map((recipe) => loadOrGenerate(tools, options.folder, recipe, log)),
  );
  if (own) return [own, ...generated];
  if (generated.length > 0) return generated;
  throw new SysopError(
    `No SSH host key fits serverHostKey (${algorithms.join(', ')}). Add ssh-ed25519 to it.`,
  );
}

async function loadSysopKey(tools: KeyTools, options: HostKeyOptions): Promise<ParsedKey | undefined> {
  const { privateKeyPem: path, privateKeyPass: passphrase } = options;
  const text = path ? await readKeyFile(path) : undefined;
  if (text === undefined) return undefined;
  const key = parsePrivateKey(tools, text, passphrase) ?? parsePkcs8(tools, text, passphrase);
  if (key) return key;
  const cause = passphrase ? 'privateKeyPass is wrong' : 'it needs its passphrase in privateKeyPass';
  throw new SysopError(
    `The SSH host key ${path} cannot be used: ${cause}, or the file is not a private key in OpenSSH or PEM form.`,
  );
}

async function loadOrGenerate(tools: KeyTools, folder: string, recipe: Recipe, log: Log): Promise<ParsedKey> {
  const path = join(folder, recipe.file);
  let text = await readKeyFile(path);
  if (text === undefined) {
    text = await generate(tools, recipe);
    await saveKeyFile(path, text);
    log.info({ path }, 'Generated an SSH host key');
  }
  const key = parsePrivateKey(tools, text);
  if (key) return key;
  throw new SysopError(
    `The SSH host key ${path} is damaged. Restore it, or delete it to get a new one; callers then see a warning.`,
  );
}

async function generate(tools: KeyTools, { kind, bits }: Recipe): Promise<string> {
  for (let tries = 0; tries < GENERATION_TRIES; tries++) {
    const text = await new Promise<string>((resolve, reject) => {
      // The typings tie each kind to its own options, which a table cannot express.
      tools.generateKeyPair(kind as 'rsa', { bits: bits as number }, (error, pair) =>
        error ? reject(error) : resolve(pair.private),
      );
    });
    if (parsePrivateKey(tools, text)) return text;
  }
  throw new Error(`ssh2 cannot read the ${kind} keys that it generates`);
}

function parsePrivateKey(tools: KeyTools, text: string, passphrase?: string): ParsedKey | undefined {
  try {
    const key = tools.parseKey(text, passphrase);
    return key instanceof Error || !key.isPrivateKey() ? undefined : key;
  } catch {
    return undefined;
  }
}

/** OpenSSL 3 writes PKCS #8, which ssh2 does not read. */
function parsePkcs8(tools: KeyTools, text: string, passphrase = ''): ParsedKey | undefined {
  try {
    const key = createPrivateKey({ key: text, passphrase });
    const type = key.asymmetricKeyType === 'rsa' ? 'pkcs1' : 'sec1';
    return parsePrivateKey(tools, key.export({ type, format: 'pem' }).toString());
  } catch {
    return undefined;
  }
}

async function readKeyFile(path: string): Promise<string | undefined> {
  try {
    return await readFile(path, 'utf8');
  } catch (error) {
    if (errorCode(error) === 'ENOENT') return undefined;
    throw new SysopError(`The SSH host key ${path} cannot be read: ${toError(error).message}`);
  }
}

/** A crash leaves the whole key or none. */
async function saveKeyFile(path: string, text: string): Promise<void> {
  const draft = `${path}.${randomUUID()}.tmp`;
  try {
    await mkdir(dirname(path), { recursive: true, mode: 0o700 });
    await writeFile(draft, text, { mode: 0o600, flag: 'wx', flush: true });
    await rename(draft, path);
  } catch (error) {
    await Promise.allSettled([rm(draft)]);
    throw new SysopError(`The SSH host key ${path} cannot be saved: ${toError(error).message}`);
  }
}
