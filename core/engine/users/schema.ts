import type { Schema } from '../../base/storage/migrations.ts';

export const usersSchema: Schema = {
  name: 'users',
  migrations: [
    `
    -- AUTOINCREMENT, so that a new account never inherits what refers to a removed one.
    CREATE TABLE users (
      id INTEGER PRIMARY KEY AUTOINCREMENT,
      name TEXT NOT NULL,
      name_key TEXT NOT NULL UNIQUE,
      password_hash TEXT NOT NULL
    );

    CREATE TABLE user_properties (
      user_id INTEGER NOT NULL REFERENCES users ON DELETE CASCADE,
      name TEXT NOT NULL,
      value TEXT NOT NULL,
      PRIMARY KEY (user_id, name)
    ) WITHOUT ROWID;
    CREATE INDEX user_real_names ON user_properties (value COLLATE NOCASE) WHERE name = 'real_name';
    CREATE INDEX user_emails ON user_properties (value COLLATE NOCASE) WHERE name = 'email_address';

    -- The id keeps the order in which a user joined the groups.
    CREATE TABLE user_groups (
      id INTEGER PRIMARY KEY,
      user_id INTEGER NOT NULL REFERENCES users ON DELETE CASCADE,
      name TEXT NOT NULL,
      UNIQUE (user_id, name)
    );
    `,
  ],
};
