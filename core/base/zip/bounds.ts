// Finds a ZIP archive inside a file. A self-extractor has a program before it, and XMODEM leaves padding after it.
import type { Source } from './source.ts';

export interface Bounds {
  /** What the archive's offsets count from. */
  readonly start: number;
  /** Just after its end record. The comment is left out. */
  readonly end: number;
  /** Another archive, or a piece of one, lies before or after it. */
  readonly hasNeighbour: boolean;
}

const END = { mark: 'PK\x05\x06', bytes: 22, directorySize: 12, directoryAt: 16 } as const;
const LOCATOR_64 = { mark: 'PK\x06\x07', bytes: 20, recordAt: 8 } as const;
const END_64 = { mark: 'PK\x06\x06', bytes: 56 } as const;
const DIRECTORY = { mark: 'PK\x01\x02', bytes: 46, memberAt: 42 } as const;
export const MEMBER_MARK = 'PK\x03\x04';
/** The longest comment, and as much again of padding. */
const TAIL_BYTES = 128 * 1024;
/** A comment or padding may hold the end record's mark too. */
const MAX_TRIES = 16;

async function hasMark(source: Source, at: number, mark: string): Promise<boolean> {
  return at >= 0 && (await source.read(at, mark.length)).toString('latin1') === mark;
}

async function leadsToMember(source: Source, start: number, directoryAt: number): Promise<boolean> {
  if (!(await hasMark(source, start + directoryAt, DIRECTORY.mark))) return false;
  const entry = await source.read(start + directoryAt, DIRECTORY.bytes);
  if (entry.length < DIRECTORY.bytes) return false;
  return start === 0 || hasMark(source, start + entry.readUInt32LE(DIRECTORY.memberAt), MEMBER_MARK);
}

/** The directory lies just before the end record, so where it claims to be tells how far all has moved. */
async function startFor(source: Source, at: number, record: Buffer): Promise<number | undefined> {
  const locatorAt = at - LOCATOR_64.bytes;
  if (await hasMark(source, locatorAt, LOCATOR_64.mark)) {
    const claimed = Number(
      (await source.read(locatorAt, LOCATOR_64.bytes)).readBigUInt64LE(LOCATOR_64.recordAt),
    );
    const actual = locatorAt - END_64.bytes;
    return (await hasMark(source, actual, END_64.mark)) ? actual - claimed : 0;
  }
  const size = record.readUInt32LE(END.directorySize);
  const claimed = record.readUInt32LE(END.directoryAt);
  if (size === 0 && at === 0) return 0;
  // The second place is for a directory whose size is wrong.
  for (const start of [at - size - claimed, 0]) if (await leadsToMember(source, start, claimed)) return start;
  return undefined;
}

/** Undefined if the source holds no ZIP archive, or one that has lost its end. */
export async function findBounds(source: Source): Promise<Bounds | undefined> {
  const tailAt = Math.max(0, source.size - TAIL_BYTES);
  const tail = await source.read(tailAt, source.size - tailAt);
  for (let tries = 0, from = tail.length - END.bytes; tries < MAX_TRIES && from >= 0; tries++) {
    const at = tail.lastIndexOf(END.mark, from, 'latin1');
    if (at < 0) break;
    const start = await startFor(source, tailAt + at, tail.subarray(at));
    from = at - 1;
    if (start === undefined) continue;
    const end = tailAt + at + END.bytes;
    const hasNeighbour =
      (start > 0 && (await hasMark(source, 0, MEMBER_MARK))) || (await hasMark(source, end, MEMBER_MARK));
    return { start, end, hasNeighbour };
  }
  return undefined;
}
