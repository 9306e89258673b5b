import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import Hjson from 'hjson';
import { expect, test } from 'vitest';
import { CHECKOUT } from '../../../support/board.ts';
import { startFileBoard, walk, zipOf } from './file-board.ts';

async function enterStockedBoard(options = {}) {
  const running = await startFileBoard(options);
  const readme = Array.from({ length: 60 }, (_, line) => `Read-me line ${line}.`).join('\n');
  const archive = await zipOf({ 'FILE_ID.DIZ': 'A maze game', 'README.TXT': readme, 'MAZE.EXE': 'MZ' });
  await running.addFile('maze.zip', archive, { tags: 'puzzle' });
  await running.addFile('statue.gif', 'GIF', { areaTag: 'museum' });
  await running.addFile('secret.txt', 'hush', { areaTag: 'vault', desc: 'A maze of secrets' });
  await running.addFile('chess.exe', 'chess', { desc: 'Kings and queens' });
  return { ...running, caller: await running.enter({ caller: running.call({ rows: 24 }) }) };
}

test('areas and lists hold only what the caller may see', async () => {
  const { caller } = await enterStockedBoard();
  await walk(caller, ['b', /Games +2 .*Museum +1 .*All about games/s]);
  expect(caller.screen.text()).not.toContain('Vault');
  await walk(
    caller,
    ['{enter}', /chess\.exe +1 of 2/],
    ['n', /maze\.zip +2 of 2/],
    ['p', /chess\.exe +1 of 2/],
    ['nn', 'File areas'],
    ['{down}{enter}t', 'You may not download from this area.'],
    [' ', /Queued +no/],
    ['qqsmaze{enter}', /maze\.zip +1 of 1/],
    ['q{ctrl+y}secrets{enter}', 'There are no such files.'],
    [' ', /Words +secrets/],
  );
});

test('details show the hashes, the read-me and the contents, and a rating is kept', async () => {
  const { caller } = await enterStockedBoard();
  await walk(
    caller,
    ['s{tab}puzzle{tab*4}{enter}v', /ZIP archive.*SHA-256 +[\da-f]{64}/s],
    ['{right}', 'Read-me line 0.'],
    ['{pgdn*4}', 'Read-me line 59.'],
    ['{right}', /MAZE\.EXE +2 B/],
    ['qr4{enter}', /maze\.zip.*Rating +\*{4}·/s],
    ['?', 'Keys for files'],
    [' ', 'A maze game'],
  );
});

test('help without its art says so, and browsing goes on', async () => {
  const read = (name) =>
    Hjson.parse(readFileSync(join(CHECKOUT, 'core/features/files/defaults', name), 'utf8'));
  const { menus, fileParts } = read('menus.hjson');
  const entry = menus.fileBaseListEntries;
  const art = { ...entry.config.art, help: 'absent' };
  const config = { ...read('look.hjson').fileLooks.browse.config, art };
  const browser = { ...entry, config, form: fileParts.browseForms };
  const running = await startFileBoard({ entries: { fileBaseListEntries: browser } });
  await running.addFile('chess.exe', 'chess');
  await walk(await running.enter(), ['l?', 'There is no help for this screen.'], [' ', /chess\.exe +1 of 1/]);
});

test('a description draws only inside its view, and codes in text stay text', async () => {
  const running = await startFileBoard();
  await running.addFile('plain.txt', '1', { desc: '|04red |UN {BN}', tags: '|04tag' });
  const wild = `\x1b[2J\x1b[1;31mRED\x1b[6n\x1b]0;title\x07\x1b[5;2r\x1b[3;1H${'w'.repeat(79)}\x1b[24;70HFAR`;
  await running.addFile('wild.ans', '2', { desc: wild });
  const caller = await running.enter();
  caller.received = '';
  await walk(caller, ['l', /RED.*w{45} │ Added/s]);
  expect(caller.screen.cell(6, 5)).toMatchObject({ char: 'R', fg: 9 });
  expect(caller.received).not.toMatch(/\[6n|\x1b\]|5;2r|FAR/);
  await walk(caller, ['n', /\|04red \|UN \{BN\}.*\|04tag/s]);
});

test('a filter is saved, used and deleted', async () => {
  const { caller } = await enterStockedBoard();
  await walk(
    caller,
    ['f{tab*6}{right*4}{enter}', 'A new filter'],
    ['kings{tab*5}Royal{tab}{left*3}{enter}', /In use +Royal/],
  );
  await walk(caller, ['{esc}', 'Browse by area']);
  await walk(caller, ['l', /chess\.exe +1 of 1/], ['qf{tab*6}{left}{enter}', /In use +Newest first/]);
  await walk(caller, ['{enter}', 'This filter cannot be deleted.']);
});

test('the queue loses one file, or all', async () => {
  const { caller } = await enterStockedBoard();
  await walk(
    caller,
    ['d', 'Your queue is empty.'],
    [' b{enter}tntd', '2 queued'],
    ['{down}r', /chess\.exe.*1 queued/s],
    ['c', /Queued +no/],
  );
});

test('a scan shows each new file once, until the date is set back', async () => {
  const { caller, addFile } = await enterStockedBoard();
  await walk(
    caller,
    ['n', /New files.*maze\.zip +1 of 3/s],
    ['q', 'Those were all.'],
    [' n', 'No file is new.'],
  );
  await addFile('late.txt', 'late');
  await walk(
    caller,
    [' n', /late\.txt +1 of 1/],
    ['n', 'Those were all.'],
    [' p{ctrl+y}19990101{enter}n', /maze\.zip +1 of 4/],
  );
});

test('without a program or a web server, the caller is told so', async () => {
  const off = { enabled: false };
  const protocols = { zmodem8kSz: off, zmodem8kSexyz: off, xmodemSexyz: off, ymodemSexyz: off };
  const { caller } = await enterStockedBoard({ settings: { fileTransferProtocols: protocols } });
  await walk(
    caller,
    ['u', 'no transfer program'],
    [' w', 'no download links'],
    [' lda', 'no transfer program'],
    [' ', '1 queued'],
  );
});
