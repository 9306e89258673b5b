// How commands share a board: with each other, with a start, and with a board of an earlier release.
import { once } from 'node:events';
import { existsSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { createServer } from 'node:net';
import { join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { readMessage } from '../../../core/host/control/wire.ts';
import { PASSWORD, startBoard, writeHomeBoard } from '../../support/board.ts';
import { eventually } from '../../support/caller.ts';
import { LIGHTBAR, launch, lightbar } from '../../support/cli.ts';
import { withControlSocket } from '../../support/control.ts';
import { messagesOf } from '../../support/features.ts';

const SLOW = { timeout: 120_000 };
const POST = ['messages', 'post', 'general', '--subject', 'S'];

function makeBoard(config = {}, files = {}) {
  const messageConferences = { local: { areas: { general: {} } } };
  const folder = writeHomeBoard({ config: { messageConferences, ...config }, files });
  return {
    folder,
    run: (line, input = '') => lightbar([...line, '--board', folder], { input }),
    begin: (...line) => launch(process.execPath, [LIGHTBAR, ...line, '--board', folder]),
  };
}

/** A board whose one link takes the call and says nothing, so that `mail poll` goes on until it is ended. */
async function boardWithSilentLink() {
  const link = createServer((socket) => socket.on('error', () => {}).resume()).listen(0, '127.0.0.1');
  await once(link, 'listening');
  onTestFinished(() => void link.close());
  const nodes = { '999:1/1': { host: '127.0.0.1', port: link.address().port, pull: false } };
  const board = makeBoard({
    messageNetworks: { ftn: { networks: { net: { localAddress: '999:1/100' } } } },
    scannerTossers: { ftn_bso: { nodes: { '999:1/1': {} }, binkp: { nodes } } },
  });
  return { ...board, called: once(link, 'connection').then(([socket]) => socket) };
}

test('commands at once on a stopped board take turns', SLOW, async () => {
  const { run } = makeBoard();
  const posted = await Promise.all([1, 2, 3].map(() => run(POST, 'Text')));
  expect(posted.map(({ out }) => out).sort()).toEqual(
    [1, 2, 3].map((id) => `Posted message ${id} to general.\n`),
  );
});

test('a start says which command it waits for, and Ctrl-C ends that one', SLOW, async () => {
  const { run, begin, called } = await boardWithSilentLink();
  const poll = begin('mail', 'poll');
  await called;
  expect(await run(['stop'])).toMatchObject({ code: 0, out: expect.stringContaining('is not running') });
  const start = begin('start', '--telnet-port', '0');
  await eventually(() =>
    expect(start.err).toContain(`Waiting for "lightbar mail poll", process ${poll.child.pid}, to end.`),
  );
  poll.child.kill('SIGINT');
  await eventually(() => expect(start.out).toContain('Ctrl-C'));
});

test('Ctrl-C ends the work that a running board does for a command', SLOW, async () => {
  const { folder, begin, called } = await boardWithSilentLink();
  const { errors } = await withControlSocket(await startBoard(folder));
  const poll = begin('mail', 'poll');
  const hungUp = once(await called, 'close');
  poll.child.kill('SIGINT');
  await hungUp;
  expect(errors()).toEqual([]);
});

test('an event that is run on a stopped board can itself be a command', SLOW, async () => {
  const command = `"${process.execPath}" "${LIGHTBAR}"`;
  const action = `${command} ${POST.join(' ')} --body B && ! ${command} status`;
  const { run } = makeBoard({ eventScheduler: { events: { news: { interval: 'never', action } } } });
  expect(await run(['events', 'run', 'news'])).toMatchObject({
    code: 0,
    out: expect.stringMatching(/Posted message 1.*✗/s),
  });
});

test(
  'a long list comes whole in pages, and lets go of a stopped board while it is not read',
  SLOW,
  async () => {
    const { folder, run, begin } = makeBoard();
    const { board } = await startBoard(folder);
    const post = { areaTag: 'general', from: 'Ada', to: 'All', subject: 'S', body: 'x'.repeat(4000) };
    for (let count = 0; count < 600; count++) await messagesOf(board).post(post);
    await board.stop();
    const list = begin('messages', 'list', 'general', '--json');
    await once(list.child.stdout, 'data');
    list.child.stdout.pause();
    expect((await run(POST, 'Late')).out).toContain('601');
    list.child.stdout.resume();
    const upTo = (last) => Array.from({ length: last }, (_, index) => index + 1);
    expect(JSON.parse((await list.finished).out).map(({ id }) => id)).toEqual(upTo(600));
    const { out } = await run(['messages', 'list', 'general', '--last', '550']);
    expect(out.match(/^ *\d+/gm).map(Number)).toEqual(upTo(601).slice(-550));
  },
);

test('the longest message fits the wire, and no password reaches the log', SLOW, async () => {
  const { folder, run } = makeBoard();
  const { logged } = await withControlSocket(await startBoard(folder));
  const body = '"\\'.repeat(500_000);
  expect((await run(POST, body)).code).toBe(0);
  expect(JSON.parse((await run(['messages', 'list', 'general', '--json'])).out)[0].body === body).toBe(true);
  expect((await run(['user', 'add', 'Ada', '--password-stdin'], PASSWORD)).code).toBe(0);
  expect(JSON.stringify(logged)).not.toContain(PASSWORD);
});

test('commands work while only the menus are broken', SLOW, async () => {
  const { folder, run } = makeBoard();
  writeFileSync(join(folder, 'config/menu.hjson'), '{ menus: [');
  expect((await run(['check'])).code).toBe(1);
  expect(await run(['user', 'add', 'Ada', '--password-stdin'], PASSWORD)).toMatchObject({ code: 0, err: '' });
  expect(await run(POST, 'Text')).toMatchObject({ code: 0, err: '' });
  expect(readFileSync(join(folder, 'logs/lightbar.log'), 'utf8')).not.toContain(PASSWORD);
  expect(existsSync(join(folder, 'db/lightbar.holder'))).toBe(false);
});

test.each([10, 100_000])(
  'a board of release 0.1.0 has to be restarted for a post of %i bytes',
  SLOW,
  async (size) => {
    const { folder, run } = makeBoard();
    mkdirSync(join(folder, 'db/control'), { recursive: true });
    const old = createServer(async (socket) => {
      socket.on('error', () => {}).write('{"pid":1}\n');
      const error = await readMessage(socket, 64 * 1024).then(
        () => 'The running board does not know this request. After an upgrade, restart it.',
        String,
      );
      socket.end(`${JSON.stringify({ error })}\n`);
    }).listen(join(folder, 'db/control/socket'));
    onTestFinished(() => void old.close());
    expect(await run(POST, 'x'.repeat(size))).toMatchObject({
      code: 1,
      err: expect.stringContaining('After an upgrade, restart it.'),
    });
  },
);
