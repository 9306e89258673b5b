import type { Schema } from '../../base/storage/migrations.ts';

/** A block is the messages of one folder whose ids differ only in this many low bits. The trigger says so too. */
export const BLOCK_BITS = 12;

/** Refers to the `users` schema. Each `_at` is in milliseconds since the epoch. */
export const messagesSchema: Schema = {
  name: 'messages',
  migrations: [
    `
    -- Every message is in one folder, and a reader is only ever shown whole folders. A public area is one
    -- folder. Private mail has one for each addressee, and one with no owner for mail to other systems.
    CREATE TABLE message_folders (
      id INTEGER PRIMARY KEY AUTOINCREMENT,
      area_tag TEXT NOT NULL,
      owner_id INTEGER REFERENCES users ON DELETE CASCADE,
      message_count INTEGER NOT NULL DEFAULT 0,
      UNIQUE (owner_id, area_tag)
    );
    CREATE UNIQUE INDEX message_folders_unowned ON message_folders (area_tag) WHERE owner_id IS NULL;

    -- AUTOINCREMENT, so that a read pointer or a reply never comes to mean another message.
    CREATE TABLE messages (
      id INTEGER PRIMARY KEY AUTOINCREMENT,
      folder_id INTEGER NOT NULL REFERENCES message_folders ON DELETE CASCADE,
      uuid TEXT NOT NULL UNIQUE,
      -- These two outlive the messages that they name. Both are NULL in the first message of a thread.
      reply_to_id INTEGER,
      thread_id INTEGER,
      from_name TEXT NOT NULL,
      from_user_id INTEGER,
      from_address TEXT,
      to_name TEXT NOT NULL,
      -- to_name without letter case. NULL for private mail, and for a message to all.
      to_key TEXT,
      to_address TEXT,
      subject TEXT NOT NULL,
      written_at INTEGER NOT NULL,
      stored_at INTEGER NOT NULL,
      is_imported INTEGER NOT NULL,
      -- Private mail that has not been read or, if it is for another system, sent.
      is_pending INTEGER NOT NULL,
      network_id TEXT,
      -- The network id of a parent that has not arrived.
      awaited_network_id TEXT
    );
    CREATE INDEX messages_by_folder ON messages (folder_id);
    CREATE INDEX messages_by_arrival ON messages (folder_id, stored_at);
    CREATE INDEX messages_pending ON messages (folder_id) WHERE is_pending;
    CREATE INDEX messages_by_addressee ON messages (to_key, folder_id) WHERE to_key IS NOT NULL;
    CREATE INDEX messages_by_thread ON messages (thread_id) WHERE thread_id IS NOT NULL;
    CREATE INDEX messages_by_network_id ON messages (network_id) WHERE network_id IS NOT NULL;
    CREATE INDEX messages_awaiting ON messages (awaited_network_id) WHERE awaited_network_id IS NOT NULL;

    -- Apart from the headers, so that lists read few pages. Lines end in LF.
    -- meta is JSON: { category: { name: text or [text, ...] } }.
    CREATE TABLE message_bodies (id INTEGER PRIMARY KEY, body TEXT NOT NULL, meta TEXT NOT NULL);

    -- The rowid is the message's id. It holds words only: no text can be read back from it.
    CREATE VIRTUAL TABLE message_words USING fts5 (
      subject, body, labels, content = '', contentless_delete = 1, tokenize = 'unicode61 remove_diacritics 2'
    );
    -- One row. The messages above it are yet to be indexed.
    CREATE TABLE message_words_mark (message_id INTEGER NOT NULL);
    INSERT INTO message_words_mark VALUES (0);

    -- Counts by block turn a position into an id, and back, without a walk through the folder.
    CREATE TABLE message_blocks (
      folder_id INTEGER NOT NULL,
      block INTEGER NOT NULL,
      message_count INTEGER NOT NULL,
      PRIMARY KEY (folder_id, block)
    ) WITHOUT ROWID;

    -- Adding to the counts is left to the code that inserts, which does it once for a batch.
    CREATE TRIGGER message_removed AFTER DELETE ON messages BEGIN
      UPDATE message_folders SET message_count = message_count - 1 WHERE id = old.folder_id;
      UPDATE message_blocks SET message_count = message_count - 1
        WHERE folder_id = old.folder_id AND block = old.id >> 12;
      DELETE FROM message_blocks WHERE folder_id = old.folder_id AND block = old.id >> 12 AND message_count = 0;
      DELETE FROM message_bodies WHERE id = old.id;
      DELETE FROM message_words WHERE rowid = old.id;
    END;

    CREATE TABLE message_read_pointers (
      user_id INTEGER NOT NULL REFERENCES users ON DELETE CASCADE,
      area_tag TEXT NOT NULL,
      message_id INTEGER NOT NULL,
      PRIMARY KEY (user_id, area_tag)
    ) WITHOUT ROWID;

    -- How far each area has been sent to each kind of network.
    CREATE TABLE message_export_marks (
      exporter TEXT NOT NULL,
      area_tag TEXT NOT NULL,
      message_id INTEGER NOT NULL,
      PRIMARY KEY (exporter, area_tag)
    ) WITHOUT ROWID;

    -- Both kinds of key outlive their messages.
    CREATE TABLE message_duplicate_keys (
      area_tag TEXT NOT NULL,
      key TEXT NOT NULL,
      message_id INTEGER NOT NULL,
      seen_at INTEGER NOT NULL,
      PRIMARY KEY (area_tag, key)
    ) WITHOUT ROWID;
    CREATE TABLE message_once_keys (key TEXT PRIMARY KEY, message_id INTEGER NOT NULL) WITHOUT ROWID;

    CREATE TABLE message_drafts (
      id INTEGER PRIMARY KEY AUTOINCREMENT,
      user_id INTEGER NOT NULL REFERENCES users ON DELETE CASCADE,
      area_tag TEXT NOT NULL,
      reply_to_id INTEGER,
      to_name TEXT NOT NULL,
      to_user_id INTEGER,
      to_address TEXT,
      subject TEXT NOT NULL,
      body TEXT NOT NULL,
      saved_at INTEGER NOT NULL
    );
    CREATE INDEX message_drafts_by_user ON message_drafts (user_id);
    `,
    `
    -- The labels now hold pairs of words, so every message is indexed anew.
    INSERT INTO message_words (message_words) VALUES ('delete-all');
    UPDATE message_words_mark SET message_id = 0;
    `,
    `
    -- The network that a message came from, or else the first that it went out on. network_id and
    -- awaited_network_id are ids on that network. The default stands for the rows already there, of the time
    -- when there was one network, and spares rewriting them.
    ALTER TABLE messages ADD COLUMN network TEXT DEFAULT 'ftn';
    ALTER TABLE message_export_marks RENAME COLUMN exporter TO network;

    -- A message's id on each further network that it has gone out on.
    CREATE TABLE message_other_ids (
      message_id INTEGER NOT NULL REFERENCES messages ON DELETE CASCADE,
      network TEXT NOT NULL,
      network_id TEXT NOT NULL,
      PRIMARY KEY (message_id, network)
    ) WITHOUT ROWID;
    CREATE INDEX message_other_ids_by_id ON message_other_ids (network_id);
    `,
  ],
};
