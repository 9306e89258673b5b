// Whose fault an error is when nothing has caught it. The stack is the evidence, because following every call
// with AsyncLocalStorage would make each key cost more. In doubt the board stays up: no caller may be able to end it.
import { relative, sep } from 'node:path';
import { fileURLToPath } from 'node:url';
import { explainDiskFault } from '../../base/runtime/disk-faults.ts';
import { stackFiles } from '../../base/runtime/errors.ts';
import type { Board } from '../board/board.ts';

const ENGINE = fileURLToPath(new URL('../..', import.meta.url));
const FRAMES_KEPT = 50;

/** The code that keeps the board itself going, less the files that answer calls and run jobs. */
const BOARD_CODE =
  /^(host\/board\/(?!listeners|ssh-gate)|tools\/(cli|reload)\/|base\/(runtime|watching)\/|scheduler\/(?!run\/))/;
/** Code that works for anyone. A promise of its making may have been dropped by a mod or a call. */
const SHARED_CODE = /^(base\/(storage|config|text|acs)|engine\/(users|stats|guard|config))\//;
/** Node's own, as it delivers what a connection or a program has sent. */
const DELIVERY = /^node:(net|_?tls|_?http|dgram|child_process|internal\/(stream|child_process))/;

function isEnginesOwn(board: Board, thrown: unknown, isRejection: boolean): thrown is Error {
  // A full disk is no fault of the engine's, and a restart does not mend it.
  if (!(thrown instanceof Error) || explainDiskFault(thrown)) return false;
  const frames = stackFiles(thrown);
  const files = frames.filter((file) => !file.startsWith('node:'));
  const isCutShort = (thrown.stack ?? '').split('\n    at ').length > Error.stackTraceLimit;
  if (files.length === 0 || isCutShort || frames.some((file) => DELIVERY.test(file))) return false;
  if (board.mods.isToBlame(thrown)) return false;
  return files.every((file) => {
    if (!file.startsWith(ENGINE)) return !file.includes(`${sep}node_modules${sep}`);
    const name = relative(ENGINE, file).replaceAll(sep, '/');
    return BOARD_CODE.test(name) || (!isRejection && SHARED_CODE.test(name));
  });
}

/**
 * Mods and calls run in this process, and a fault in one of their timers must not end it. One in the engine's own
 * work leaves the board in an unknown state, and goes to `onEngineFault`. Without that, it too is only logged.
 */
export function handleUncaughtErrors(board: Board, onEngineFault?: (err: Error) => void): void {
  Error.stackTraceLimit = Math.max(Error.stackTraceLimit, FRAMES_KEPT);
  const handle = (thrown: unknown, isRejection: boolean): void => {
    if (onEngineFault && isEnginesOwn(board, thrown, isRejection)) onEngineFault(thrown);
    else board.mods.handleUncaught(thrown);
  };
  process
    .on('uncaughtException', (thrown) => handle(thrown, false))
    .on('unhandledRejection', (thrown) => handle(thrown, true));
}
