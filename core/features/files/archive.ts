// Looks into a ZIP archive for its listing and its descriptions.
import { printable } from '../../base/text/width.ts';
import { archiverOf } from '../../base/zip/archivers.ts';
import { type Source, withFileSource } from '../../base/zip/source.ts';
import { ZipError } from '../../base/zip/zip-error.ts';
import { openZip, type ZipArchive, type ZipMember } from '../../base/zip/zip-reader.ts';
import { withAnsiColours } from './colour-codes.ts';
import type { DescriptionRule, FileConfig } from './file-config.ts';
import type { ArchiveListing } from './file-entry.ts';
import { decodedName, textOfFile } from './file-text.ts';

export interface ArchiveContents {
  /** Undefined for a file that is no ZIP archive, or is too damaged to list. */
  readonly listing: ArchiveListing | undefined;
  readonly desc: string;
  readonly descLong: string;
  /** What could not be read, and why. Each is printable, and names no path of the board's. */
  readonly problems: readonly string[];
}

type Member = Omit<ZipMember, 'name'> & { readonly name: string };

export const MAX_MEMBERS = 2000;
/** Names, comments and extra fields. The last take up to a hundred times their size in memory. */
const MAX_DIRECTORY_BYTES = 2 ** 20;
const MAX_MEMBER_NAME = 255;
/** How many members are tried for one description. */
const MAX_TRIES = 4;
const MARK_BYTES = 8;

function reasonOf(error: unknown): string {
  if (error instanceof ZipError) return error.message;
  throw error;
}

async function readDescription(
  members: readonly Member[],
  rule: DescriptionRule,
  problems: string[],
): Promise<string> {
  const depthOf = ({ name }: Member): number => name.split('/').length;
  const byDepth = members.toSorted((a, b) => depthOf(a) - depthOf(b));
  const named = [
    ...new Set(rule.names.flatMap((pattern) => byDepth.filter(({ name }) => pattern.test(name)))),
  ];
  const fits = ({ size, packedSize }: Member): boolean => Math.max(size, packedSize) <= rule.maxBytes;
  for (const { name, read } of named.filter(fits).slice(0, MAX_TRIES)) {
    try {
      const text = withAnsiColours(textOfFile(await read()));
      if (text.trim() !== '') return text;
    } catch (error) {
      problems.push(`${name} in it cannot be read: ${reasonOf(error)}`);
    }
  }
  const large = named.find((member) => !fits(member));
  if (large) problems.push(`${large.name} in it is passed over: it is larger than ${rule.maxBytes} bytes`);
  return '';
}

async function readZip(zip: ZipArchive, config: FileConfig): Promise<ArchiveContents> {
  const members: Member[] = [];
  let seen = 0;
  let directoryBytes = 0;
  for await (const member of zip.members) {
    const fullName = decodedName(member.name).replaceAll('\\', '/');
    if (!fullName.endsWith('/'))
      members.push({ ...member, name: printable(fullName.slice(-MAX_MEMBER_NAME)) });
    directoryBytes += member.directoryBytes;
    if (++seen === MAX_MEMBERS || directoryBytes > MAX_DIRECTORY_BYTES) break;
  }
  const problems = zip.hasNeighbour ? ['it holds two ZIP archives, and only one is listed'] : [];
  return {
    listing: {
      members: members.map(({ name, size }) => ({ name, byteSize: size })),
      isCut: zip.memberCount > seen,
    },
    desc: await readDescription(members, config.desc, problems),
    descLong: await readDescription(members, config.descLong, problems),
    problems,
  };
}

function unlisted(why?: string): ArchiveContents {
  const problems = why === undefined ? [] : [`its contents cannot be listed: ${why}`];
  return { listing: undefined, desc: '', descLong: '', problems };
}

async function readSource(source: Source, path: string, config: FileConfig): Promise<ArchiveContents> {
  const archiver = archiverOf(await source.read(0, MARK_BYTES));
  if (archiver && archiver !== 'ZIP') return unlisted(`it is packed with ${archiver}, and only ZIP is read`);
  const zip = await openZip(source);
  if (zip) return readZip(zip, config);
  if (archiver) return unlisted('it is a ZIP archive that is cut short');
  return unlisted(/\.zip$/i.test(path) ? 'it is not a ZIP archive' : undefined);
}

/** Takes any file. Only a fault of the disk is thrown. */
export function readArchive(path: string, config: FileConfig): Promise<ArchiveContents> {
  return withFileSource(path, (source) => readSource(source, path, config)).catch((error: unknown) =>
    unlisted(reasonOf(error)),
  );
}
