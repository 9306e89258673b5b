// The files in the two inbound folders. An outside mailer puts more than mail there.
import type { Stats } from 'node:fs';
import { lstat, open } from 'node:fs/promises';
import { join } from 'node:path';
import type { FtnConfig } from '../ftn-config.ts';
import { ifPresent, namesIn } from '../outbound/disk.ts';
import { startsLikeBundle } from '../packet/bundle.ts';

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
const START_BYTES = 512;

async function isBundle(path: string): Promise<boolean> {
  try {
    const handle = await open(path);
    const { buffer } = await handle.read(Buffer.alloc(START_BYTES)).finally(() => handle.close());
    return startsLikeBundle(buffer);
  } catch {
    // Whatever it is, it is listed as a file that is not mail.
    return false;
  }
}

async function filesIn(folder: string, isSecure: boolean): Promise<InboundFile[]> {
  const files: InboundFile[] = [];
  const names = (await namesIn(folder)).filter((name) => !NOT_OURS.test(name));
  const found = await Promise.all(names.map((name) => ifPresent(lstat(join(folder, name)))));
  for (const [index, name] of names.entries()) {
    const [path, stats] = [join(folder, name), found[index]];
    if (!stats?.isFile()) continue;
    files.push({ path, isSecure, stats, isMail: MAIL_NAME.test(name) || (await isBundle(path)) });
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

/** A mailer that has finished a file gives it the sender's date, which may be ahead of our clock. */
export const lastWrittenAt = ({ stats }: InboundFile): number => Math.min(stats.mtimeMs, stats.ctimeMs);

/** False if the file has grown or been replaced since it was listed. */
export async function isUnchanged({ path, stats }: InboundFile): Promise<boolean> {
  const now = await ifPresent(lstat(path));
  return now?.ino === stats.ino && now.size === stats.size && now.mtimeMs === stats.mtimeMs;
}
