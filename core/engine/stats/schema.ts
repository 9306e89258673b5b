import type { Schema } from '../../base/storage/migrations.ts';

/** Refers to the `users` schema. Each `at` is in milliseconds since the epoch. */
export const statsSchema: Schema = {
  name: 'stats',
  migrations: [
    `
    -- A value keeps its type. A counter for one day names that day.
    CREATE TABLE system_stats (name TEXT PRIMARY KEY, value NOT NULL, day TEXT) WITHOUT ROWID;

    CREATE TABLE system_log (id INTEGER PRIMARY KEY, name TEXT NOT NULL, value TEXT NOT NULL, at INTEGER NOT NULL);
    CREATE INDEX system_log_by_name ON system_log (name);

    CREATE TABLE logins (
      id INTEGER PRIMARY KEY,
      user_id INTEGER NOT NULL REFERENCES users ON DELETE CASCADE,
      session_id TEXT NOT NULL,
      at INTEGER NOT NULL
    );
    CREATE INDEX logins_by_user ON logins (user_id);

    CREATE TABLE user_actions (
      id INTEGER PRIMARY KEY,
      user_id INTEGER NOT NULL REFERENCES users ON DELETE CASCADE,
      session_id TEXT NOT NULL,
      action TEXT NOT NULL,
      value TEXT NOT NULL,
      at INTEGER NOT NULL
    );
    CREATE INDEX user_actions_by_user ON user_actions (user_id);
    CREATE INDEX user_actions_by_session ON user_actions (session_id);
    CREATE INDEX user_actions_by_time ON user_actions (at);

    -- The words are copied in, so an award outlives its definition.
    CREATE TABLE user_achievements (
      id INTEGER PRIMARY KEY,
      user_id INTEGER NOT NULL REFERENCES users ON DELETE CASCADE,
      tag TEXT NOT NULL,
      threshold INTEGER NOT NULL,
      title TEXT NOT NULL,
      text TEXT NOT NULL,
      points INTEGER NOT NULL,
      at INTEGER NOT NULL,
      UNIQUE (user_id, tag, threshold)
    );
    `,
  ],
};
