// The board's lock is held by a running board, or for a moment by a command. Only the first has a socket.
import { statSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { errorCode, SysopError } from '../../base/runtime/errors.ts';
import { type BoardConnection, connectToBoard, notYourBoard } from './connection.ts';

export interface BoardPlace {
  readonly board: string;
  readonly db: string;
}

export type Claim<T> = { readonly held: T } | { readonly running: BoardConnection };

const LONGEST_WAIT_MS = 10_000;
const LOOK_EVERY_MS = 50;

/** The id of the user who first ran the board; undefined if nobody has. */
export function ownerOf({ board, db }: BoardPlace): number | undefined {
  try {
    return statSync(join(db, 'lightbar.lock')).uid;
  } catch (error) {
    if (errorCode(error) === 'EACCES') throw notYourBoard(board);
    return undefined;
  }
}

/** Root is refused too: it would run the board's commands as root, and leave files that the board cannot open. */
export function requireOwner(place: BoardPlace): void {
  const [owner, user] = [ownerOf(place), process.getuid?.()];
  if (owner !== undefined && user !== undefined && owner !== user) throw notYourBoard(place.board);
}

/** Waits until the board turns out to be running, or `take` gets it. `take` gives undefined while it is locked. */
export async function claimBoard<T>(
  { board, db }: BoardPlace,
  take: () => Promise<T | undefined>,
  signal?: AbortSignal,
): Promise<Claim<T>> {
  const deadline = performance.now() + LONGEST_WAIT_MS;
  while (performance.now() < deadline && !signal?.aborted) {
    const running = await connectToBoard(board, db);
    if (running) return { running };
    const held = await take();
    if (held !== undefined) return { held };
    await sleep(LOOK_EVERY_MS);
  }
  throw new SysopError(
    `The board in ${board} is in use by another process, such as "lightbar events run". Try again when that has ended.`,
  );
}
