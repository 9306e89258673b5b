import type { Schema } from '../../../base/storage/migrations.ts';

/** Each `_at` is in milliseconds since the epoch. Addresses are written in four dimensions. */
export const ftnSchema: Schema = {
  name: 'ftn',
  migrations: [
    `
    -- Packed messages on their way to the outbound, one row for each link that gets one.
    CREATE TABLE ftn_queue (
      id INTEGER PRIMARY KEY,
      link TEXT NOT NULL,
      -- Our own address, as that link knows it.
      sender TEXT NOT NULL,
      is_netmail INTEGER NOT NULL,
      queued_at INTEGER NOT NULL,
      -- The outbound file that holds the message, once that has been drafted.
      file TEXT,
      message BLOB NOT NULL
    );
    CREATE INDEX ftn_queue_by_link ON ftn_queue (link, file);

    -- The next number for a MSGID or a file name, before it is cut to 32 bits.
    CREATE TABLE ftn_serial (next INTEGER NOT NULL);
    INSERT INTO ftn_serial VALUES (0);

    -- Digests of mail that has left: netmail in transit, and our echomail as it would look without its MSGID.
    CREATE TABLE ftn_departed (digest TEXT PRIMARY KEY, departed_at INTEGER NOT NULL) WITHOUT ROWID;
    CREATE INDEX ftn_departed_by_age ON ftn_departed (departed_at);

    -- The areas that have had their first scan.
    CREATE TABLE ftn_areas (area_tag TEXT PRIMARY KEY) WITHOUT ROWID;

    CREATE TABLE ftn_rejects (
      name TEXT PRIMARY KEY,
      source TEXT NOT NULL,
      reason TEXT NOT NULL,
      rejected_at INTEGER NOT NULL
    ) WITHOUT ROWID;
    `,
  ],
};
