// Files for a board in memory, which must leave the real board's folders alone.
import { writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { UNRESTRICTED } from '../../base/acs/clearance.ts';
import type { BoardConfig } from '../../engine/config/board-config.ts';
import { BOARD_READER } from '../../engine/users/reader.ts';
import type { User } from '../../engine/users/user.ts';
import { type FileArea, type StorageLocation, unknownFileAreaText } from './areas.ts';
import type { FileBase } from './file-base.ts';
import { fileConfigOf, setFileConfig } from './file-config.ts';
import { type FileEntry, FileError } from './file-entry.ts';
import type { UploadDetails } from './reader-view.ts';

/** Has every storage tag of this config lie in `root`, which is made when the first file goes there. */
export function storeFilesIn(root: string, config: BoardConfig): void {
  const real = fileConfigOf(config);
  const moved = (location: StorageLocation): StorageLocation => ({
    ...location,
    folder: join(root, Buffer.from(location.tag).toString('hex')),
  });
  const movedArea = ({ storage: [first, ...rest], ...area }: FileArea): FileArea => ({
    ...area,
    storage: [moved(first), ...rest.map(moved)],
  });
  setFileConfig(config, {
    ...real,
    storage: new Map([...real.storage].map(([tag, location]) => [tag, moved(location)])),
    areas: new Map([...real.areas].map(([tag, area]) => [tag, movedArea(area)])),
  });
}

/** As an upload by `user`, whatever their rights. */
export async function addFile(
  base: FileBase,
  areaTag: string,
  contents: string | Uint8Array,
  details: UploadDetails,
  user?: User,
): Promise<FileEntry> {
  const { areas } = base.config;
  if (!areas.has(areaTag)) throw new FileError('missing', unknownFileAreaText(areas, String(areaTag)));
  const staging = await base.stage();
  try {
    await writeFile(join(staging.folder, 'file'), contents);
    const view = base.for(user ? { user, acsSubject: UNRESTRICTED } : BOARD_READER);
    return await view.accept(areaTag, await staging.inspect('file'), details);
  } finally {
    await staging.discard();
  }
}
