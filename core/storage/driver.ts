import { createRequire } from 'node:module';
import { dirname } from 'node:path';
import type * as sqlite3 from 'sqlite3';
import { SysopError } from '../runtime/errors.ts';

export type Driver = typeof sqlite3;
export type Handle = sqlite3.Database;

const require = createRequire(import.meta.url);

/** Loads `sqlite3` on first use, so that commands which need no database work without its binding. */
export function loadDriver(): Driver {
  try {
    return require('sqlite3') as Driver;
  } catch (cause) {
    const folder = dirname(require.resolve('sqlite3/package.json'));
    throw new SysopError(
      `SQLite's native binding is missing or was built for another system. Build it with:\n  npm run install --prefix "${folder}"`,
      { cause },
    );
  }
}
