import { expect, test } from 'vitest';
import { LOGIN_ART, logInAs, loginMenu } from '../../support/board.ts';
import { eventually } from '../../support/caller.ts';
import { classicMod } from '../../support/mods.ts';
import { ADA_AND_BO, runImport, WHEN, writeOldBoard } from '../../tools/import/old-board.ts';
import { FILE_BASE, namesIn, openFiles, zipOf } from './rig.ts';

test('a mod lists areas, finds files, loads one and moves the mark', async () => {
  const body = `async mciReady() {
    const cb = (start) => new Promise((resolve, reject) => start((err, value) => (err ? reject(err) : resolve(value))));
    const [FileEntry, areas, Filters] = [core('file_entry'), core('file_base_area'), core('file_base_filter')];
    const { client } = this;
    const areaTag = areas.getAvailableFileAreaTags(client);
    const find = (filter) => cb((done) => FileEntry.findFiles(filter, done));
    const entry = new FileEntry();
    await cb((done) => entry.load(1, done));
    const marks = [];
    for (const args of [[3], [2], [2, true]]) {
      await cb((done) => Filters.setFileBaseLastViewedFileIdForUser(client.user, ...args, done));
      marks.push(Filters.getFileBaseLastViewedFileIdByUser(client.user));
    }
    client.log.info({
      areaTag,
      names: areas.getSortedAvailableFileAreas(null, { skipAcsCheck: true }).map(({ name }) => name),
      found: [
        await find({ areaTag }),
        await find({ newerThanFileId: 1, order: 'ascending' }),
        await find({ areaTag: 'games', newerThanTimestamp: entry.uploadTimestamp }),
      ],
      entry: { ...entry },
      marks,
      missing: await cb((done) => new FileEntry().load(9, done)).catch(({ message }) => message),
    }, 'Report');
  }`;
  const { ada, sysop, upload, clock, call, logged } = await openFiles({
    menus: { login: loginMenu('trial'), trial: { module: '@userModule:trial', form: {} } },
    art: { login: LOGIN_ART },
    files: { 'mods/trial/trial.js': classicMod(body) },
  });
  const { sha256 } = await upload(ada, 'a.zip', { content: 'abc', desc: 'First' });
  await clock.advance(5000);
  await upload(sysop, 'secret', { area: 'staff' });
  await upload(ada, 'b.zip');
  await call().press(logInAs('Ada'));
  await eventually(() => expect(logged.map(({ message }) => message)).toContain('Report'));
  expect(logged.find(({ message }) => message === 'Report')).toMatchObject({
    areaTag: ['shelf', 'games'],
    names: ['A shelf', 'Games', 'Staff'],
    found: [[3, 1], [2, 3], [3]],
    entry: {
      fileName: 'a.zip',
      desc: 'First',
      fileSha256: sha256,
      hashTags: new Set(['dos']),
      meta: { byte_size: 3, file_crc32: '352441c2', upload_by_username: 'Ada' },
    },
    marks: [3, 3, 2],
    missing: 'There is no such file',
  });
});

test('entries move in with their tags, ratings and queues', async () => {
  const file = (id, area, name) => [id, area, `hash${id}`, name, 'games', 'A game\r\nof luck', 'Long', WHEN];
  const properties = { dl_queue: '[{"fileId":7},{"fileId":99}]', user_file_base_last_viewed: '50' };
  const folder = await writeOldBoard({
    users: [ADA_AND_BO[0], { id: 5, name: 'Bo', properties }],
    menus: { first: {} },
    config: { fileBase: FILE_BASE },
    files: { 'file_base/games/dice.zip': await zipOf({ 'DICE.EXE': 'MZ' }) },
    rows: {
      file: [
        file(7, 'games', 'dice.zip'),
        file(8, 'gone', 'hidden.zip'),
        file(9, 'system_temporary_download', 'list.txt'),
        file(10, 'games', '../../config/config.hjson'),
      ],
      file_meta: Object.entries({
        byte_size: '120.0',
        dl_count: 3,
        upload_by_username: 'Bo',
        upload_by_user_id: '5',
        archive_type: 'application/zip',
      }).map((pair) => [7, ...pair]),
      hash_tag: [[1, 'Dice']],
      file_hash_tag: [[1, 7]],
      file_user_rating: [
        [7, 1, 5],
        [7, 5, 2],
        [7, 6, 1],
        [99, 1, 1],
      ],
    },
  });
  const { report } = await runImport(folder);
  expect(report.imported).toContainEqual({ what: 'file entries', count: 3 });
  expect(report.changed).toMatchObject([{ what: 'file entries', examples: ['gone'] }]);
  expect(report.leftOut.map(({ what }) => what)).toEqual(['file entries', 'file ratings']);

  const { viewOf, upload } = await openFiles(folder);
  const bo = await viewOf('Bo');
  expect(await bo.queue.list()).toMatchObject([
    {
      id: 7,
      desc: 'A game\nof luck',
      tags: ['dice'],
      byteSize: 120,
      downloadCount: 3,
      rating: 3.5,
      uploaderId: 5,
      uploadedAt: Date.parse(WHEN),
    },
  ]);
  expect(await bo.ids({ terms: 'luck' })).toEqual([10, 7]);
  expect((await bo.listing(7)).members).toEqual([{ name: 'DICE.EXE', byteSize: 2 }]);
  await expect(bo.download(10)).rejects.toMatchObject({ reason: 'missing' });
  await upload(bo, 'new.zip');
  expect(await namesIn(bo.newFiles())).toEqual(['new.zip']);
});
