// What can be learnt from a file's bytes.
import { createHash } from 'node:crypto';
import { createReadStream } from 'node:fs';
import { crc32 } from 'node:zlib';
import { indexedText } from '../../base/text/words.ts';
import { type ArchiveContents, readArchive } from './archive.ts';
import { descriptionOf, MAX_DESC, MAX_DESC_LONG } from './file-text.ts';
import type { FileServices } from './reader-scope.ts';
import type { NewEntry } from './rows.ts';

/** `desc` is empty, and `year` is 0, unless the file holds them. */
export type Inspection = Pick<
  NewEntry,
  'byteSize' | 'sha256' | 'meta' | 'desc' | 'descLong' | 'listing' | 'year'
> &
  Pick<ArchiveContents, 'problems'>;

// About a millisecond of hashing, and other callers are served between two chunks.
const CHUNK_BYTES = 256 * 1024;
const MAX_YEAR_TEXT = 8192;

export function estimateYear({ config, clock }: FileServices, texts: readonly string[]): number {
  const latest = new Date(clock.now()).getFullYear() + 1;
  for (const text of texts.map((each) => indexedText(each.slice(0, MAX_YEAR_TEXT)))) {
    for (const pattern of config().yearPatterns) {
      const found = Number.parseInt(pattern.exec(text)?.[1] ?? '', 10);
      const year = found >= 100 ? found : found + (found >= 70 ? 1900 : 2000);
      if (year >= 1900 && year <= latest) return year;
    }
  }
  return 0;
}

export async function inspect(
  services: FileServices,
  path: string,
  signal?: AbortSignal,
): Promise<Inspection> {
  const hashes = [createHash('sha256'), createHash('sha1'), createHash('md5')];
  let checksum = 0;
  let byteSize = 0;
  for await (const chunk of createReadStream(path, { highWaterMark: CHUNK_BYTES, signal })) {
    for (const hash of hashes) hash.update(chunk);
    checksum = crc32(chunk, checksum);
    byteSize += chunk.length;
  }
  const [sha256 = '', sha1 = '', md5 = ''] = hashes.map((hash) => hash.digest('hex'));
  const archive = await readArchive(path, services.config());
  const { listing, problems } = archive;
  if (problems.length > 0) services.log.warn({ file: path, problems }, 'An archive cannot be read in full');
  const desc = descriptionOf(archive.desc, MAX_DESC);
  const descLong = descriptionOf(archive.descLong, MAX_DESC_LONG);
  return {
    byteSize,
    sha256,
    meta: {
      file_sha1: sha1,
      file_md5: md5,
      file_crc32: checksum.toString(16).padStart(8, '0'),
      ...(listing ? { archive_type: 'application/zip' } : {}),
    },
    desc,
    descLong,
    listing,
    problems,
    year: estimateYear(services, [desc, descLong]),
  };
}
