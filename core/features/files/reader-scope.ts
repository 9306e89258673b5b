import type { Clock } from '../../base/runtime/clock.ts';
import type { Log } from '../../base/runtime/log.ts';
import type { Database } from '../../base/storage/database.ts';
import type { Reader } from '../../engine/users/reader.ts';
import { allows, type FileArea, type FileRight } from './areas.ts';
import type { FileConfig } from './file-config.ts';
import { type FileEntry, FileError } from './file-entry.ts';
import { selectEntries } from './rows.ts';

/** What every part of the file base works with. */
export interface FileServices {
  readonly database: Database;
  readonly clock: Clock;
  readonly log: Log;
  readonly config: () => FileConfig;
}

/** What one reader may see. Every entry that reaches them has come through `entries`. */
export class FileScope {
  readonly services: FileServices;
  readonly reader: Reader;

  constructor(services: FileServices, reader: Reader) {
    this.services = services;
    this.reader = reader;
  }

  get database(): Database {
    return this.services.database;
  }

  /** For what is stored under the reader's account. */
  requireUserId(): number {
    const { user } = this.reader;
    if (!user.isAuthenticated()) throw new FileError('access', 'Log in first.');
    return user.userId;
  }

  areas(right: FileRight = 'read'): FileArea[] {
    const { acsSubject } = this.reader;
    return [...this.services.config().areas.values()].filter((area) => allows(area, right, acsSubject));
  }

  area(tag: string, right: FileRight = 'read'): FileArea | undefined {
    const area = this.services.config().areas.get(tag);
    return area && allows(area, right, this.reader.acsSubject) ? area : undefined;
  }

  /** In the order asked, without those that are gone or are not for this reader. */
  async entries(ids: readonly number[], right: FileRight = 'read'): Promise<FileEntry[]> {
    const found = await selectEntries(this.database, ids);
    const open = new Set(
      [...new Set(found.map(({ areaTag }) => areaTag))].filter((tag) => this.area(tag, right)),
    );
    return found.filter(({ areaTag }) => open.has(areaTag));
  }

  /** A file that the reader may not see is refused as one that does not exist. */
  async require(id: number, right: 'read' | 'download'): Promise<FileEntry> {
    const [entry] = await this.entries([id]);
    if (!entry) throw new FileError('missing', 'There is no such file.');
    if (!this.area(entry.areaTag, right))
      throw new FileError('access', 'You may not download from this area.');
    return entry;
  }
}
