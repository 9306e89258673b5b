import type { Schema } from '../../base/storage/migrations.ts';

export const guardSchema: Schema = {
  name: 'guard',
  migrations: [
    `
    -- Times are milliseconds since the epoch. A ban without an end lasts until it is removed.
    CREATE TABLE bans (
      target TEXT PRIMARY KEY,
      reason TEXT NOT NULL,
      is_automatic INTEGER NOT NULL,
      began_at INTEGER NOT NULL,
      ends_at INTEGER
    );

    -- Where sysops have logged in from. The highest rowid is the latest.
    CREATE TABLE sysop_sources (source TEXT NOT NULL UNIQUE);
    `,
  ],
};
