// The files in the two inbound folders. An outside mailer puts more than mail there.
import { readFile, type Stats } from 'node:fs';
import { lstat } from 'node:fs/promises';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { withFileSource } from '../../../base/zip/source.ts';
import type { FtnConfig } from '../ftn-config.ts';
import { ifPresent, namesIn } from '../outbound/disk.ts';
import { describeBytes, isBundle } from '../packet/bundle.ts';
import { PacketError } from '../packet/packet-error.ts';
import { MAX_FILE_BYTES } from './limits.ts';

export interface InboundFile {
  readonly path: string;
  readonly isSecure: boolean;
  /** Anything else, such as a file echo's, is left alone. */
  readonly isMail: boolean;
  readonly stats: Stats;
}

/** Packets and bundles, also with the number that a mailer adds when a name is taken. */
const MAIL_NAME = /\.(pkt|(mo|tu|we|th|fr|sa|su)[0-9a-z])(\.\d+)?$/i;
/** Hidden files, flags, and what mailers and FTP servers call a file that is still arriving. */
const NOT_OURS = /^\.|\.(dt|hr|tmp|part|filepart|bsy|now|flg|flag)$/i;
const READ_AHEAD = { files: 16, bytes: 1 << 20 };

// Far lighter than the one in node:fs/promises, which makes a handle for each file.
const readWhole = promisify(readFile);

/** A file that cannot be read is listed as one that is not mail. */
const holdsBundle = (path: string): Promise<boolean> => withFileSource(path, isBundle).catch(() => false);

async function filesIn(folder: string, isSecure: boolean): Promise<InboundFile[]> {
  const files: InboundFile[] = [];
  const names = (await namesIn(folder)).filter((name) => !NOT_OURS.test(name));
  const found = await Promise.all(names.map((name) => ifPresent(lstat(join(folder, name)))));
  for (const [index, name] of names.entries()) {
    const [path, stats] = [join(folder, name), found[index]];
    if (!stats?.isFile()) continue;
    files.push({ path, isSecure, stats, isMail: MAIL_NAME.test(name) || (await holdsBundle(path)) });
  }
  return files;
}

/** Oldest first. One folder that serves as both inbounds proves nothing, so it is insecure. */
export async function listInbound({ paths }: FtnConfig): Promise<InboundFile[]> {
  const secure = paths.secInbound === paths.inbound ? [] : await filesIn(paths.secInbound, true);
  return [...secure, ...(await filesIn(paths.inbound, false))].sort(
    (a, b) => a.stats.mtimeMs - b.stats.mtimeMs,
  );
}

async function read({ path, stats }: InboundFile): Promise<Buffer> {
  if (stats.size > MAX_FILE_BYTES)
    throw new PacketError(`it is larger than ${describeBytes(MAX_FILE_BYTES)}`);
  return readWhole(path);
}

/** Each file with its bytes to come. Small ones are read together, as a read is mostly waiting. */
export function* readInbound(files: readonly InboundFile[]): Generator<[InboundFile, Promise<Buffer>]> {
  const group: [InboundFile, Promise<Buffer>][] = [];
  let bytes = 0;
  for (const file of files) {
    const reading = read(file);
    // A failure is met in its turn, and is not unhandled until then.
    reading.catch(() => {});
    group.push([file, reading]);
    bytes += file.stats.size;
    if (group.length < READ_AHEAD.files && bytes < READ_AHEAD.bytes) continue;
    yield* group.splice(0);
    bytes = 0;
  }
  yield* group;
}

/** A mailer that has finished a file gives it the sender's date, which may be ahead of our clock. */
export const lastWrittenAt = ({ stats }: InboundFile): number => Math.min(stats.mtimeMs, stats.ctimeMs);

/** Differs once the file has grown or been replaced. */
export const stampOf = ({ path, stats }: InboundFile): string =>
  `${stats.ino} ${stats.size} ${stats.mtimeMs} ${path}`;

/** False if the file has grown or been replaced since it was listed. */
export async function isUnchanged(file: InboundFile): Promise<boolean> {
  const stats = await ifPresent(lstat(file.path));
  return stats !== undefined && stampOf({ ...file, stats }) === stampOf(file);
}
