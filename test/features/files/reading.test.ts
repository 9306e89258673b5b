import { rmSync } from 'node:fs';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { MAX_QUEUE } from '../../../core/features/files/download-queue.ts';
import { MAX_MATCHES } from '../../../core/features/files/lists.ts';
import { FILE_SORTS } from '../../../core/features/files/query.ts';
import { FILE_BASE, namesIn, openFiles, zipOf } from './rig.ts';

const REQUEST = { isSecure: true, isLocal: true };
const withGames = (acs) => ({
  ...FILE_BASE,
  areas: { ...FILE_BASE.areas, games: { ...FILE_BASE.areas.games, acs } },
});

/** Rows alone, with no files or words. Every third is the staff's. */
const addRows = ({ storage }, count) =>
  storage.board.exec(`
    WITH RECURSIVE n(i) AS (SELECT 1 UNION ALL SELECT i + 1 FROM n WHERE i < ${count})
    INSERT INTO files SELECT i, iif(i % 3, 'games', 'staff'), 'games', '', iif(i % 2, 'F', 'f') || (i * 37 % 1000),
      i * 7 % 101, NULL, i * 13 % 97, 0, iif(i % 2, 'B', 'a'), i % 11, i % 6, 1980 + i % 30 FROM n;
    INSERT INTO file_details SELECT id, id, '[]', '{}', '', NULL, NULL FROM files`);

test('ACS holds for every way to reach a file', async () => {
  const { ada, sysop, upload } = await openFiles();
  const content = await zipOf({ 'A.NFO': 'secret' });
  const { id } = await upload(sysop, 'secret.zip', { area: 'staff', content, tags: 'secret' });
  const queries = [{}, { areaTag: 'staff' }, { terms: 'secret' }, { terms: '*.zip' }, { tags: 'secret' }];
  for (const query of [...queries, { fileName: 'SECRET.ZIP' }]) {
    expect(await namesIn(sysop.list(query))).toEqual(['secret.zip']);
    expect([(await ada.list(query)).length, await ada.ids(query)]).toEqual([0, []]);
  }
  expect([(await ada.newFiles()).length, (await ada.listOf([id])).length]).toEqual([0, 0]);
  expect([await ada.get(id), await ada.listing(id), await ada.descLong(id)]).toEqual([
    undefined,
    undefined,
    '',
  ]);
  expect([...(await ada.totals()).keys()]).toEqual(['shelf', 'games']);
  for (const reach of [
    () => ada.download(id),
    () => ada.queue.add(id),
    () => ada.createToken([id]),
    () => ada.rate(id, 5),
  ])
    await expect(reach()).rejects.toMatchObject({ reason: 'missing' });
});

test('a right that is taken away closes the lists, queue and tokens that were open', async () => {
  const { files, ada, upload, reconfigure } = await openFiles();
  const { id } = await upload(ada, 'a.zip');
  const [list, { token }] = [await ada.list(), await ada.createToken([id]), await ada.queue.add(id)];
  await reconfigure(withGames({ download: 'GM[sysops]' }));
  expect([await ada.queue.list(), await files.resolveToken(token, REQUEST)]).toEqual([[], undefined]);
  expect(await namesIn(list)).toEqual(['a.zip']);
  await reconfigure(withGames({ read: 'GM[sysops]' }));
  expect([await namesIn(list), list.length]).toEqual([[], 0]);
  await reconfigure(FILE_BASE);
  expect(await ada.queue.list()).toMatchObject([{ id }]);
});

describe('lists', () => {
  test('a long one pages in every order as a plain sort would', async () => {
    const { board, ada, upload } = await openFiles();
    await addRows(board, 3300);
    for (const sort of ['', ...FILE_SORTS]) {
      for (const order of ['ascending', 'descending']) {
        const [list, ids] = [await ada.list({ sort, order }), await ada.ids({ sort, order })];
        expect([list.length, ids.length]).toEqual([2200, 2200]);
        for (const start of [0, 1090, 1500, 2195, 2200])
          expect((await list.slice(start, 10)).map(({ id }) => id)).toEqual(ids.slice(start, start + 10));
      }
    }
    const list = await ada.list({ sort: 'byte_size' });
    const [largest, second] = await list.slice(0, 2);
    expect(largest.byteSize).toBe(100);
    await upload(ada, 'later', { content: 'x'.repeat(500) });
    await board.storage.board.run('DELETE FROM files WHERE id = ?', [largest.id]);
    expect([await list.slice(0, 1), list.length]).toEqual([[second], 2199]);
    expect(await ada.list({ terms: 'f*' })).toMatchObject({ length: MAX_MATCHES, isCut: true });
  });

  test('a search finds words, beginnings, name patterns and tags', async () => {
    const { ada, upload } = await openFiles();
    await upload(ada, 'DOOM1.ZIP', { desc: 'A \x1b[1mShoot\x1b[0mer on Phobos', tags: 'c++' });
    await upload(ada, 'keen_4.lzh', { desc: 'Café platform game', tags: 'c' });
    const found = async (terms, more) => (await namesIn(ada.list({ terms, ...more }))).join();
    expect(await found('SHOOTER phobos')).toBe('DOOM1.ZIP');
    expect(await found('"phobos shooter"')).toBe('');
    expect(await found('cafe')).toBe('keen_4.lzh');
    expect(await found('doo*')).toBe('DOOM1.ZIP');
    expect(await found('*.zip')).toBe('DOOM1.ZIP');
    expect(await found('*_?.* game')).toBe('keen_4.lzh');
    expect(await found('', { tags: 'C++' })).toBe('DOOM1.ZIP');
    expect(await found('*.*', { tags: 'c, c++', sort: 'file_name', order: 'ascending' })).toBe(
      'DOOM1.ZIP,keen_4.lzh',
    );
    expect(await found('', { areaTag: [] })).toBe('');
  });

  test('no text is read as SQL or as an operator', async () => {
    const { ada, sysop, upload } = await openFiles();
    await upload(sysop, 'secret', { area: 'staff' });
    await upload(ada, 'open');
    const piece = fc.oneof(
      fc.string({ unit: 'binary' }),
      fc.constantFrom('"', "'", ' OR ', '*', 'labels:', '\\', '\0', 'abc'),
    );
    const text = fc.array(piece).map((pieces) => pieces.join(''));
    await fc.assert(
      fc.asyncProperty(text, text, async (terms, tags) => {
        expect(await ada.ids({ terms, tags, sort: terms, order: tags })).not.toContain(1);
      }),
      { seed: 8, numRuns: 150 },
    );
  });

  test('a new scan starts from the mark', async () => {
    const { ada, sysop, upload, clock } = await openFiles();
    const first = await upload(ada, 'first');
    await clock.advance(5000);
    const second = await upload(sysop, 'second', { area: 'shelf' });
    expect(await namesIn(ada.newFiles())).toEqual(['first', 'second']);
    expect(await namesIn(ada.newFiles(['shelf']))).toEqual(['first']);
    await ada.markSeen(second.id);
    await ada.markSeen(first.id);
    expect(await namesIn(ada.newFiles())).toEqual([]);
    await ada.markNewSince(second.uploadedAt);
    expect(await namesIn(ada.newFiles())).toEqual(['second']);
  });
});

test('each user has one rating of a file', async () => {
  const { ada, sysop, upload } = await openFiles();
  const { id } = await upload(ada, 'a');
  for (const [view, rating] of [
    [ada, 1],
    [sysop, 2],
    [ada, 5],
  ])
    await view.rate(id, rating);
  await expect(ada.rate(id, 6)).rejects.toThrow('from 1 to 5');
  expect((await ada.get(id)).rating).toBe(3.5);
});

test('filters are kept in ENiGMA½’s properties', async () => {
  const { ada, viewOf } = await openFiles();
  await ada.user.persistProperty('file_base_filters', '{broken');
  const standard = ada.filters.active();
  const mine = await ada.filters.save({ name: 'Mine', tags: 'DOS, Games' });
  await ada.filters.activate(mine.uuid);
  await ada.filters.save({ uuid: mine.uuid, terms: 'doom' });
  const { properties } = (await viewOf('Ada')).user;
  const stored = JSON.parse(properties.file_base_filters)[properties.file_base_filter_active_uuid];
  expect(stored).toMatchObject({ name: 'Mine', tags: 'dos games', terms: 'doom', order: 'descending' });
  await expect(ada.filters.remove(standard.uuid)).rejects.toThrow('cannot be deleted');
  await ada.filters.remove(mine.uuid);
  expect([ada.filters.all(), ada.filters.active()]).toEqual([[standard], standard]);
});

test('a queue lasts, keeps its order and has a limit', async () => {
  const { board, ada, sysop, viewOf } = await openFiles();
  await addRows(board, MAX_QUEUE + 1);
  for (const id of [5, 2, 4, 2]) await ada.queue.add(id);
  expect(await ada.queue.toggle(4)).toBe(false);
  expect(await (await viewOf('Ada')).queue.list()).toMatchObject([{ id: 5 }, { id: 2 }]);
  await ada.recordDownloads([5]);
  expect(await ada.queue.list()).toMatchObject([{ id: 2 }]);
  for (let id = 1; id <= MAX_QUEUE; id++) await sysop.queue.add(id);
  await expect(sysop.queue.add(MAX_QUEUE + 1)).rejects.toMatchObject({ reason: 'limit' });
  await sysop.queue.clear();
  expect([await sysop.queue.has(2), await ada.queue.has(2)]).toEqual([false, true]);
});

describe('a token', () => {
  test('works until it expires, and the statistics event then clears it', async () => {
    const { board, files, ada, upload, clock } = await openFiles({
      fileBase: { ...FILE_BASE, web: { expireMinutes: 2 } },
    });
    const { id } = await upload(ada, 'a.zip');
    const { token } = await ada.createToken([id]);
    const stored = () => board.storage.board.all('SELECT * FROM file_tokens');
    expect(JSON.stringify(await stored())).not.toContain(token);
    expect(await files.resolveToken(`${token}x`, REQUEST)).toBeUndefined();
    await clock.advance(119_000);
    const { downloads, view } = await files.resolveToken(token, { ...REQUEST, onlineUser: () => ada.user });
    await view.recordDownloads(downloads.map(({ entry }) => entry.id));
    expect(ada.user.properties.dl_total_count).toBe(1);
    await clock.advance(1000);
    expect(await files.resolveToken(token, REQUEST)).toBeUndefined();
    await board.scheduler.runNow('updateFileAreaStats');
    expect(await stored()).toEqual([]);
  });

  test('asks again about the line, the account and the disk', async () => {
    const { files, ada, upload } = await openFiles({
      fileBase: withGames({ write: 'GM[users]', download: 'SC' }),
    });
    const ids = [(await upload(ada, 'a')).id, (await upload(ada, 'b')).id];
    const { token } = await ada.createToken(ids);
    expect(await files.resolveToken(token, { ...REQUEST, isSecure: false })).toBeUndefined();
    rmSync((await ada.download(ids[0])).path);
    expect((await files.resolveToken(token, REQUEST)).downloads).toMatchObject([{ entry: { name: 'b' } }]);
    await ada.user.persistProperty('account_status', 0);
    expect(await files.resolveToken(token, REQUEST)).toBeUndefined();
  });
});
