export interface FileEntry {
  readonly id: number;
  readonly areaTag: string;
  readonly storageTag: string;
  /** Inside the storage tag's folder, with `/` between its parts. Empty unless the tag is a wildcard. */
  readonly subfolder: string;
  readonly name: string;
  readonly byteSize: number;
  /** Lines end in LF. It may hold ANSI sequences, and no other control characters but tabs. */
  readonly desc: string;
  readonly hasDescLong: boolean;
  readonly tags: readonly string[];
  readonly sha256: string;
  /** Under ENiGMA½'s names: `file_md5`, `file_sha1`, `file_crc32`, `archive_type`, and whatever was imported. */
  readonly meta: Readonly<Record<string, string>>;
  readonly uploadedAt: number;
  /** 0 and the empty string for a file that a scan found. */
  readonly uploaderId: number;
  readonly uploaderName: string;
  readonly downloadCount: number;
  /** The mean of the users' ratings, from 1 to 5. 0 if there are none. */
  readonly rating: number;
  /** Of its release, as far as is known. 0 if it is not. */
  readonly year: number;
}

export interface ArchiveMember {
  /** Printable, and only ever shown: it is never used as a path. */
  readonly name: string;
  readonly byteSize: number;
}

export interface ArchiveListing {
  readonly members: readonly ArchiveMember[];
  /** The archive holds more than is listed. */
  readonly isCut: boolean;
}

export type FileRefusal = 'access' | 'duplicate' | 'invalid' | 'limit' | 'missing';

/** A refusal. Its message is for the caller, and names no path. */
export class FileError extends Error {
  override readonly name = 'FileError';
  readonly reason: FileRefusal;

  constructor(reason: FileRefusal, message: string) {
    super(message);
    this.reason = reason;
  }
}

/** An entry under ENiGMA½'s names, which mods and themes use. */
export type EnigmaFileFields = {
  readonly fileId: number;
  readonly areaTag: string;
  readonly storageTag: string;
  readonly relPath: string | null;
  readonly fileName: string;
  readonly desc: string;
  readonly fileSha256: string;
  /** In ISO 8601. */
  readonly uploadTimestamp: string;
  readonly hashTags: Set<string>;
  readonly userRating: number | null;
  readonly meta: {
    readonly byte_size: number;
    readonly dl_count: number;
    readonly [name: string]: string | number;
  };
};

export function enigmaFieldsOf(entry: FileEntry): EnigmaFileFields {
  const { uploaderId, uploaderName, year } = entry;
  return {
    fileId: entry.id,
    areaTag: entry.areaTag,
    storageTag: entry.storageTag,
    relPath: entry.subfolder || null,
    fileName: entry.name,
    desc: entry.desc,
    fileSha256: entry.sha256,
    uploadTimestamp: new Date(entry.uploadedAt).toISOString(),
    hashTags: new Set(entry.tags),
    userRating: entry.rating || null,
    meta: {
      ...entry.meta,
      byte_size: entry.byteSize,
      dl_count: entry.downloadCount,
      ...(uploaderName ? { upload_by_username: uploaderName, upload_by_user_id: uploaderId } : {}),
      ...(year ? { est_release_year: year } : {}),
    },
  };
}
