import { randomUUID } from 'node:crypto';
import { readdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { packBundle } from '../../../core/features/ftn/packet/bundle.ts';
import { loadSetup } from '../../../core/host/board/setup.ts';
import { startBoard, stillMenu, writeBoard } from '../../support/board.ts';
import { filesOf } from '../../support/features.ts';

export const FILE_BASE = {
  storageTags: { games: 'games', staff: 'staff', shelf: 'shelf/*' },
  areas: {
    games: { name: 'Games', storageTags: ['games'], hashTags: 'DOS', acs: { write: 'GM[users]' } },
    staff: { name: 'Staff', storageTags: ['staff'], acs: { read: 'GM[sysops]' } },
    shelf: { name: 'A shelf', storageTags: 'shelf', acs: { download: 'UP1' } },
  },
};

export const writeFileBoard = ({ fileBase = FILE_BASE, ...rest } = {}) =>
  writeBoard({
    menus: { first: stillMenu('first') },
    art: { first: 'Hello' },
    config: { fileBase },
    ...rest,
  });

export const zipOf = (members) =>
  packBundle(
    Object.entries(members).map(([name, bytes]) => ({ name, bytes: Buffer.from(bytes) })),
    Date.UTC(1995, 5),
  );

export const namesIn = async (list) => (await (await list).slice(0, 1000)).map(({ name }) => name);

/** A running board with file areas, as its sysop and a plain user see it. */
export async function openFiles(description) {
  const running = await startBoard(
    typeof description === 'string' ? description : writeFileBoard(description),
  );
  const { board, folder } = running;
  const files = filesOf(board);
  const viewOf = async (name) => {
    const user = (await board.users.byName(name)) ?? (await running.addUser(name));
    const acsSubject = { user, authFactor: 1, isSecure: true, isLocal: true };
    return Object.assign(files.for({ user, acsSubject, id: `call of ${name}` }), { user });
  };
  const stage = async (name, content = randomUUID()) => {
    const staging = await files.stage();
    writeFileSync(join(staging.folder, name), content);
    return { staging, staged: await staging.inspect(name) };
  };
  const upload = async (view, name, { area = 'games', content, ...details } = {}) => {
    const { staging, staged } = await stage('sent', content);
    return view.accept(area, staged, { name, ...details }).finally(staging.discard);
  };
  const reconfigure = (fileBase) => {
    writeFileSync(join(folder, 'config/config.hjson'), JSON.stringify({ fileBase }));
    return board.replaceSetup(loadSetup(folder, {}).value);
  };
  const onDisk = (path = 'file_base/games') => readdirSync(join(folder, path)).sort();
  const [sysop, ada] = [await viewOf('Olga'), await viewOf('Ada')];
  return { ...running, files, sysop, ada, viewOf, stage, upload, reconfigure, onDisk };
}
