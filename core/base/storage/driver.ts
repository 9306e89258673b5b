import { createRequire } from 'node:module';
import type * as sqlite3 from 'sqlite3';
import { SysopError, toError } from '../runtime/errors.ts';
import { packagePath } from '../runtime/package-files.ts';

export type Driver = typeof sqlite3;
export type Handle = sqlite3.Database;

const require = createRequire(import.meta.url);

/** Loads `sqlite3` on first use, so that commands which need no database work without its binding. */
export function loadDriver(): Driver {
  try {
    return require('sqlite3') as Driver;
  } catch (cause) {
    const [reason] = toError(cause).message.replace(' Tried:', '').split('\n');
    throw new SysopError(
      `SQLite's native binding is missing or was built for another system: ${reason}\nBuild it with:\n  node "${packagePath('misc/setup.js')}"`,
      { cause },
    );
  }
}
