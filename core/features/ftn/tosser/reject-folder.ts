// Keeps mail that was not imported, under names that replace nothing, and remembers why.
import { copyFile, readFile, rm, stat, writeFile } from 'node:fs/promises';
import { basename, extname, join, win32 } from 'node:path';
import { errorCode } from '../../../base/runtime/errors.ts';
import type { Queries } from '../../../base/storage/database.ts';
import { EACH } from '../../../base/storage/rows.ts';
import { printable } from '../../../base/text/width.ts';
import { ifPresent, makeFolder, namesIn, publishAs, syncToDisk } from '../outbound/disk.ts';
import type { Rejection } from './reports.ts';
import type { Run } from './run.ts';

/** A file on the disk, or the bytes of one that never was. */
export type Content = string | Buffer;

const DRAFT_NAME = '.draft';
const MAX_NAME = 80;

/** The name may come from a bundle. Its extension stays, so that the file can be tossed again. */
function* namesFor(wanted: string): Generator<string, never> {
  const safe = win32
    .basename(wanted)
    .slice(-MAX_NAME)
    .replace(/[^\w.-]|^[.-]/g, '_');
  const extension = extname(safe);
  const stem = basename(safe, extension) || 'unnamed';
  yield stem + extension;
  for (let count = 2; ; count++) yield `${stem}-${count}${extension}`;
}

/** True if a run that was killed has already put this content there. */
async function isKeptAs(content: Content, path: string): Promise<boolean> {
  const found = await stat(path);
  if (typeof content === 'string') return found.nlink > 1 && found.ino === (await stat(content)).ino;
  return found.size === content.length && content.equals(await readFile(path));
}

/** Puts `content` in `folder` for good, and gives its path. A file that it came from stays where it is. */
export async function keepIn(folder: string, name: string, content: Content): Promise<string> {
  const linkFrom = async (source: string): Promise<string> => {
    await syncToDisk(source);
    const names = namesFor(name);
    for (;;) {
      const path = join(folder, names.next().value);
      if (!(await publishAs(source, path)) && !(await isKeptAs(content, path))) continue;
      await syncToDisk(folder);
      return path;
    }
  };

  await makeFolder(folder);
  try {
    if (typeof content === 'string') return await linkFrom(content);
  } catch (error) {
    if (errorCode(error) !== 'EXDEV') throw error;
  }
  const draft = join(folder, DRAFT_NAME);
  // A draft left by a crash may be a second name of a kept file, which must not be written through it.
  await rm(draft, { force: true });
  await (typeof content === 'string' ? copyFile(content, draft) : writeFile(draft, content, { mode: 0o600 }));
  return linkFrom(draft).finally(() => rm(draft, { force: true }));
}

export async function reject(
  { config, database, clock, log }: Run,
  item: { name: string; content: Content; source: string; reason: string },
): Promise<Rejection> {
  const path = await keepIn(config.paths.reject, item.name, item.content);
  const rejection = { path, source: printable(item.source), reason: item.reason, at: clock.now() };
  const { source, reason, at } = rejection;
  await database.run('REPLACE INTO ftn_rejects VALUES (?, ?, ?, ?)', [basename(path), source, reason, at]);
  log.warn({ file: source, keptAs: path, reason }, 'Mail was rejected');
  return rejection;
}

/** What the folder holds now, oldest first. */
export async function listRejects(queries: Queries, folder: string): Promise<Rejection[]> {
  const rows = await queries.all<Omit<Rejection, 'path'> & { name: string }>(
    'SELECT name, source, reason, rejected_at AS at FROM ftn_rejects',
  );
  const records = new Map(rows.map(({ name, ...record }) => [name, record]));
  const rejections: Rejection[] = [];
  for (const name of await namesIn(folder)) {
    const path = join(folder, name);
    const found = name.startsWith('.') ? undefined : await ifPresent(stat(path));
    if (!found?.isFile()) continue;
    const record = records.get(name) ?? { source: '', reason: 'no reason was recorded', at: found.mtimeMs };
    rejections.push({ path: printable(path), ...record });
  }
  return rejections.sort((a, b) => a.at - b.at);
}

/** Drops the reasons for files that the sysop has taken away. */
export async function forgetRemovedRejects({ config, database }: Run): Promise<void> {
  await database.run(`DELETE FROM ftn_rejects WHERE name NOT IN ${EACH}`, [
    JSON.stringify(await namesIn(config.paths.reject)),
  ]);
}
