import { existsSync, renameSync, rmSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test, vi } from 'vitest';
import { SystemStat } from '../../../core/engine/stats/system-stat.ts';
import { FILE_REQUESTS } from '../../../core/features/files/commands/requests.ts';
import { scanArea } from '../../../core/features/files/scan.ts';
import { reach } from '../../../core/tools/cli/board-link.ts';
import { lightbar } from '../../support/cli.ts';
import { withControlSocket } from '../../support/control.ts';
import { writeFiles } from '../../support/scratch.ts';
import { FILE_BASE, namesIn, openFiles, writeFileBoard, zipOf } from './rig.ts';

const inBase = (files) =>
  Object.fromEntries(Object.entries(files).map(([path, each]) => [`file_base/${path}`, each]));
const scan = ({ files }, tag, options) => scanArea(files.services, files.config.areas.get(tag), options);

test('a scan adds what is new, follows what changed or moved, and says what it passed over', async () => {
  const running = await openFiles({
    files: inBase({
      'games/a.zip': await zipOf({ 'FILE_ID.DIZ': 'From the archive' }),
      'games/B.TXT': 'b',
      'games/copy.txt': 'b',
      'games/long name.txt': 'c',
      'games/empty': '',
      'games/.hidden': 'h',
      'games/deeper/d.txt': 'd',
      'games/FILES.BBS': 'A.ZIP  Not this\r\nb.txt  First line (1993)\r\n       | and second\r\n',
      'games/descript.ion': '"long name.txt" Quoted\x04junk',
    }),
  });
  const { ada, folder } = running;
  const at = (name) => join(folder, 'file_base/games', name);
  symlinkSync('nowhere', at('link'));
  const steps = [];
  const first = await scan(running, 'games', { tags: 'old', onProgress: (...step) => steps.push(step) });
  expect(steps.at(-1)).toEqual([6, 6]);
  expect(first.skipped.map(({ why }) => why)).toEqual([
    'it is a copy of B.TXT (1)',
    'it is empty',
    'it cannot be read (ENOENT)',
  ]);
  expect(await (await ada.list({ order: 'ascending' })).slice(0, 9)).toMatchObject([
    { desc: 'First line (1993)\nand second', year: 1993, tags: ['dos', 'old'] },
    { desc: 'From the archive' },
    { desc: 'Quoted' },
  ]);

  await ada.rate(3, 4);
  renameSync(at('long name.txt'), at('short.txt'));
  writeFiles(folder, inBase({ 'games/a.zip': await zipOf({ 'FILE_ID.DIZ': 'Version two' }) }));
  for (const name of ['B.TXT', 'copy.txt']) rmSync(at(name));
  expect(await scan(running, 'games')).toMatchObject({ added: 0, updated: 2, missing: 1 });
  expect(await ada.get(3)).toMatchObject({ name: 'short.txt', rating: 4, desc: 'Quoted' });
  expect([await ada.ids({ terms: 'version' }), await ada.ids({ terms: 'archive' })]).toEqual([[2], []]);
  expect(await scan(running, 'games')).toMatchObject({ updated: 0, unchanged: 2 });
});

test('a wildcard tag takes in folders, but not ignored ones, links or those of other tags', async () => {
  const running = await openFiles({
    fileBase: { ...FILE_BASE, storageTags: { ...FILE_BASE.storageTags, staff: 'shelf/staff' } },
    files: inBase({
      'shelf/.enigmaignore': '*.tmp\ndrafts/',
      'shelf/1994/.enigmaignore': '!keep.tmp',
      'shelf/1994/keep.tmp': '1',
      'shelf/1994/may/a.txt': '2',
      'shelf/a.txt': '3',
      'shelf/b.tmp': '4',
      'shelf/drafts/c.txt': '5',
      'shelf/staff/secret.txt': '6',
    }),
  });
  symlinkSync('..', join(running.folder, 'file_base/shelf/1994/up'));
  await scan(running, 'shelf');
  const entries = await (await running.ada.list({ order: 'ascending' })).slice(0, 9);
  expect(entries.map(({ subfolder, name }) => `${subfolder}/${name}`)).toEqual([
    '/a.txt',
    '1994/keep.tmp',
    '1994/may/a.txt',
  ]);
});

test('a scan leaves an upload alone, even one that is over before the file has been read', async () => {
  const running = await openFiles({ files: inBase({ 'games/a.zip': 'the first half' }) });
  const database = running.board.storage.board;
  await database.run("INSERT INTO file_arrivals VALUES (?, 'games', 'a.zip')", [
    join(running.folder, 'file_base/games/a.zip'),
  ]);
  const transaction = database.transaction.bind(database);
  vi.spyOn(database, 'transaction').mockImplementationOnce(async (work) => {
    await database.run('DELETE FROM file_arrivals');
    return transaction(work);
  });
  expect(await scan(running, 'games')).toMatchObject({
    added: 0,
    skipped: [{ why: 'it is being uploaded' }],
  });
});

test('the commands scan, list and remove', { timeout: 60_000 }, async () => {
  const folder = writeFileBoard({
    files: inBase({ 'games/a.txt': 'a', 'games/b.txt': 'bb', 'games/c.txt': 'ccc' }),
  });
  const files = (...args) => lightbar(['files', ...args, '--board', folder]);
  const json = async (...args) => JSON.parse((await files(...args, '--json')).out);
  expect((await files('scan')).out).toContain('games: 3 added, 0 updated, 0 unchanged, 0 skipped');
  expect(await files('scan', 'gmes')).toMatchObject({
    code: 1,
    err: expect.stringContaining('Did you mean'),
  });
  expect(await json('list')).toContainEqual({ area: 'games', name: 'Games', files: 3, bytes: 6 });
  expect(await json('list', 'games', '--search', 'b.*')).toMatchObject([{ id: 2, name: 'b.txt', bytes: 2 }]);
  expect(await files('remove', '1', '9')).toMatchObject({
    code: 1,
    err: expect.stringContaining('Nothing was removed'),
  });

  // From here on, beside a running board.
  const { ada, onDisk, board } = await withControlSocket(await openFiles(folder));
  expect(await json('remove', '1', '--delete')).toMatchObject([{ name: 'a.txt', deleted: true }]);
  renameSync(join(folder, 'file_base/games'), join(folder, 'away'));
  expect((await files('remove', '--missing', 'games')).err).toContain('may not be mounted');
  renameSync(join(folder, 'away'), join(folder, 'file_base/games'));
  rmSync(join(folder, 'file_base/games/b.txt'));
  expect((await files('remove', '--missing', 'games')).out).toBe('Unlisted b.txt (2) of games.\n');
  expect([await namesIn(ada.list()), onDisk()]).toEqual([['c.txt'], ['c.txt']]);
  expect(JSON.parse(board.stats.get(SystemStat.FileBaseAreaStats)).totalFiles).toBe(1);
  expect(await board.scheduler.history()).toEqual([]);
  expect(existsSync(join(folder, 'file_base/staff'))).toBe(false);
});

test('a mistake closes its own area, and check names the line', { timeout: 60_000 }, async () => {
  const folder = writeFileBoard();
  const lines = [
    '{ fileBase: {',
    '  storageTags: { games: "games", odd: "a/*/b" }',
    '  areas: {',
    '    good: { storageTags: ["games"] }',
    '    slip: { storageTags: ["gmes"] }',
    '    kind: { storageTags: ["games"], acs: "ID1" }',
    '    odd: { storageTags: ["odd"] }',
    '    syntax: { storageTags: ["games"], acs: { read: "GM[" } }',
    '    misspelt: { storageTags: ["games"], acs: { raed: "ID1" } }',
    '} } }',
  ];
  writeFiles(folder, { 'config/config.hjson': lines.join('\n') });
  const { code, out, err } = await lightbar(['check', '--board', folder]);
  expect(code).toBe(1);
  for (const expected of [
    /hjson:2\b.*does not name a folder/,
    /hjson:5\b.*"gmes".*games/,
    /hjson:6\b.*kind\.acs/,
    /hjson:8\b.*cannot be read/,
    /hjson:9\b.*raed/,
  ])
    expect(out + err).toMatch(expected);
  expect((await openFiles(folder)).ada.areas().map(({ tag }) => tag)).toEqual(['good']);
});

test('two scans at once take turns', async () => {
  const files = inBase(Object.fromEntries([...'abcdefgh'].map((name) => [`games/${name}.txt`, name])));
  const { folder } = await withControlSocket(await openFiles({ files }));
  const ask = () => reach({ board: folder }).ask(FILE_REQUESTS.scanFileArea, { areaTag: 'games' });
  const reports = await Promise.all([ask(), ask()]);
  expect(reports.toSorted((a, b) => b.added - a.added)).toMatchObject([
    { added: 8, updated: 0 },
    { added: 0, updated: 0, unchanged: 8 },
  ]);
});
