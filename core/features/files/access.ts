// What `board.files` offers. All of it has to keep working in every release.
import type { FileRight } from './areas.ts';
import type { ArchiveListing, FileEntry } from './file-entry.ts';
import type { FileList } from './lists.ts';
import type { FileQuery } from './query.ts';
import type { AreaTotals } from './reader-view.ts';

export interface FileAreaInfo {
  readonly tag: string;
  readonly name: string;
  readonly desc: string;
}

/** What a caller may not read is, to them, not there. The board has every area. Refusals are `FileError`s. */
export interface FileAccess {
  /** Those in which the caller has this right, which is `read` unless given. They are in the order shown. */
  areas(right?: FileRight): FileAreaInfo[];
  area(areaTag: string, right?: FileRight): FileAreaInfo | undefined;
  /** By area tag. */
  totals(): Promise<Map<string, AreaTotals>>;

  /** An area or a search, newest first unless the query says otherwise. A search keeps its newest 2,000 matches. */
  list(query?: FileQuery): Promise<FileList>;
  /** In the order given. */
  listOf(ids: readonly number[]): Promise<FileList>;
  get(id: number): Promise<FileEntry | undefined>;
  /** The NFO or README; empty without one. */
  descLong(id: number): Promise<string>;
  /** What a ZIP archive holds; undefined for any other file. */
  listing(id: number): Promise<ArchiveListing | undefined>;
  /** Where the file lies on disk. It takes the right to download, and counts as no download. */
  pathOf(id: number): Promise<string>;

  /** From 1 to 5. It replaces the caller's earlier rating. */
  rate(id: number, rating: number): Promise<void>;
}

declare module '../../engine/session/board-access.ts' {
  interface BoardAccess {
    readonly files: FileAccess;
  }
}
