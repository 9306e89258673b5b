// Looks into a ZIP archive. Nothing is unpacked to disk, so no name in one ever becomes a path.
import { buffer } from 'node:stream/consumers';
import type { Entry, ZipFile } from 'yauzl';
import { printable } from '../text/width.ts';
import type { DescriptionRule, FileConfig } from './file-config.ts';
import type { ArchiveListing } from './file-entry.ts';
import { decoded, textOfFile } from './file-text.ts';

export interface ArchiveContents {
  readonly listing: ArchiveListing;
  readonly desc: string;
  readonly descLong: string;
}

interface Member {
  readonly name: string;
  readonly entry: Entry;
}

export const MEMBERS_MAX = 2000;
/** Names, comments and extra fields. The last take up to a hundred times their size in memory. */
const DIRECTORY_BYTES_MAX = 2 ** 20;
const MEMBER_NAME_MAX = 255;
/** How many members are tried for one description. */
const TRIES_MAX = 4;

async function readDescription(
  zip: ZipFile,
  members: readonly Member[],
  rule: DescriptionRule,
): Promise<string> {
  const depthOf = ({ name }: Member): number => name.split('/').length;
  const fitting = members
    .filter(({ entry }) => Math.max(entry.uncompressedSize, entry.compressedSize) <= rule.maxBytes)
    .sort((a, b) => depthOf(a) - depthOf(b));
  const candidates = new Set(
    rule.names.flatMap((pattern) => fitting.filter(({ name }) => pattern.test(name))),
  );
  for (const { entry } of [...candidates].slice(0, TRIES_MAX)) {
    // yauzl stops a member that outgrows the size it declares, and refuses one it cannot decode.
    const text = await zip
      .openReadStreamPromise(entry)
      .then(buffer)
      .then(textOfFile, () => '');
    if (text.trim() !== '') return text;
  }
  return '';
}

/** Undefined for a file that is no ZIP archive, or is too damaged to list. */
export async function readArchive(path: string, config: FileConfig): Promise<ArchiveContents | undefined> {
  const { openPromise } = await import('yauzl');
  const options = { autoClose: false, decodeStrings: false, validateEntrySizes: true };
  const zip = await openPromise(path, options).catch(() => undefined);
  if (!zip) return undefined;
  try {
    const members: Member[] = [];
    let seen = 0;
    let directoryBytes = 0;
    for await (const entry of zip.eachEntry()) {
      const fullName = decoded(entry.fileNameRaw).replaceAll('\\', '/');
      if (!fullName.endsWith('/')) members.push({ name: printable(fullName.slice(-MEMBER_NAME_MAX)), entry });
      directoryBytes += entry.fileNameLength + entry.extraFieldLength + entry.fileCommentLength;
      if (++seen === MEMBERS_MAX || directoryBytes > DIRECTORY_BYTES_MAX) break;
    }
    return {
      listing: {
        members: members.map(({ name, entry }) => ({ name, byteSize: entry.uncompressedSize })),
        isCut: zip.entryCount > seen,
      },
      desc: await readDescription(zip, members, config.desc),
      descLong: await readDescription(zip, members, config.descLong),
    };
  } catch {
    return undefined;
  } finally {
    zip.close();
  }
}
