import { moment } from '../../../base/runtime/moment.ts';
import { escapeBars } from '../../../base/text/markup.ts';
import { verbatim } from '../../../base/text/styled.ts';
import type { Values } from '../../../engine/api.ts';
import type { FileEntry } from '../file-entry.ts';
import { MAX_RATING } from '../reader-view.ts';
import type { FileScreen } from './file-screen.ts';

const UNKNOWN = 'N/A';
const ARCHIVE_NAMES: Readonly<Record<string, string>> = { 'application/zip': 'ZIP archive' };

/** What a format string can show of a file, under ENiGMA½'s names. */
export function entryFields(screen: FileScreen, entry: FileEntry): Values {
  const setting = (name: string, customary: string): string => String(screen.setting(name) ?? customary);
  const known = (value: unknown): unknown => (value ? verbatim(value) : UNKNOWN);
  const { meta, tags } = entry;
  const area = screen.files.area(entry.areaTag);
  const stars = Math.round(entry.rating);
  return {
    text: verbatim(entry.name),
    fileId: entry.id,
    fileName: verbatim(entry.name),
    byteSize: entry.byteSize,
    areaTag: entry.areaTag,
    areaName: area?.name ?? UNKNOWN,
    areaDesc: area?.desc ?? UNKNOWN,
    storageTag: entry.storageTag,
    desc: verbatim(entry.desc),
    // The separator may hold colours, so the tags' own bars are doubled instead.
    hashTags: tags.map(escapeBars).join(setting('hashTagsSep', ', ')) || '(none)',
    uploadTimestamp: moment(entry.uploadedAt).format(
      setting('uploadTimestampFormat', screen.getDateFormat()),
    ),
    uploadByUsername: known(entry.uploaderName),
    uploadByUserName: known(entry.uploaderName),
    uploadByUserId: entry.uploaderId || UNKNOWN,
    estReleaseYear: entry.year || UNKNOWN,
    dlCount: entry.downloadCount,
    userRating: stars,
    userRatingString:
      setting('userRatingTicked', '*').repeat(stars) +
      setting('userRatingUnticked', '').repeat(MAX_RATING - stars),
    fileSha256: known(entry.sha256),
    fileSha1: known(meta.file_sha1),
    fileMd5: known(meta.file_md5),
    fileCrc32: known(meta.file_crc32),
    archiveType: known(meta.archive_type),
    archiveTypeDesc: known(ARCHIVE_NAMES[meta.archive_type ?? ''] ?? meta.archive_type),
  };
}
