import { join } from 'node:path';
import { destination, pino, stdTimeFunctions } from 'pino';
import type { BoardConfig } from '../config/board-config.ts';
import { SysopError, toError } from '../runtime/errors.ts';
import type { Log } from '../runtime/log.ts';

export interface LogFile {
  readonly log: Log;
  readonly path: string;
}

// Mods log whole forms and users.
const SECRETS = ['password', 'passwordConfirm', 'token'].flatMap((name) => [
  name,
  `*.${name}`,
  `*.value.${name}`,
]);
const MOST_UNWRITTEN_BYTES = 1 << 20;

/** Opens the board's log, one JSON object a line. `onError` also hears of each entry at level error. */
export function openLogFile({ paths, logging }: BoardConfig, onError: (message: string) => void): LogFile {
  const { fileName, level } = logging.rotatingFile;
  const path = join(paths.logs, fileName);
  let file: ReturnType<typeof destination>;
  try {
    // Written at once, so that the last lines before a crash are there.
    file = destination({ dest: path, mkdir: true, mode: 0o600, sync: true, maxLength: MOST_UNWRITTEN_BYTES });
  } catch (cause) {
    throw new SysopError(`Cannot write the log ${path}: ${toError(cause).message}. Set paths.logs.`, {
      cause,
    });
  }
  let hasComplained = false;
  file.on('error', (error: Error) => {
    if (!hasComplained) onError(`Cannot write the log ${path}: ${error.message}`);
    hasComplained = true;
  });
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
    file,
  );
  return { log, path };
}
