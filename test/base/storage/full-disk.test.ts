// The board's data and log lie on a small disk of their own: a tmpfs, in a mount namespace that ends with the test.
import { cpSync, mkdirSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { logInAs } from '../../support/board.ts';
import { Caller, eventually } from '../../support/caller.ts';
import { LIGHTBAR, launch } from '../../support/cli.ts';
import { needPrograms } from '../../support/programs.ts';
import { boardWithUsers, callFor, expectSound, isFilled, SAVES, storedWords } from './saves.ts';

const DISK_BYTES = 8 << 20;
const KINDS = Object.keys(SAVES);
const MOUNT = `mount -t tmpfs -o size=${DISK_BYTES} tmpfs db && cp -a seed/. db && ln -s db logs && echo ready && cat`;

async function moveToSmallDisk(context, folder) {
  renameSync(join(folder, 'db'), join(folder, 'seed'));
  mkdirSync(join(folder, 'db'));
  const { child, finished } = launch('unshare', ['-U', '-r', '-m', 'sh', '-c', MOUNT], { cwd: folder });
  const refusal = await Promise.race([
    new Promise((ready) => child.stdout.once('data', () => ready())),
    finished,
  ]);
  if (refusal) context.skip(`this system mounts no disk for a test: ${refusal.err}`);
  const db = `/proc/${child.pid}/root${folder}/db`;
  const enter = ['-t', String(child.pid), '-U', '-m', '--preserve-credentials', process.execPath, LIGHTBAR];
  return {
    start: () => launch('nsenter', [...enter, 'start', '--board', folder, '--telnet-port', '0']),
    run: (...args) =>
      launch('nsenter', [...enter, ...args, '--board', folder], { input: 'open-sesame' }).finished,
    makeReadOnly: () =>
      launch('nsenter', [
        ...enter.slice(0, 5),
        'sh',
        '-c',
        'mount --bind $0 $0 && mount -o remount,bind,ro $0',
        join(folder, 'db'),
      ]).finished,
    fill: () => expect(() => writeFileSync(join(db, 'filler'), Buffer.alloc(DISK_BYTES))).toThrow('ENOSPC'),
    makeRoom: () => rmSync(join(db, 'filler')),
    copyOut: (to) => cpSync(db, to, { recursive: true, filter: (path) => !/filler|control/.test(path) }),
  };
}

test('a full disk is named, takes no save for done, keeps no one out and damages nothing', {
  timeout: 90_000,
}, async (context) => {
  needPrograms(context, 'unshare', 'nsenter');
  const folder = await boardWithUsers(KINDS);
  const disk = await moveToSmallDisk(context, folder);
  const board = disk.start();
  await eventually(() => expect(board.out + board.err).toContain('Ctrl-C'));
  const port = Number(/telnet \S+ (\d+)/.exec(board.out)[1]);
  const callEach = () => Promise.all(KINDS.map((kind) => callFor(port, kind, kind)));
  const saveEach = (callers, ending, sign) =>
    Promise.all(
      KINDS.map(async (kind, at) => {
        const word = kind + ending;
        await callers[at].press(SAVES[kind].fill(word));
        await eventually(() => expect(isFilled(kind, word, callers[at].screen.text())).toBe(true));
        await callers[at].press(SAVES[kind].save);
        await callers[at].sees(sign ?? SAVES[kind].told(word));
        callers[at].hangUp();
      }),
    );
  const logIn = async (name, password, answer) => {
    const caller = new Caller(port, { rows: 24 });
    await caller.sees('Log in');
    await caller.press(`l${logInAs(name, password)}`);
    await caller.sees(answer);
  };

  // Ada's next login has this failure to forget.
  const [callers] = await Promise.all([callEach(), logIn('Ada', 'wrong', 'do not match')]);
  disk.fill();
  await saveEach(callers, 'Lost', /Not sent: .*text is kept|Sorry, .* is not available/);
  await Promise.all(['Ada', 'Nobody'].map((name) => logIn(name, 'wrong', 'do not match')));
  await logIn('Ada', undefined, 'Welcome, Ada');
  expect(board.err).toContain('database or disk is full');

  disk.makeRoom();
  await saveEach(await callEach(), 'Kept');
  board.child.kill('SIGTERM');
  expect((await board.finished).code).toBe(0);

  disk.fill();
  expect(await disk.start().finished).toMatchObject({
    code: 1,
    err: `The disk that holds ${folder}/db/lightbar.sqlite3 is full. Make room, and try again.\n`,
  });
  const copy = join(folder, 'copy');
  disk.copyOut(copy);
  for (const kind of KINDS)
    expect((await storedWords(copy, kind)).filter((word) => /Lost|Kept/.test(word))).toEqual([`${kind}Kept`]);
  await expectSound(copy);
});

test('on a full or read-only disk a command gives one sentence, and a stop is clean', {
  timeout: 90_000,
}, async (context) => {
  needPrograms(context, 'unshare', 'nsenter');
  const disk = await moveToSmallDisk(context, await boardWithUsers([]));
  const board = disk.start();
  await eventually(() => expect(board.out + board.err).toContain('Ctrl-C'));
  const addUser = () => disk.run('user', 'add', 'Bo', '--password-stdin');
  const refused = (cause) => ({
    code: 1,
    err: expect.stringMatching(new RegExp(`^The disk that holds \\S+ is ${cause}\\. [^\\n]*\\n$`)),
  });

  disk.fill();
  expect([await addUser(), await disk.run('events', 'pause', 'trimLogs')]).toMatchObject([
    refused('full'),
    refused('full'),
  ]);
  disk.makeRoom();
  await disk.makeReadOnly();
  expect(await disk.run('stop')).toMatchObject({ code: 0, err: '' });
  expect(await board.finished).toMatchObject({ code: 0, err: expect.not.stringContaining('    at ') });
  // After the stop, because a running board would do the job with the files that it opened while it could write.
  expect(await addUser()).toMatchObject(refused('read-only'));
});
