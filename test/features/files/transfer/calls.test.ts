import { cpSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { beforeEach, expect, test } from 'vitest';
import { logInAs, startBoard } from '../../../support/board.ts';
import { eventually } from '../../../support/caller.ts';
import { filesOf } from '../../../support/features.ts';
import { isAlive } from '../../../support/processes.ts';
import { needPrograms } from '../../../support/programs.ts';
import { scratchFolder } from '../../../support/scratch.ts';
import { startFileBoard, walk, zipOf } from './file-board.ts';
import { ALL_BYTES, sha256, sha256Of } from './programs.ts';

beforeEach((context) => needPrograms(context, 'sz', 'rz'));

const LARGE = Buffer.alloc(30_000_000, 'x');
const TO_PROTOCOLS = ['u{enter}{enter}{enter}', 'ZModem 8k'];
const ADD_AS_IT_IS = '{tab}{tab}{tab}{enter}';

async function upload(running, caller, files, options = {}) {
  await walk(caller, options.steps ?? TO_PROTOCOLS);
  await caller.transfer('{enter}', ['sz', '-b', '--', ...Object.keys(files)], scratchFolder(files), options);
  await running.lineReturns();
}

test.for(['Telnet', 'SSH'])('every byte value goes up and comes down over %s', async (protocol) => {
  const overSsh = protocol === 'SSH';
  const running = await startFileBoard({ ssh: overSsh });
  const caller = await running.enter({ overSsh });
  const game = await zipOf({ 'FILE_ID.DIZ': 'A maze game (c) 1993' });
  await upload(running, caller, { 'all.bin': ALL_BYTES, 'maze.zip': game });
  await caller.sees('Received 2 files.');
  await walk(
    caller,
    [' ', /all\.bin +1 of 2/],
    [' bytes{tab}test{tab}{tab}{enter}', /A maze game.*1993/s],
    [ADD_AS_IT_IS, 'Added 2 files.'],
    [' ', /Uploads +2/],
  );
  expect(sha256Of(join(running.folder, 'file_base/games/all.bin'))).toBe(sha256(ALL_BYTES));

  await walk(caller, ['ltn', /all bytes.*test/s], ['td', '2 queued'], ['a', 'ZModem 8k']);
  const target = scratchFolder();
  expect(await caller.transfer('{enter}', ['rz', '-b'], target)).toBe(0);
  await running.lineReturns();
  await caller.sees('Sent 2 files.');
  await walk(caller, [' ', /Taken +1.*Queued +no/s], ['q', /Downloads +2/]);
  expect(sha256Of(join(target, 'all.bin'))).toBe(sha256(ALL_BYTES));
  expect(sha256Of(join(target, 'maze.zip'))).toBe(sha256(game));
  expect([running.staged(), running.errors()]).toEqual([[], []]);
});

test('a cancelled upload adds only its whole files, and the menu comes back', async () => {
  const running = await startFileBoard();
  const caller = await running.enter();
  const menu = caller.screen.rows().slice(2, 6);
  await upload(
    running,
    caller,
    { '-a.txt': 'whole', large: LARGE },
    { cutAfter: 500_000, cutOff: caller.cancel },
  );
  await caller.sees(/Received 1 file.*cancelled/s);
  await walk(caller, [' ', '1 of 1'], [ADD_AS_IT_IS, 'Added 1 file.'], [' ', /Uploads +1/]);
  expect(caller.screen.rows().slice(2, 5)).toEqual(menu.slice(0, 3));
  expect([running.stored(), running.staged(), running.errors()]).toEqual([['_a.txt'], [], []]);
});

test('an archive that cannot be looked into is added, and the caller told why', async () => {
  const running = await startFileBoard();
  const caller = await running.enter();
  await upload(running, caller, { 'a.zip': (await zipOf({ a: 'a' })).subarray(0, -30) });
  await caller.sees('Received 1 file.');
  await walk(
    caller,
    [' ', '1 of 1'],
    [ADD_AS_IT_IS, /a\.zip was added, but its contents cannot be listed.*short/s],
  );
  expect(running.stored()).toEqual(['a.zip']);
});

test('a name that begins with a dot is refused, and the caller told why', async () => {
  const running = await startFileBoard();
  const caller = await running.enter();
  await upload(running, caller, { one: 'first', '.hidden': 'second' });
  await caller.sees(/Received 1 file.*may not begin with a dot/s);
});

test('an upload over the limit is stopped, and the caller told why', async () => {
  const running = await startFileBoard({ uploads: { maxFileBytes: 102_400 } });
  const caller = await running.enter();
  await upload(running, caller, { large: LARGE });
  await caller.sees(/Received 0 files.*A file may be 100 KB at most/s);
  await walk(caller, [' ', /Uploads +0/]);
  expect([running.stored(), running.staged()]).toEqual([[], []]);
});

test.for(['during the transfer', 'just after it', 'at the description'])(
  'after a hang-up %s, the whole files are added',
  async (when) => {
    const running = await startFileBoard();
    const caller = await running.enter();
    const cut = when === 'during the transfer' && { cutAfter: 500_000, cutOff: () => caller.hangUp() };
    await upload(running, caller, { a: 'whole', ...(cut && { large: LARGE }) }, { ...cut });
    if (!cut) await caller.sees('Received 1 file.');
    if (when === 'at the description') await walk(caller, [' ', '1 of 1']);
    caller.hangUp();
    await eventually(() => expect([running.board.nodes.size, running.staged()]).toEqual([0, []]));
    expect([running.stored(), await running.view.ids(), running.errors()]).toEqual([['a'], [1], []]);
    expect(await running.view.get(1)).toMatchObject({ uploaderName: 'Ada', desc: 'a' });
  },
);

test('a name that is not UTF-8 is read as CP437', async () => {
  const running = await startFileBoard();
  const caller = await running.enter();
  const folder = scratchFolder({ 'café.txt': 'first' });
  writeFileSync(Buffer.from(join(folder, 'caf\x82.txt'), 'latin1'), 'second');
  writeFileSync(Buffer.from(join(folder, `${'\xdb'.repeat(200)}.txt`), 'latin1'), 'third');
  await walk(caller, TO_PROTOCOLS);
  await caller.transfer('{enter}', ['sh', '-c', 'LC_ALL=C; exec sz -b café.txt caf?.txt [!c]*'], folder);
  await running.lineReturns();
  await caller.sees('Received 3 files.');
  await walk(
    caller,
    [' ', '1 of 3'],
    [ADD_AS_IT_IS, '2 of 3'],
    [ADD_AS_IT_IS, '3 of 3'],
    [ADD_AS_IT_IS, 'Added 3'],
  );
  expect(running.stored()).toEqual(['café(1).txt', 'café.txt', `${'█'.repeat(78)}.txt`]);
});

async function breakInOn(running, caller) {
  const [{ node }] = running.board.nodes.all();
  const sysop = running.call();
  await sysop.sees('Password');
  await walk(sysop, [logInAs('Grace'), 'Browse by area']);
  const { program } = running.board.nodes.all().find((session) => session.node !== node);
  await program.goto(program.current, 'sysopChat', { extraArgs: { chatWithNode: node } });
  await caller.sees('Grace');
  await sysop.press('{esc}');
  await caller.sees('Grace has left the chat');
  await running.clock.advance(2000);
}

test.for([
  ['just after the transfer', 0],
  ['at the copies', 1],
  ['at a description', 3],
  ['at the outcome', 4],
])('a chat %s loses no upload', async ([, at]) => {
  const running = await startFileBoard();
  await running.addFile('old.txt', 'old');
  const caller = await running.enter();
  await upload(running, caller, { 'a.txt': 'one', 'b.txt': 'two', 'copy.txt': 'old' });
  const steps = [
    ['', 'Received 3 files.'],
    [' ', /copy\.txt +old\.txt/],
    [' ', /a\.txt +1 of/],
    [ADD_AS_IT_IS, /b\.txt +2 of/],
    [ADD_AS_IT_IS, 'Added 2 files.'],
  ];
  await walk(caller, ...steps.slice(0, at + 1));
  await breakInOn(running, caller);
  // What was not added is checked afresh.
  if (at === 4) await walk(caller, ['', steps[1][1]], [' ', steps[4][1]]);
  await walk(caller, ['', steps[at][1]], ...steps.slice(at + 1), [' ', /Uploads +2/]);
  expect([running.stored(), running.staged()]).toEqual([['a.txt', 'b.txt', 'old.txt'], []]);
});

test('what was whole when the board went down is added at the next start', async () => {
  const running = await startFileBoard();
  const caller = await running.enter();
  const image = scratchFolder();
  const staging = join(running.folder, 'db/staging');
  // What a kill in the middle of the second file leaves on the disk.
  const cutOff = () => {
    cpSync(staging, image, { recursive: true });
    caller.cancel();
  };
  await upload(running, caller, { a: 'whole', large: LARGE }, { cutAfter: 500_000, cutOff });
  await caller.sees('Received 1 file.');
  const killed = await startFileBoard();
  await killed.board.stop();
  cpSync(image, join(killed.folder, 'db/staging'), { recursive: true });
  const { logged } = await startBoard(killed.folder);
  expect([killed.stored(), killed.staged()]).toEqual([['a'], []]);
  expect(logged).toContainEqual(expect.objectContaining({ level: 'info', fileName: 'a', areaTag: 'games' }));
});

test('a file that cannot be stored is kept, and added when it can be', async () => {
  const running = await startFileBoard();
  const caller = await running.enter();
  const blocker = join(running.folder, 'file_base');
  rmSync(blocker, { recursive: true, force: true });
  writeFileSync(blocker, '');
  await upload(running, caller, { 'a.txt': 'one' });
  await caller.sees('Received 1 file.');
  await walk(
    caller,
    [' ', '1 of 1'],
    [ADD_AS_IT_IS, 'a.txt: It cannot be stored just now'],
    [' ', /Uploads +0/],
  );
  rmSync(blocker);
  await filesOf(running.board).tidy();
  expect([running.stored(), running.staged()]).toEqual([['a.txt'], []]);
});

test('a caller who backs out of describing is told that the file was not added', async () => {
  const running = await startFileBoard();
  const caller = await running.enter();
  await upload(running, caller, { 'a.txt': 'one' });
  await caller.sees('Received 1 file.');
  await walk(caller, [' ', '1 of 1']);
  const [{ program }] = running.board.nodes.all();
  void program.back(program.current);
  await walk(caller, ['', 'Browse by area'], ['s', 'the board did not add 1 file']);
  await eventually(() => expect([running.stored(), running.staged()]).toEqual([[], []]));
});

test('a copy is refused, and a name that is taken replaces nothing', async () => {
  const running = await startFileBoard();
  await running.addFile('old.txt', 'the first');
  const caller = await running.enter();
  await upload(running, caller, { 'again.txt': 'the first', 'old.txt': 'another', empty: '' });
  await caller.sees('Received 3 files.');
  await walk(
    caller,
    [' ', /again\.txt +old\.txt +Games/],
    [' ', '1 of 1'],
    [ADD_AS_IT_IS, 'empty: The file is empty.'],
  );
  expect(running.stored()).toEqual(['old(1).txt', 'old.txt']);
  expect(readFileSync(join(running.folder, 'file_base/games/old.txt'), 'utf8')).toBe('the first');
});

test('a caller may name the file, but not with a path', async () => {
  const running = await startFileBoard();
  const caller = await running.enter();
  await walk(caller, ['u{enter}{right}{enter}../mine.txt{enter}', 'That name cannot be used']);
  await upload(running, caller, { sent: 'text' }, { steps: ['{ctrl+y}mine.txt{enter}{enter}', 'ZModem 8k'] });
  await caller.sees('Received 1 file.');
  await walk(caller, [' ', 'mine.txt'], [ADD_AS_IT_IS, 'Added 1 file.']);
  expect(running.stored()).toEqual(['mine.txt']);
});

test('a cancelled download counts the whole files, and keeps the rest in the queue', async () => {
  const running = await startFileBoard();
  await running.addFile('large.bin', LARGE);
  await running.addFile('small.txt', 'small');
  const caller = await running.enter();
  await walk(caller, ['ltntd', '2 queued'], ['a', 'ZModem 8k']);
  await caller.transfer('{enter}', ['rz', '-b'], scratchFolder(), {
    cutAfter: 500_000,
    cutOff: caller.cancel,
  });
  await running.lineReturns();
  await caller.sees(/Sent 1 of 2 files.*cancelled/s);
  await walk(caller, [' ', /large\.bin.*1 queued/s], ['qq', /Downloads +1/]);
});

test('a list of files is made and sent, without the areas that the caller may not see', async () => {
  const running = await startFileBoard();
  await running.addFile('maze.zip', 'maze', { desc: '\x1b[31mRed |04 {BN}\nsecond line' });
  await running.addFile('secret.txt', 'secret', { areaTag: 'vault' });
  const caller = await running.enter();
  await walk(caller, ['e{enter}', 'ready to download'], [' ', 'ZModem 8k']);
  const target = scratchFolder();
  await caller.transfer('{enter}', ['rz', '-b'], target);
  await running.lineReturns();
  await caller.sees('Sent 1 file.');
  await walk(caller, [' ', 'Sort by']);
  const text = readFileSync(join(target, readdirSync(target)[0]), 'utf8');
  expect(text).toMatch(/1 listed.*maze\.zip.*\r\n {4}Red \|04 \{BN\}\r\n {4}second line/s);
  expect(text).not.toContain('secret');
  await eventually(() => expect(running.staged()).toEqual([]));
});

test('stopping the board ends a transfer program', async () => {
  const pidFile = join(scratchFolder(), 'pid');
  const external = {
    recvCmd: 'sh',
    recvArgs: ['-c', 'echo $$ > "$0"; echo waiting; exec sleep 60', pidFile],
  };
  const running = await startFileBoard({
    settings: { fileTransferProtocols: { slow: { sort: 0, external } } },
  });
  await walk(await running.enter(), TO_PROTOCOLS, ['{enter}', 'waiting']);
  const pid = Number(readFileSync(pidFile, 'utf8'));
  expect(isAlive(pid)).toBe(true);
  await running.board.stop();
  await eventually(() => expect([isAlive(pid), running.staged()]).toEqual([false, []]));
});
