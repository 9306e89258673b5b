import { closeSync, fstatSync, mkdirSync, openSync, truncateSync, writeSync } from 'node:fs';
import { dirname } from 'node:path';
import { pino, stdTimeFunctions } from 'pino';
import { systemClock } from '../../base/runtime/clock.ts';
import { reasonOf } from '../../base/runtime/disk-faults.ts';
import { SysopError, toError } from '../../base/runtime/errors.ts';
import { type Log, silentLog } from '../../base/runtime/log.ts';
import { counted } from '../../base/text/plural.ts';
import type { BoardConfig } from '../../engine/config/board-config.ts';
import { RecentLog, type RememberingLog } from '../../engine/session/recent-log.ts';
import { logPath, rotateIfDue } from './log-rotation.ts';

export interface LogFile {
  readonly log: RememberingLog;
  readonly path: string;
  close(): void;
}

// Mods log whole forms and users.
const SECRETS = ['password', 'passwordConfirm', 'token'].flatMap((name) => [
  name,
  `*.${name}`,
  `*.value.${name}`,
]);

/** What the log has to say of itself. */
const ownLine = (msg: string): string =>
  `${JSON.stringify({ level: 'warn', time: new Date().toISOString(), msg })}\n`;

/** Writes each line at once, so that the last ones before a crash are there. */
class RotatingFile {
  readonly #config: () => BoardConfig;
  readonly #onError: (error: Error) => void;
  #open: { readonly descriptor: number; readonly inode: number } | undefined;

  #dropped = 0;

  constructor(config: () => BoardConfig, onError: (error: Error) => void) {
    this.#config = config;
    this.#onError = onError;
  }

  open(): number {
    if (this.#open) return this.#open.descriptor;
    const path = logPath(this.#config());
    mkdirSync(dirname(path), { recursive: true, mode: 0o700 });
    const descriptor = openSync(path, 'a', 0o600);
    this.#open = { descriptor, inode: fstatSync(descriptor).ino };
    return descriptor;
  }

  /** A line that cannot be written, or for which no room can be made, is dropped. */
  write(line: string): void {
    try {
      // The file's own time is the system's, whatever clock the board has.
      const file = rotateIfDue(this.#config(), systemClock.now(), Buffer.byteLength(line));
      // It may also have been moved by `trimLogs`, or by the sysop.
      const wasRemoved = this.#open && !file && fstatSync(this.#open.descriptor).nlink === 0;
      if (!file || (file.isFile() && file.ino !== this.#open?.inode)) this.close();
      const notes = [
        this.#dropped > 0 ? ownLine(`${counted(this.#dropped, 'line')} of the log could not be written`) : '',
        wasRemoved && this.#config().logging.rotatingFile.count > 0
          ? ownLine('The log was removed, so a new one begins')
          : '',
      ];
      this.#append(notes.join('') + line);
      this.#dropped = 0;
    } catch (error) {
      this.#dropped++;
      this.#onError(toError(error));
    }
  }

  /** Whole or not at all, so that the next line does not run on from half of this one. */
  #append(text: string): void {
    const descriptor = this.open();
    const bytes = Buffer.from(text);
    let written = 0;
    try {
      while (written < bytes.length) written += writeSync(descriptor, bytes, written);
    } catch (error) {
      if (written > 0) truncateSync(logPath(this.#config()), fstatSync(descriptor).size - written);
      throw error;
    }
  }

  close(): void {
    const open = this.#open;
    this.#open = undefined;
    if (open) closeSync(open.descriptor);
  }
}

/**
 * Opens the board's log, one JSON object a line. `config` is asked at each line, as it can be reloaded.
 * `onError` also hears of each entry at level error.
 */
export function openLogFile(
  config: () => BoardConfig,
  onError: (message: string) => void = () => {},
): LogFile {
  const { level } = config().logging.rotatingFile;
  const path = logPath(config());
  let hasComplained = false;
  const file = new RotatingFile(config, (error) => {
    if (!hasComplained) onError(`Cannot write the log. ${reasonOf(error, path)}`);
    hasComplained = true;
  });
  try {
    file.open();
  } catch (cause) {
    throw new SysopError(
      `Cannot write the log ${path}, whose folder paths.logs sets. ${reasonOf(cause, path)}`,
      {
        cause,
      },
    );
  }
  const recent = new RecentLog();
  const log = pino(
    {
      level,
      base: null,
      timestamp: stdTimeFunctions.isoTime,
      redact: SECRETS,
      formatters: { level: (label) => ({ level: label }) },
      hooks: {
        logMethod(args, write, severity): void {
          write.apply(this, args);
          const message = args.find((arg) => typeof arg === 'string');
          if (severity >= (this.levels.values.error ?? 0) && message) onError(message);
        },
      },
    },
    {
      write(line: string): void {
        file.write(line);
        recent.add(line);
      },
    },
  );
  return { log: Object.assign(log, { recent }), path, close: (): void => file.close() };
}

/** For a command. A log that cannot be written must not stand between a sysop and their data. */
export function logIfPossible(config: BoardConfig): { readonly log: Log; close(): void } {
  try {
    return openLogFile(() => config);
  } catch {
    return { log: silentLog, close: (): void => {} };
  }
}
