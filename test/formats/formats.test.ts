// Each archive here is the data of `fillBoard` as that release wrote it. It never changes: every later release must
// open it. With LIGHTBAR_KEEP_FORMATS set, the last test writes the one for this release, unless it is there.

import { existsSync, readdirSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { brotliCompressSync, brotliDecompressSync } from 'node:zlib';
import { expect, test } from 'vitest';
import { VERSION } from '../../core/base/runtime/version.ts';
import { Database } from '../../core/base/storage/database.ts';
import { Storage } from '../../core/base/storage/storage.ts';
import { backupCodesLeft, spendCode } from '../../core/engine/users/second-factor.ts';
import { sshKeyOf } from '../../core/engine/users/ssh-key.ts';
import { achievements } from '../../core/features/achievements/index.ts';
import { BOARD_SCHEMAS } from '../../core/host/board/board-data.ts';
import { findOwnData } from '../../core/tools/import/own-data.ts';
import { expectSound, storedWords } from '../base/storage/saves.ts';
import { codeFor, SECRET } from '../features/accounts/device.ts';
import { echo, HUB, packet } from '../features/ftn/tosser-system.ts';
import { logInAs, PASSWORD } from '../support/board.ts';
import { lightbar } from '../support/cli.ts';
import { filesOf, ftnConfigOf, mailOf, messagesOf } from '../support/features.ts';
import { writeFiles } from '../support/scratch.ts';
import { reachMatrix } from '../support/shipped-board.ts';
import { asReader, fillBoard, SSH_KEY, startNetworkedBoard } from './filled-board.ts';

const DATA = /^(db\/.*\.sqlite3$|backups\/|mail\/|file_base\/)/;
/** A flow file names its bundles by their whole paths. */
const FLOW_FILE = /\.[icdfh]lo$/;
const ANY_BOARD = '<board>';

const archiveOf = (release) => join(import.meta.dirname, `${release}.json.br`);
const RELEASES = readdirSync(import.meta.dirname).flatMap((name) => /^(.*)\.json\.br$/.exec(name)?.[1] ?? []);

/** Each file's path, and its bytes as Latin-1. */
function dataIn(folder) {
  const paths = readdirSync(folder, { recursive: true }).sort();
  return Object.fromEntries(
    paths
      .filter((path) => DATA.test(path) && statSync(join(folder, path)).isFile())
      .map((path) => [path, readFileSync(join(folder, path), 'latin1')])
      .map(([path, text]) => [path, FLOW_FILE.test(path) ? text.replaceAll(folder, ANY_BOARD) : text]),
  );
}

async function startWith(data) {
  const bytes = Object.entries(data).map(([path, text]) => [path, Buffer.from(text, 'latin1')]);
  const running = await startNetworkedBoard(
    Object.fromEntries(bytes.filter(([path]) => !FLOW_FILE.test(path))),
  );
  for (const path of Object.keys(data).filter((each) => FLOW_FILE.test(each)))
    writeFiles(running.folder, { [path]: data[path].replaceAll(ANY_BOARD, running.folder) });
  return running;
}

async function expectAccounts({ board, clock, folder }) {
  const { users, stats, guard } = board;
  const [cy, { user: bo }] = [
    await users.authenticate('Cy', PASSWORD),
    await users.authenticate('bo', PASSWORD),
  ];
  expect([cy.ok, bo.groups, bo.getProperty('real_name')]).toEqual([true, ['users'], 'Bo Diddle']);
  expect(sshKeyOf(bo).blob.toString('base64')).toBe(SSH_KEY.split(' ')[1]);
  const step = Math.floor(clock.now() / 30_000);
  expect(await spendCode(board, bo, codeFor(SECRET, step))).toBe('spent');
  expect(await spendCode(board, bo, codeFor(SECRET, step + 1))).toBeUndefined();
  expect(await spendCode(board, bo, bo.getProperty('kept_backup_code'))).toBeUndefined();
  expect(backupCodesLeft(bo)).toBe(7);
  expect(await findOwnData(join(folder, 'db'))).toMatchObject({ report: { imported: [{ what: 'users' }] } });

  expect(await board.features.get(achievements).earnedBy(bo.userId)).toMatchObject([
    { tag: 'calls', match: 5, points: 5 },
  ]);
  expect([stats.get('logins_today'), stats.lastLogin.userName, stats.randomRumor()]).toEqual([
    1,
    'Ada',
    'The sysop never sleeps',
  ]);
  expect(guard.listBans()).toMatchObject([
    { target: '192.0.2.0/24', reason: 'spam', endsAt: null },
    { target: '2001:db8::/64', endsAt: expect.any(Number) },
  ]);
  expect(guard.isFromSysopAddress({ source: '127.0.0.1' })).toBe(true);
}

async function expectMessages(board) {
  const [messages, { users }] = [messagesOf(board), board];
  const [ofAda, ofBo] = [
    messages.for(asReader(await users.byId(1))),
    messages.for(asReader(await users.byId(2))),
  ];
  const found = await (await ofAda.search({ text: 'release' })).slice(0, 9);
  expect(found).toMatchObject([{ id: 1, areaTag: 'general', from: 'Ada', subject: 'Hello' }]);
  expect(await ofAda.get(2)).toMatchObject({ toUserId: 1, body: 'For Ada' });
  expect(await ofAda.get(3)).toMatchObject({ replyToId: 1, body: 'Olé' });
  expect((await ofBo.open('general')).firstNew).toBeGreaterThan(0);
  expect(await ofAda.drafts.list()).toMatchObject([{ subject: 'Tea', body: 'Half a thought' }]);
  const again = { areaTag: 'general', from: 'Ada', to: 'All', subject: 'News', body: '.', onceKey: 'news' };
  expect(await messages.post(again)).toEqual({ id: 4, header: undefined });
}

async function expectNetwork(board) {
  const [mail, messages, { users, setup }] = [mailOf(board), messagesOf(board), board];
  // Nothing goes out twice, and what came in before is known again.
  writeFiles(ftnConfigOf(setup).paths.secInbound, { '00000003.pkt': packet([echo('Inward')]) });
  await mail.tosser.toss(undefined, 0);
  expect(await mail.scan()).toMatchObject({ echomail: 0, netmail: 0 });
  const { list } = await messages.for(asReader(await users.byId(1))).open('echo');
  expect(await list.slice(0, 9)).toMatchObject([{ subject: 'Outward' }, { subject: 'Inward' }]);
  expect(await mail.tosser.status()).toMatchObject({
    unexported: [],
    inbound: [],
    links: [
      { address: HUB, files: [{ problem: null }, { problem: null }], lastSession: { reason: 'No answer' } },
    ],
    rejected: [{ reason: expect.stringContaining('password') }],
  });
}

async function expectFiles(board) {
  const [files, { users }] = [filesOf(board), board];
  const ada = await users.byId(1);
  const view = files.for(asReader(ada));
  const notes = { name: 'notes.txt', byteSize: 3, desc: 'Some notes', tags: ['text'], rating: 4 };
  expect([await view.queue.list(), await view.ids({ terms: 'notes' })]).toMatchObject([[notes], [1]]);
  expect(view.filters.all()).toContainEqual(expect.objectContaining({ name: 'Texts', tags: 'text' }));
  const { downloads } = await files.resolveToken(ada.getProperty('kept_token'), {
    isSecure: true,
    isLocal: true,
  });
  expect(readFileSync(downloads[0].path, 'utf8')).toBe('Hi.');
}

async function expectModsData(running) {
  const caller = await reachMatrix(running);
  await caller.press(`l${logInAs('Ada')}`);
  await caller.sees('You have an unfinished message');
  await caller.press('{enter}');
  for (const [keys, wanted] of [
    ['o', /Ada +Brevity/],
    ['v', /Tea\?.*√ Yes +1/s],
    ['b', /Ada +Well met/],
    ['cb', /Lantern.*Ada \(You!\)/s],
  ]) {
    await caller.sees('Welcome, Ada');
    await caller.press(keys);
    await caller.sees(wanted);
    await caller.press('{esc}');
  }
}

async function expectWhole(data) {
  const running = await startWith(data);
  const { board, errors } = running;
  await expectAccounts(running);
  await expectMessages(board);
  await expectNetwork(board);
  await expectFiles(board);
  await expectModsData(running);
  expect(board.scheduler.event('closePolls')).toMatchObject({ paused: true, runs: 1 });
  expect(await board.scheduler.history('closePolls')).toMatchObject([{ result: 'ok' }]);
  await board.stop();
  expect(errors()).toEqual([]);
  await expectSound(board.setup.config.paths.db);
  return board.setup.config.paths;
}

test('the first release is kept', () => expect(RELEASES).toContain('0.1.0'));

test.for(RELEASES)(
  'what %s stored opens whole, and its backup undoes an upgrade',
  { timeout: 60_000 },
  async (release) => {
    const paths = await expectWhole(JSON.parse(brotliDecompressSync(readFileSync(archiveOf(release)))));

    // The way back from a newer release, which brought a part with tables of its own and changed no others.
    const path = join(paths.db, 'lightbar.sqlite3');
    const database = await Database.open(path);
    await database.exec("INSERT INTO schema_versions VALUES ('weather', 1)").finally(() => database.close());
    const state = () => [readdirSync(paths.db), readFileSync(path, 'base64')];
    const before = state();
    expect(await lightbar(['start', '--board', paths.board])).toMatchObject({
      code: 1,
      err: expect.stringContaining(`${path} was written by a newer release ("weather" is at version 1`),
    });
    expect(state()).toEqual(before);
    expect((await lightbar(['restore', '--board', paths.board])).out).toMatch(/^Restored .*5 databases/);
    await (await Storage.open(paths, BOARD_SCHEMAS)).close();
    expect([await storedWords(paths.db, 'account'), await storedWords(paths.db, 'oneliner')]).toEqual([
      expect.arrayContaining(['Ada', 'Bo', 'Cy']),
      ['Brevity'],
    ]);
  },
);

test('what this release stores opens whole', { timeout: 60_000 }, async () => {
  const data = dataIn(await fillBoard());
  await expectWhole(data);
  if (process.env.LIGHTBAR_KEEP_FORMATS && !existsSync(archiveOf(VERSION)))
    writeFileSync(archiveOf(VERSION), brotliCompressSync(JSON.stringify(data)));
});
