// The board's lock is held by a running board, which has a socket, or by a command, which leaves a note.
import { readFileSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { errorCode, SysopError } from '../../base/runtime/errors.ts';
import { type BoardConnection, connectToBoard, notYourBoard } from './connection.ts';

export interface BoardPlace {
  readonly board: string;
  readonly db: string;
}

export type Claim<T> = { readonly held: T } | { readonly running: BoardConnection };

export interface ClaimOptions {
  readonly signal?: AbortSignal;
  /** Finds what can answer in place of the lock. By default that is a running board. */
  readonly connect?: typeof connectToBoard;
  /** Says what is waited for. By default that goes to standard error: soon on a terminal, and late in a script. */
  readonly onWait?: (notice: string) => void;
}

export interface Holder {
  readonly pid: number;
  /** Such as `lightbar files scan`. */
  readonly command: string;
  /** Set by a running board that could not make a control socket. */
  readonly isUnreachable?: true | undefined;
}

/** For a holder that is unknown, such as a board that is starting. A command is waited for until it ends. */
const MAX_WAIT_MS = 10_000;
const QUIET_WAIT_MS = 1000;
const LOOK_EVERY_MS = 50;

const notePath = (db: string): string => join(db, 'lightbar.holder');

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

/** A holder that was killed leaves its note, so its process is looked for. */
function readNote(db: string): Holder | undefined {
  try {
    const holder: Holder = JSON.parse(readFileSync(notePath(db), 'utf8'));
    process.kill(holder.pid, 0);
    return holder;
  } catch {
    return undefined;
  }
}

/** The command that has a stopped board open. */
export function findHolder(db: string): Holder | undefined {
  const holder = readNote(db);
  return holder?.isUnreachable ? undefined : holder;
}

/** Call it with the command's name on getting the lock, and without before letting go. */
export function noteHolder(db: string, command?: string, isUnreachable?: true): void {
  try {
    if (command === undefined) rmSync(notePath(db), { force: true });
    else
      writeFileSync(
        notePath(db),
        JSON.stringify({ pid: process.pid, command, isUnreachable } satisfies Holder),
      );
  } catch {
    // On a full disk the work goes on, and others only wait for it less long.
  }
}

/** Waits until the board turns out to be running, or `take` gets it. `take` gives undefined while it is locked. */
export async function claimBoard<T>(
  { board, db }: BoardPlace,
  take: () => Promise<T | undefined>,
  { signal, connect = connectToBoard, onWait }: ClaimOptions = {},
): Promise<Claim<T>> {
  const began = performance.now();
  const quietMs = onWait || process.stderr.isTTY ? QUIET_WAIT_MS : MAX_WAIT_MS;
  let deadline = began + MAX_WAIT_MS;
  let namedPid: number | undefined;
  while (performance.now() < deadline && !signal?.aborted) {
    const running = await connect(board, db);
    if (running) return { running };
    const held = await take();
    if (held !== undefined) {
      noteHolder(db);
      return { held };
    }
    const holder = readNote(db);
    if (holder?.isUnreachable)
      throw new SysopError(
        `The board in ${board} is running as process ${holder.pid}, but has no control socket, so commands cannot reach it. Its log says why. Stop the board with Ctrl-C, or end that process, and try again.`,
      );
    if (holder) deadline = performance.now() + MAX_WAIT_MS;
    if (holder && holder.pid !== namedPid && performance.now() - began > quietMs) {
      namedPid = holder.pid;
      (onWait ?? console.error)(`Waiting for "${holder.command}", process ${holder.pid}, to end.`);
    }
    await sleep(LOOK_EVERY_MS);
  }
  throw new SysopError(
    `The board in ${board} is in use by another process, such as "lightbar events run". Try again when that has ended.`,
  );
}
