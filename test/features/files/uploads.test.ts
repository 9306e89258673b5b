import { createHash } from 'node:crypto';
import { chmodSync, readFileSync, statSync, symlinkSync, writeFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { crc32 } from 'node:zlib';
import fc from 'fast-check';
import { describe, expect, test, vi } from 'vitest';
import { BOARD_CODES } from '../../../core/engine/session/predefined-codes.ts';
import { SystemEvents } from '../../../core/engine/session/system-events.ts';
import { MAX_MEMBERS } from '../../../core/features/files/archive.ts';
import { numberedName, safeFileName } from '../../../core/features/files/file-text.ts';
import { writeFiles } from '../../support/scratch.ts';
import { FILE_BASE, namesIn, openFiles, zipOf } from './rig.ts';

describe('an upload', () => {
  test('keeps its bytes, and gets hashes, tags and a description', async () => {
    const { ada, upload, onDisk } = await openFiles();
    const content = Buffer.from(Array.from({ length: 600_000 }, (_, at) => at % 256));
    const entry = await upload(ada, 'all_the-bytes.bin', { content, tags: 'Test, test  bytes' });
    const hash = (kind) => createHash(kind).update(content).digest('hex');
    expect(entry).toMatchObject({
      desc: 'all the bytes',
      tags: ['dos', 'test', 'bytes'],
      byteSize: 600_000,
      uploaderName: 'Ada',
      sha256: hash('sha256'),
      meta: { file_md5: hash('md5'), file_sha1: hash('sha1') },
    });
    expect(Number.parseInt(entry.meta.file_crc32, 16)).toBe(crc32(content));
    expect(readFileSync((await ada.download(entry.id)).path).equals(content)).toBe(true);
    expect(await ada.listing(entry.id)).toBeUndefined();
    expect(onDisk('db/staging')).toEqual([]);
  });

  test('that is a ZIP is described by its FILE_ID.DIZ and NFO', async () => {
    const { ada, upload } = await openFiles();
    const content = await zipOf({
      'extra/FILE_ID.DIZ': 'Of another program',
      'file_id.diz': Buffer.from('\xdb Blast\x07\r\nReleased 03/14/94\r\n\x1aSAUCE00', 'latin1'),
      'BLAST.NFO': 'Greetings to Åse',
    });
    const entry = await upload(ada, 'BLAST.ZIP', { content });
    expect(entry).toMatchObject({ desc: '█ Blast\nReleased 03/14/94', year: 1994, hasDescLong: true });
    expect(await ada.descLong(entry.id)).toBe('Greetings to Åse');
    expect((await ada.listing(entry.id)).members).toContainEqual({ name: 'BLAST.NFO', byteSize: 17 });
  });

  test('is inspected within limits', async () => {
    const { stage } = await openFiles();
    const inspect = async (content) => (await stage('a.zip', content)).staged;
    const big = await zipOf({ 'FILE_ID.DIZ': 'x'.repeat(5_000_000) });
    expect(await inspect(big)).toMatchObject({ desc: '', listing: { isCut: false } });
    // The directory now claims that it unpacks to 10 bytes.
    big.writeUInt32LE(10, big.lastIndexOf('PK\x01\x02') + 24);
    expect((await inspect(big)).desc).toBe('');
    expect((await inspect(big.subarray(0, 200))).listing).toBeUndefined();

    const empty = await zipOf({ 'x\x1b[2J': '' });
    const [start, end] = [empty.indexOf('PK\x01\x02'), empty.indexOf('PK\x05\x06')];
    const tail = Buffer.from(empty.subarray(end));
    tail.writeUInt16LE(MAX_MEMBERS + 1, 10);
    const records = Array(MAX_MEMBERS + 1).fill(empty.subarray(start, end));
    const { listing } = await inspect(Buffer.concat([empty.subarray(0, start), ...records, tail]));
    expect([listing.members.length, listing.isCut]).toEqual([MAX_MEMBERS, true]);
    expect(listing.members[0].name).not.toContain('\x1b');

    // Each four bytes of this padding are read as one more extra field.
    const padded = Buffer.concat([empty.subarray(start, end), Buffer.alloc(60_000)]);
    padded.writeUInt16LE(padded.readUInt16LE(30) + 60_000, 30);
    tail.writeUInt16LE(40, 10);
    const swollen = await inspect(Buffer.concat([empty.subarray(0, start), ...Array(40).fill(padded), tail]));
    expect([swollen.listing.members.length, swollen.listing.isCut]).toEqual([18, true]);
  });

  test('counts under the names that codes, conditions and mods read', async () => {
    const { board, ada, sysop, upload } = await openFiles();
    const heard = [];
    board.events.subscribers.add({
      listensFor: (name) => [SystemEvents.UserUpload, SystemEvents.UserDownload].includes(name),
      hear: (name, [{ user, files }]) => heard.push([name, user.username, files[0].meta.byte_size]),
    });
    const { id } = await upload(sysop, 'a.txt', { area: 'shelf', content: 'abc' });
    await expect(ada.download(id)).rejects.toMatchObject({ reason: 'access' });
    await upload(ada, 'b.txt', { content: '12345' });
    await ada.download(id);
    await ada.recordDownloads([id]);
    expect(ada.user.properties).toMatchObject({
      ul_total_count: 1,
      ul_total_bytes: 5,
      dl_total_count: 1,
      dl_total_bytes: 3,
      ul_dl_ratio: 100,
    });
    const codes = ['TF', 'SU', 'FT', 'SD', 'DD'].map((code) =>
      BOARD_CODES.get(code).read({ services: board }),
    );
    expect(codes.join()).toBe('2,2,2,1,1');
    expect((await ada.get(id)).downloadCount).toBe(1);
    expect(heard.slice(1)).toEqual([
      [SystemEvents.UserUpload, 'Ada', 5],
      [SystemEvents.UserDownload, 'Ada', 3],
    ]);
    const actions = await board.stats.actionsOfSessions(['call of Ada']);
    expect(actions.get('call of Ada')).toEqual(new Set(['ul_files', 'dl_files']));
  });
});

describe('a name', () => {
  test('is always one plain name that a disk takes', () => {
    const piece = fc.oneof(
      fc.string({ unit: 'binary' }),
      fc.constantFrom('..', '/', '\\', '.', '語'.repeat(90)),
    );
    fc.assert(
      fc.property(fc.array(piece), (pieces) => {
        const name = numberedName(safeFileName(pieces.join('')), 999);
        expect(basename(name)).toBe(name);
        expect(name).toMatch(/^[^-. \\\p{C}][^\\\p{C}]*$/u);
        expect(Buffer.byteLength(name)).toBeLessThanOrEqual(255);
      }),
      { seed: 8, numRuns: 300 },
    );
  });

  test('cannot leave its area', async () => {
    const { ada, upload, onDisk } = await openFiles();
    for (const name of ['../../config/config.hjson', 'C:\\DOS\\a.exe', '..', '-rf', 'NUL.txt', ''])
      await upload(ada, name);
    expect(onDisk()).toEqual(['_', '_NUL.txt', '__', '_rf', 'a.exe', 'config.hjson']);
  });

  test('replaces no file, listed or not, even when many send it at once', async () => {
    const { ada, sysop, upload, folder } = await openFiles();
    writeFiles(folder, { 'file_base/games/a.zip': 'unlisted' });
    const sent = ['one', 'two', 'three', 'four'];
    const entries = await Promise.all(
      sent.map((content, at) => upload(at % 2 ? ada : sysop, 'a.zip', { content })),
    );
    const read = (name) => readFileSync(join(folder, 'file_base/games', name), 'utf8');
    expect(entries.map(({ name }) => read(name))).toEqual(sent);
    expect(read('a.zip')).toBe('unlisted');
    expect((await upload(ada, 'A(1).ZIP')).name).toBe('A(1)(1).ZIP');
  });
});

describe('a refusal or a failure leaves nothing', () => {
  test('of two copies sent at once, one is kept', async () => {
    const { ada, upload, onDisk } = await openFiles();
    const results = await Promise.allSettled(
      ['a', 'b'].map((name) => upload(ada, name, { content: 'same' })),
    );
    expect(results.flatMap(({ reason }) => reason?.reason ?? [])).toEqual(['duplicate']);
    expect(onDisk()).toEqual(await namesIn(ada.list()));
  });

  test('a copy in a closed area is not given away', async () => {
    const { ada, sysop, upload } = await openFiles();
    const secret = await upload(sysop, 'secret', { area: 'staff', content: 'same' });
    expect(await sysop.duplicatesOf(secret)).toEqual([secret]);
    expect(await ada.duplicatesOf(secret)).toEqual([]);
    expect((await upload(ada, 'mine', { content: 'same' })).name).toBe('mine');
  });

  test('rights, size and kind are checked', async () => {
    const { ada, upload, stage, folder } = await openFiles({
      fileBase: { ...FILE_BASE, uploads: { maxFileBytes: 40 } },
    });
    for (const area of ['staff', 'shelf', 'nowhere'])
      await expect(upload(ada, 'a', { area })).rejects.toMatchObject({ reason: 'access' });
    await expect(stage('big', 'x'.repeat(41))).rejects.toMatchObject({ reason: 'limit' });
    await expect(stage('empty', '')).rejects.toThrow('empty');
    const { staging, staged } = await stage('run');
    writeFileSync(join(folder, 'private'), 'mine');
    symlinkSync(join(folder, 'private'), join(staging.folder, 'link'));
    for (const path of ['link', '../../../private'])
      await expect(staging.inspect(path)).rejects.toMatchObject({ reason: 'invalid' });
    chmodSync(staged.path, 0o4777);
    const { path } = await ada.download((await ada.accept('games', staged)).id);
    expect(statSync(path).mode & 0o7111).toBe(0);
  });

  test('the database refuses the entry', async () => {
    const { board, ada, upload, onDisk } = await openFiles();
    await board.storage.board.exec(
      "CREATE TRIGGER full BEFORE INSERT ON file_details BEGIN SELECT raise(ABORT, 'disk is full'); END",
    );
    await expect(upload(ada, 'a.zip')).rejects.toThrow('disk is full');
    expect([onDisk(), (await ada.list()).length, ada.user.properties.ul_total_count]).toEqual([
      [],
      0,
      undefined,
    ]);
  });

  test('the board dies between the file and its entry', async () => {
    const first = await openFiles();
    await first.upload(first.ada, 'whole.zip');
    const { staged } = await first.stage('half.zip');
    const died = vi
      .spyOn(first.board.storage.board, 'transaction')
      .mockReturnValueOnce(new Promise(() => {}));
    void first.ada.accept('games', staged);
    await vi.waitFor(() => expect(died).toHaveBeenCalled());
    // While the process lives, the upload is its own.
    await first.files.tidy();
    expect([first.onDisk(), first.onDisk('db/staging').length]).toEqual([['half.zip', 'whole.zip'], 1]);
    await first.board.stop();

    const { ada, onDisk } = await openFiles(first.folder);
    expect([onDisk(), await namesIn(ada.list()), onDisk('db/staging')]).toEqual([
      ['whole.zip'],
      ['whole.zip'],
      [],
    ]);
  });
});
