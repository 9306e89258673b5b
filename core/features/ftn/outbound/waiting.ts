// What a link's files in the outbound ask to have sent.
import type { Stats } from 'node:fs';
import { access, constants, stat } from 'node:fs/promises';
import { dirname, join, resolve, win32 } from 'node:path';
import { errorCode } from '../../../base/runtime/errors.ts';
import { FLAVOURS, type Flavour } from '../ftn-schema.ts';
import { ifPresent } from './disk.ts';
import { type AfterSending, type FlowLine, readFlow } from './flow-file.ts';
import type { FoundPlace } from './layout.ts';

export interface WaitingItem {
  /** `packet` is a .?ut file, `file` a line of a flow file, and `request` a .req file. */
  readonly kind: 'packet' | 'file' | 'request';
  readonly path: string;
  readonly flavour: Flavour;
  readonly afterSending: AfterSending;
  readonly size: number;
  /** When it was written, in milliseconds since the epoch. */
  readonly modifiedAt: number;
  /** Why it cannot be sent. */
  readonly problem?: string;
  readonly listed?: { readonly flow: string; readonly as: string };
}

export interface Queue {
  /** The most urgent first, and packets before files. */
  readonly items: WaitingItem[];
  /** Lines whose file is gone or emptied, as a crash in the middle of marking one leaves. */
  readonly spent: WaitingItem[];
  /** Flow files with nothing to send, which ask for a call. */
  readonly polls: { readonly flow: string; readonly flavour: Flavour }[];
}

export function extensionFor(flavour: Flavour, kind: 'ut' | 'lo'): string {
  return flavour === 'normal' ? (kind === 'ut' ? 'out' : 'flo') : `${flavour[0]}${kind}`;
}

type Entry = Omit<WaitingItem, 'size' | 'modifiedAt'>;

async function examine(entry: Entry, listedAt: number): Promise<WaitingItem | undefined> {
  try {
    const found = await ifPresent(stat(entry.path));
    if (!found) return undefined;
    await access(entry.path, constants.R_OK);
    const item = { ...entry, size: found.size, modifiedAt: found.mtimeMs };
    return found.isFile() ? item : { ...item, problem: 'it is not a file' };
  } catch (error) {
    return { ...entry, size: 0, modifiedAt: listedAt, problem: `it cannot be read (${errorCode(error)})` };
  }
}

async function addLine(
  queue: Queue,
  flow: string,
  flavour: Flavour,
  line: FlowLine,
  listing: Stats,
): Promise<void> {
  const { afterSending } = line;
  const path = resolve(dirname(flow), line.path);
  const entry: Entry = { kind: 'file', path, flavour, afterSending, listed: { flow, as: line.path } };
  let item = await examine(entry, listing.mtimeMs);
  const gone = { ...entry, size: 0, modifiedAt: listing.mtimeMs };
  // Lines hold absolute paths, so those of a board that has moved point to its old home.
  if (!item && afterSending !== 'keep') {
    item = await examine({ ...entry, path: join(dirname(flow), win32.basename(line.path)) }, listing.mtimeMs);
  }
  // A whole folder that is missing may be a disk that will come back.
  if (!item && !(await ifPresent(stat(dirname(path))))) item = { ...gone, problem: 'its folder is missing' };
  const isEmptied = item?.size === 0 && !item.problem && afterSending === 'truncate';
  if (item && !isEmptied) queue.items.push(item);
  else queue.spent.push(gone);
}

async function addFlow(queue: Queue, flow: string, flavour: Flavour): Promise<void> {
  const listing = await ifPresent(stat(flow));
  if (!listing) return;
  const lines = new Map((await readFlow(flow)).map((line) => [line.path, line]));
  if (lines.size === 0) queue.polls.push({ flow, flavour });
  for (const line of lines.values()) await addLine(queue, flow, flavour, line, listing);
}

export function filesWith(places: readonly FoundPlace[], extension: string): string[] {
  return places.flatMap(({ folder, names }) =>
    names.filter((name) => name.toLowerCase().endsWith(`.${extension}`)).map((name) => join(folder, name)),
  );
}

export async function readQueue(places: readonly FoundPlace[]): Promise<Queue> {
  const queue: Queue = { items: [], spent: [], polls: [] };
  const addWhole = async (kind: WaitingItem['kind'], extension: string, flavour: Flavour): Promise<void> => {
    for (const path of filesWith(places, extension)) {
      const item = await examine({ kind, path, flavour, afterSending: 'delete' }, 0);
      if (item) queue.items.push(item);
    }
  };
  for (const flavour of FLAVOURS) {
    await addWhole('packet', extensionFor(flavour, 'ut'), flavour);
    for (const flow of filesWith(places, extensionFor(flavour, 'lo'))) await addFlow(queue, flow, flavour);
  }
  // A request is no reason to call (FTS-5005, section 4).
  await addWhole('request', 'req', 'hold');
  return queue;
}
