import { access, constants, mkdtemp, rm, stat, writeFile } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import type { Duplex } from 'node:stream';
import type { Programs } from '../../../base/programs/programs.ts';
import type { Offer } from './protocols.ts';
import { runProgram } from './run-program.ts';
import { ZmodemWatch } from './zmodem-watch.ts';

export interface Sent<Item> {
  /** Those that reached the caller whole. */
  readonly files: readonly Item[];
  readonly fault: Error | undefined;
}

/** A line break would add a name to the list file. */
async function canBeSent(path: string): Promise<boolean> {
  try {
    await access(path, constants.R_OK);
    return !/[\r\n]/.test(path) && (await stat(path)).isFile();
  } catch {
    return false;
  }
}

/** Sends a batch. A file that cannot be read is left out. */
export async function sendFiles<Item extends { readonly path: string }>(
  programs: Programs,
  line: Duplex,
  offer: Offer,
  wanted: readonly Item[],
): Promise<Sent<Item>> {
  const readable = await Promise.all(wanted.map(({ path }) => canBeSent(path)));
  const batch = wanted.filter((_, index) => readable[index]);
  const missing = wanted.find((_, index) => !readable[index]);
  const unreadable = missing && new Error(`Cannot read ${missing.path}`);
  if (batch.length === 0) return { files: [], fault: unreadable };

  // An absolute path cannot be taken for an option.
  const filePaths = batch.map(({ path }) => resolve(path));
  const folder = await mkdtemp(join(tmpdir(), 'lightbar-send-'));
  const fileListPath = join(folder, 'files.lst');
  const watch = new ZmodemWatch();
  try {
    await writeFile(fileListPath, filePaths.map((path) => `${path}\n`).join(''));
    const fault = await runProgram(line, offer, {
      programs,
      folder,
      fields: { filePaths, fileListPath },
      fromCaller: (bytes) => void watch.hearReceiver(bytes),
    });
    const files = batch.filter((_, index) => (watch.hasSeenHeader ? watch.outcomes[index] : !fault));
    return { files, fault: fault ?? unreadable };
  } finally {
    await rm(folder, { recursive: true, force: true });
  }
}
