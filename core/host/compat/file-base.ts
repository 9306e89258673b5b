// file_entry.js, file_base_area.js and file_base_filter.js

import { UNRESTRICTED } from '../../base/acs/clearance.ts';
import type { Callback } from '../../base/runtime/callbacks.ts';
import { type Client, visitOf } from '../../engine/menus/client.ts';
import { User } from '../../engine/users/user.ts';
import { UserProperty } from '../../engine/users/user-property.ts';
import type { FileArea } from '../../features/files/areas.ts';
import { enigmaFieldsOf } from '../../features/files/file-entry.ts';
import { files } from '../../features/files/index.ts';
import { FILE_ORDERS, FILE_SORTS, type FileQuery } from '../../features/files/query.ts';
import type { FileView } from '../../features/files/reader-view.ts';
import { pathOf } from '../../features/files/rows.ts';
import type { CompatHost } from './adapter.ts';
import { type Adapter, callBack } from './adapter.ts';

interface AreaOptions {
  readonly skipAcsCheck?: boolean;
  readonly writeAcs?: boolean;
}

/** For what `board.files` does not offer: every id at once, and the mark of the new scan. */
const trustedView = ({ features }: CompatHost, user: User = User.anonymous()): FileView =>
  features.get(files).base.for({ user, acsSubject: UNRESTRICTED });

export const fileEntryAdapter: Adapter = ({ services, mod: { log } }) =>
  class FileEntry {
    fileId = 0;
    areaTag = '';
    meta: object = { dl_count: 0 };
    hashTags = new Set<string>();

    constructor(fields: object = {}) {
      Object.assign(this, fields);
    }

    static findFiles(filter: (FileQuery & { limit?: number }) | undefined, cb: Callback<number[]>): void {
      const find = async (): Promise<number[]> =>
        (await trustedView(services).ids(filter ?? {})).slice(0, filter?.limit);
      callBack(find(), cb, log);
    }

    load(fileId: number, cb: Callback): void {
      const load = async (): Promise<void> => {
        const access = services.features.get(files).accessFor(undefined);
        const entry = await access.get(Number(fileId) || 0);
        if (!entry) throw new Error('There is no such file');
        const descLong = entry.hasDescLong ? await access.descLong(entry.id) : null;
        Object.assign(this, enigmaFieldsOf(entry), {
          descLong,
          filePath: pathOf(services.features.get(files).base.config, entry),
        });
      };
      callBack(load(), cb, log);
    }
  };

function areaOf({ tag, name, desc, acs, storage, tags }: FileArea): object {
  const storageTags = storage.map((location) => location.tag);
  return { areaTag: tag, name, desc, acs: { ...acs }, storageTags, hashTags: new Set(tags) };
}

export const fileAreaAdapter: Adapter = ({ services }) => {
  function available(
    client: Client | null | undefined,
    { skipAcsCheck, writeAcs }: AreaOptions = {},
  ): FileArea[] {
    const { base, accessFor } = services.features.get(files);
    const access = accessFor(client && !skipAcsCheck ? visitOf(client).session : undefined);
    return access.areas(writeAcs ? 'write' : 'read').flatMap(({ tag }) => base.config.areas.get(tag) ?? []);
  }

  return {
    getSortedAvailableFileAreas: (client: Client | null, options?: AreaOptions): object[] =>
      available(client, options).map(areaOf),
    getAvailableFileAreas: (client: Client | null, options?: AreaOptions): object =>
      Object.fromEntries(available(client, options).map((area) => [area.tag, areaOf(area)])),
    getAvailableFileAreaTags: (client: Client | null, options?: AreaOptions): string[] =>
      available(client, options).map(({ tag }) => tag),
    getFileAreaByTag(tag: string): object | undefined {
      const area = services.features.get(files).base.config.areas.get(tag);
      return area && areaOf(area);
    },
  };
};

export const fileFilterAdapter: Adapter = ({ services, mod: { log } }) => ({
  OrderByValues: [...FILE_ORDERS],
  SortByValues: [...FILE_SORTS],
  getFileBaseLastViewedFileIdByUser: (user: User): number => trustedView(services, user).lastSeenId,
  setFileBaseLastViewedFileIdForUser(
    user: User,
    fileId: number,
    allowOlder?: boolean | Callback,
    cb?: Callback,
  ): void {
    const saving =
      allowOlder === true
        ? user.persistProperty(UserProperty.FileBaseLastViewedId, fileId)
        : trustedView(services, user).markSeen(Number(fileId));
    callBack(saving, typeof allowOlder === 'function' ? allowOlder : cb, log);
  },
});
