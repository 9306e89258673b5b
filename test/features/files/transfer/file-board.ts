import { existsSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { buffer } from 'node:stream/consumers';
import Hjson from 'hjson';
import { expect } from 'vitest';
import { ZipFile } from 'yazl';
import { UNRESTRICTED } from '../../../../core/base/acs/clearance.ts';
import { QUIET_MS } from '../../../../core/features/files/screens/transfer-screens.ts';
import { CHECKOUT, copyShippedBoard, logInAs, loginMenu, startBoard } from '../../../support/board.ts';
import { eventually } from '../../../support/caller.ts';
import { filesOf } from '../../../support/features.ts';
import { callWithZmodem } from './terminal.ts';

const shipped = (file) => Hjson.parse(readFileSync(join(CHECKOUT, 'config', file), 'utf8'));
const area = (name, tag, acs) => ({ name, desc: `All about ${tag}`, storageTags: [tag], acs });

export function zipOf(files) {
  const zip = new ZipFile();
  for (const [name, content] of Object.entries(files)) zip.addBuffer(Buffer.from(content), name);
  zip.end();
  return buffer(zip.outputStream);
}

/** The shipped board, where a login leads straight to the file menu. Ada has an account. */
export async function startFileBoard({
  ssh = false,
  web = false,
  uploads = {},
  settings = {},
  entries = {},
} = {}) {
  const menus = shipped('menu.hjson');
  Object.assign(menus.menus, { fileLogin: loginMenu('files') }, entries);
  const listen = (enabled, firstMenu) => ({ enabled, address: '127.0.0.1', port: 0, firstMenu });
  const config = {
    ...shipped('config.hjson'),
    general: { boardName: 'Test Board', achievementFile: 'none.hjson' },
    loginServers: {
      telnet: listen(true, 'fileLogin'),
      ssh: listen(ssh, 'files'),
      webSocket: { ws: { enabled: web, address: '127.0.0.1', port: 0 } },
    },
    fileBase: {
      uploads,
      storageTags: { games: 'games', museum: 'museum', vault: 'vault' },
      areas: {
        games: area('Games', 'games', { write: 'GM[users]' }),
        museum: area('Museum', 'museum', { download: 'GM[curators]' }),
        vault: area('Vault', 'vault', { read: 'GM[curators]' }),
      },
    },
    ...settings,
  };
  const files = { 'config/config.hjson': JSON.stringify(config), 'config/menu.hjson': JSON.stringify(menus) };
  const running = await startBoard(copyShippedBoard(files));
  const { board, clock, folder } = running;
  const sysop = await running.addUser('Grace');
  await running.addUser('Ada');
  const view = filesOf(board).for({ user: sysop, acsSubject: UNRESTRICTED });
  const probe = await filesOf(board).stage();
  await probe.discard();
  const namesIn = (path) => (existsSync(path) ? readdirSync(path) : []);

  return {
    ...running,
    view,
    stored: () => namesIn(join(folder, 'file_base/games')).sort(),
    staged: () => namesIn(join(probe.folder, '..')),

    async addFile(name, content, { areaTag = 'games', ...details } = {}) {
      const staging = await filesOf(board).stage();
      writeFileSync(join(staging.folder, name), content);
      const entry = await view.accept(areaTag, await staging.inspect(name), details);
      await staging.discard();
      return entry;
    },

    async enter({ overSsh = false, caller: given } = {}) {
      const caller = given ?? (await callWithZmodem(running, { sshUser: overSsh ? 'Ada' : undefined }));
      if (!overSsh) {
        await caller.sees('Password');
        await caller.press(logInAs('Ada'));
      }
      await caller.sees('Browse by area');
      return caller;
    },

    /** Lets the pause after a transfer pass. */
    lineReturns: () =>
      eventually(async () => {
        const isLent = () => board.nodes.all().some(({ line }) => line.isLent);
        if (isLent()) await clock.advance(QUIET_MS);
        expect(isLent()).toBe(false);
      }),
  };
}

/** Presses each step's keys, and waits for its text. */
export async function walk(caller, ...steps) {
  for (const [keys, wanted] of steps) {
    await caller.press(keys);
    await caller.sees(wanted);
  }
}
