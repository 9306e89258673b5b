import type { Schema } from '../../base/storage/migrations.ts';

export const importSchema: Schema = {
  name: 'import',
  migrations: [
    `
    -- One row for each import. parts is a JSON list of their names, and report is JSON too.
    CREATE TABLE imports (id INTEGER PRIMARY KEY, at INTEGER NOT NULL, parts TEXT NOT NULL, report TEXT NOT NULL);
    `,
  ],
};
