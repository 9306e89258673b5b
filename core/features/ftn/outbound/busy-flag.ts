// The .bsy file that gives one program at a time the use of a link's files (FTS-5005, section 5).
import { createHash, randomBytes } from 'node:crypto';
import { open, readFile, rm, stat, writeFile } from 'node:fs/promises';
import { hostname } from 'node:os';
import { basename, dirname, join } from 'node:path';
import { errorCode } from '../../../base/runtime/errors.ts';
import type { Log } from '../../../base/runtime/log.ts';
import { ifPresent, namesIn, publishAs } from './disk.ts';

const shortHash = (text: string): string => createHash('sha256').update(text).digest('hex').slice(0, 8);
const MACHINE = shortHash(hostname());
/** Tells this process from an earlier one with the same pid, as every process in a container has. */
const STARTED = shortHash(String(performance.timeOrigin));

/** The pid comes first, as other programs expect. */
const OWN_FLAG = /^(\d+) lightbar (\w+) (\w+) /;

function ownerIsDead(content: string): boolean {
  const [, pid, machine, started] = OWN_FLAG.exec(content) ?? [];
  if (machine !== MACHINE) return false;
  if (Number(pid) === process.pid) return started !== STARTED;
  try {
    process.kill(Number(pid), 0);
    return false;
  } catch (error) {
    return errorCode(error) === 'ESRCH';
  }
}

/** `now` is the disk's own time, which on a share need not be this machine's. */
async function stateOf(path: string, now: number, staleAfterMs: number): Promise<'free' | 'held' | 'stale'> {
  const found = await ifPresent(stat(path));
  if (!found) return 'free';
  // Another user's flag may be closed to us, and its age still tells.
  const content = await readFile(path, 'latin1').catch(() => '');
  return now - found.mtimeMs > staleAfterMs || ownerIsDead(content) ? 'stale' : 'held';
}

async function removeStale(path: string, log: Log | undefined): Promise<void> {
  await rm(path, { force: true });
  log?.warn({ file: path }, 'Removed a stale busy flag');
}

async function removeAbandonedDrafts(
  path: string,
  now: number,
  staleAfterMs: number,
  log?: Log,
): Promise<void> {
  const isDraft = (name: string): boolean => /^(.*?)~*\.[0-9a-f]{12}$/.exec(name)?.[1] === basename(path);
  for (const name of (await namesIn(dirname(path))).filter(isDraft)) {
    const draft = join(dirname(path), name);
    if ((await stateOf(draft, now, staleAfterMs)) === 'stale') await removeStale(draft, log);
  }
}

export class BusyFlag {
  readonly #path: string;
  readonly #content: string;

  private constructor(path: string, content: string) {
    this.#path = path;
    this.#content = content;
  }

  /** Undefined if another holds it, under this name or one of its other `spellings`. */
  static async take(
    path: string,
    staleAfterMs: number,
    { spellings = [], log }: { readonly spellings?: readonly string[]; readonly log?: Log | undefined } = {},
  ): Promise<BusyFlag | undefined> {
    const token = randomBytes(6).toString('hex');
    const content = `${process.pid} lightbar ${MACHINE} ${STARTED} ${token}\n`;
    // Written first under another name, so that a crash cannot leave a flag that names no owner.
    const draft = `${path}.${token}`;
    try {
      await writeFile(draft, content);
      const now = (await stat(draft)).mtimeMs;
      for (const each of [...spellings, path]) {
        if (!(await BusyFlag.#clear(each, now, staleAfterMs, log))) return undefined;
      }
      await removeAbandonedDrafts(path, now, staleAfterMs, log);
      return (await publishAs(draft, path)) ? new BusyFlag(path, content) : undefined;
    } finally {
      await rm(draft, { force: true });
    }
  }

  /** True if nobody holds the flag, removing a stale one. */
  static async #clear(path: string, now: number, staleAfterMs: number, log?: Log): Promise<boolean> {
    const state = await stateOf(path, now, staleAfterMs);
    if (state !== 'stale') return state === 'free';
    // Two may find it stale at once, and the slower must not remove the flag that the faster then makes.
    const turn = await BusyFlag.take(`${path}~`, staleAfterMs, { log });
    if (!turn) return false;
    try {
      const second = await stateOf(path, now, staleAfterMs);
      if (second === 'stale') await removeStale(path, log);
      return second !== 'held';
    } finally {
      await turn.release();
    }
  }

  async isStillOurs(): Promise<boolean> {
    return (await ifPresent(readFile(this.#path, 'latin1'))) === this.#content;
  }

  /** Makes the flag young again. */
  async refresh(): Promise<void> {
    const handle = await ifPresent(open(this.#path, 'r+'));
    try {
      if ((await handle?.readFile('latin1')) === this.#content) await handle?.write(this.#content, 0);
    } finally {
      await handle?.close();
    }
  }

  async release(): Promise<void> {
    if (await this.isStillOurs()) await rm(this.#path, { force: true });
  }
}
