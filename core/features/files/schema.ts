import type { Schema } from '../../base/storage/migrations.ts';

/** Refers to the `users` schema. Each `_at` is in milliseconds since the epoch. */
export const filesSchema: Schema = {
  name: 'files',
  migrations: [
    `
    -- AUTOINCREMENT, so that a queue, a token or a new-scan mark never comes to mean another file.
    CREATE TABLE files (
      id INTEGER PRIMARY KEY AUTOINCREMENT,
      area_tag TEXT NOT NULL,
      storage_tag TEXT NOT NULL,
      subfolder TEXT NOT NULL,
      name TEXT NOT NULL,
      byte_size INTEGER NOT NULL,
      -- The file's own time when it was last read. NULL if that is not known.
      modified_at INTEGER,
      uploaded_at INTEGER NOT NULL,
      uploader_id INTEGER NOT NULL,
      uploader_name TEXT NOT NULL,
      download_count INTEGER NOT NULL DEFAULT 0,
      rating REAL NOT NULL DEFAULT 0,
      year INTEGER NOT NULL
    );
    CREATE INDEX files_by_area ON files (area_tag);
    -- One for each order. Each holds the area, so a page is found without reading the rows before it.
    CREATE INDEX files_by_name ON files (name COLLATE NOCASE, id, area_tag);
    CREATE INDEX files_by_byte_size ON files (byte_size, id, area_tag);
    CREATE INDEX files_by_uploaded_at ON files (uploaded_at, id, area_tag);
    CREATE INDEX files_by_uploader_name ON files (uploader_name COLLATE NOCASE, id, area_tag);
    CREATE INDEX files_by_download_count ON files (download_count, id, area_tag);
    CREATE INDEX files_by_rating ON files (rating, id, area_tag);
    CREATE INDEX files_by_year ON files (year, id, area_tag);

    -- tags is a JSON list, and meta a JSON object of texts. listing is an ArchiveListing as JSON, or NULL.
    CREATE TABLE file_details (
      id INTEGER PRIMARY KEY REFERENCES files ON DELETE CASCADE,
      sha256 TEXT NOT NULL,
      tags TEXT NOT NULL,
      meta TEXT NOT NULL,
      description TEXT NOT NULL,
      long_description TEXT,
      listing TEXT
    );
    CREATE INDEX file_details_by_sha256 ON file_details (sha256);

    -- The rowid is the file's id. labels stand for its area and its tags.
    CREATE VIRTUAL TABLE file_words USING fts5 (
      words, labels, content = '', contentless_delete = 1, tokenize = 'unicode61 remove_diacritics 2'
    );

    CREATE TABLE file_totals (
      area_tag TEXT PRIMARY KEY,
      file_count INTEGER NOT NULL,
      byte_count INTEGER NOT NULL
    ) WITHOUT ROWID;
    CREATE TRIGGER file_added AFTER INSERT ON files BEGIN
      INSERT INTO file_totals VALUES (new.area_tag, 1, new.byte_size)
        ON CONFLICT DO UPDATE SET file_count = file_count + 1, byte_count = byte_count + new.byte_size;
    END;
    CREATE TRIGGER file_resized AFTER UPDATE OF byte_size ON files BEGIN
      UPDATE file_totals SET byte_count = byte_count + new.byte_size - old.byte_size
        WHERE area_tag = new.area_tag;
    END;
    CREATE TRIGGER file_removed AFTER DELETE ON files BEGIN
      UPDATE file_totals SET file_count = file_count - 1, byte_count = byte_count - old.byte_size
        WHERE area_tag = old.area_tag;
      DELETE FROM file_words WHERE rowid = old.id;
    END;

    CREATE TABLE file_ratings (
      file_id INTEGER NOT NULL REFERENCES files ON DELETE CASCADE,
      user_id INTEGER NOT NULL REFERENCES users ON DELETE CASCADE,
      rating INTEGER NOT NULL,
      PRIMARY KEY (file_id, user_id)
    ) WITHOUT ROWID;
    CREATE TRIGGER file_rated AFTER INSERT ON file_ratings BEGIN
      UPDATE files SET rating = (SELECT avg(r.rating) FROM file_ratings r WHERE file_id = new.file_id)
        WHERE id = new.file_id;
    END;
    CREATE TRIGGER file_unrated AFTER DELETE ON file_ratings BEGIN
      UPDATE files SET rating = (SELECT coalesce(avg(r.rating), 0) FROM file_ratings r WHERE file_id = old.file_id)
        WHERE id = old.file_id;
    END;

    -- The id keeps the order of queueing.
    CREATE TABLE file_queue (
      id INTEGER PRIMARY KEY,
      user_id INTEGER NOT NULL REFERENCES users ON DELETE CASCADE,
      file_id INTEGER NOT NULL REFERENCES files ON DELETE CASCADE,
      UNIQUE (user_id, file_id)
    );
    CREATE INDEX file_queue_by_file ON file_queue (file_id);

    -- Only a token's hash is kept, so a copy of the database opens no link. file_ids and call are JSON.
    CREATE TABLE file_tokens (
      id INTEGER PRIMARY KEY,
      hash TEXT NOT NULL UNIQUE,
      user_id INTEGER NOT NULL REFERENCES users ON DELETE CASCADE,
      file_ids TEXT NOT NULL,
      call TEXT NOT NULL,
      expires_at INTEGER NOT NULL
    );
    CREATE INDEX file_tokens_by_user ON file_tokens (user_id);

    -- Uploads on their way into an area. A row is written before the file, and goes as the entry comes.
    CREATE TABLE file_arrivals (
      path TEXT PRIMARY KEY,
      storage_tag TEXT NOT NULL,
      name TEXT NOT NULL
    ) WITHOUT ROWID;
    `,
  ],
};
