// Starts processes.
import { once } from 'node:events';
import { chmodSync, readdirSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import { connect, Server } from 'node:net';
import { join } from 'node:path';
import fc from 'fast-check';
import { expect, onTestFinished, test, vi } from 'vitest';
import { connectToBoard } from '../../../core/host/control/connection.ts';
import { REQUESTS } from '../../../core/host/control/dispatch.ts';
import { HOST_REQUESTS } from '../../../core/host/control/requests.ts';
import { MAX_CONNECTIONS } from '../../../core/host/control/server.ts';
import { MAX_REQUEST_BYTES, PATIENCE_MS } from '../../../core/host/control/wire.ts';
import { reach } from '../../../core/tools/cli/board-link.ts';
import { startBoard, writeBoard } from '../../support/board.ts';
import { eventually } from '../../support/caller.ts';
import { withControlSocket } from '../../support/control.ts';
import { scratchFolder, writeFiles } from '../../support/scratch.ts';
import { jobRunnerConfig } from './job-runner.ts';

const EVENTS = { events: { greet: { interval: 'never', action: 'echo hello' } } };

async function serve(folder = writeBoard({ config: { eventScheduler: EVENTS } })) {
  return withControlSocket(await startBoard(folder));
}

/** Connects, and waits for the greeting. */
async function dial(folder) {
  const socket = connect(join(folder, 'db/control/socket')).on('error', () => {});
  onTestFinished(() => void socket.destroy());
  const closed = new Promise((resolve) => socket.on('close', resolve));
  await Promise.race([once(socket, 'data'), closed]);
  return { socket, closed };
}

async function send(folder, bytes) {
  const { socket } = await dial(folder);
  socket.write(bytes);
  return JSON.parse((await once(socket, 'data'))[0]);
}

test('the socket and its folder are the owner’s alone, whatever lay there before', async () => {
  const folder = writeBoard({ files: { 'db/control/socket': 'left over' } });
  chmodSync(join(folder, 'db/control'), 0o777);
  const { control } = await serve(folder);
  const modes = ['db/control', 'db/control/socket'].map((path) => statSync(join(folder, path)).mode & 0o777);
  expect(modes).toEqual([0o700, 0o600]);
  control.close();
  expect(await connectToBoard(folder)).toBeUndefined();
});

test('one request gets the same answer from a stopped board and a running one', async () => {
  const folder = writeBoard({ config: { eventScheduler: EVENTS } });
  const ask = async () => [
    (await reach({ board: folder }).ask(HOST_REQUESTS.listEvents, {})).isRunning,
    (await reach({ board: folder }).ask(HOST_REQUESTS.runEvent, { name: 'greet' })).output,
    await reach({ board: folder })
      .ask(HOST_REQUESTS.pauseEvent, { name: 'gret' })
      .catch((error) => `${error}`),
  ];
  const refusal = expect.stringMatching(/^SysopError: There is no event named "gret".*"greet"/);
  expect(await ask()).toEqual([false, 'hello\n', refusal]);
  await serve(folder);
  expect(await ask()).toEqual([true, 'hello\n', refusal]);
});

test('a path too long for a socket works, and leaves nothing in the temporary folder', async () => {
  const folder = join(scratchFolder(), 'long'.repeat(30), 'länger'.repeat(20));
  const temporary = scratchFolder();
  writeFiles(folder, { 'config/config.hjson': jobRunnerConfig(EVENTS) });
  vi.stubEnv('TMPDIR', temporary);
  onTestFinished(() => vi.unstubAllEnvs());
  await serve(folder);
  expect((await reach({ board: folder }).ask(HOST_REQUESTS.listEvents, {})).isRunning).toBe(true);
  expect(statSync(join(folder, 'db/control/socket')).isSocket()).toBe(true);
  expect(readdirSync(temporary)).toEqual([]);
});

test('a board whose own folder cannot hold the socket is reached in paths.db', async () => {
  const folder = writeBoard({ config: { paths: { db: 'data' } }, files: { db: 'a file in the way' } });
  await serve(folder);
  expect((await reach({ board: folder }).ask(HOST_REQUESTS.listEvents, {})).isRunning).toBe(true);
});

test('a command says at once that a running board has no socket', async () => {
  const running = await startBoard(writeBoard({}));
  const listen = vi.spyOn(Server.prototype, 'listen').mockImplementation(() => {
    throw new Error('No sockets here');
  });
  await withControlSocket(running).finally(() => listen.mockRestore());
  await expect(reach({ board: running.folder }).ask(HOST_REQUESTS.listEvents, {})).rejects.toThrow(
    `is running as process ${process.pid}, but has no control socket`,
  );
});

test('a board is reached while its saved config is broken', async () => {
  const { folder } = await serve();
  writeFileSync(join(folder, 'config/config.hjson'), '{ general: [');
  expect((await reach({ board: folder }).ask(HOST_REQUESTS.listEvents, {})).isRunning).toBe(true);
});

test.each([
  ['not JSON', 'hello\n', /not JSON/],
  ['unknown', '{"type":"constructor"}\n', /does not know this request/],
  ['of the wrong shape', '{"type":"runEvent","name":7}\n', /"runEvent" is refused. name: /],
  ['over a limit', '{"type":"listRuns","count":10001}\n', /count: /],
  ['too long', 'x'.repeat(MAX_REQUEST_BYTES + 1), /longer than 4194304 bytes/],
])('a request that is %s is refused with the reason', async (_, bytes, reason) => {
  const { folder, errors } = await serve();
  expect((await send(folder, bytes)).error).toMatch(reason);
  expect(errors()).toEqual([]);
});

test('any line gets a refusal, and the board goes on', async () => {
  const { folder, errors } = await serve();
  const line = fc.oneof(fc.json(), fc.string({ unit: 'binary' }));
  await fc.assert(
    fc.asyncProperty(line, async (text) => {
      expect(await send(folder, `${text}\n`)).toHaveProperty('error');
    }),
    { seed: 4, numRuns: 60 },
  );
  expect(errors()).toEqual([]);
});

test('on Windows, a command finds the named pipe of a running board', async () => {
  const running = await startBoard(writeBoard({ config: { eventScheduler: EVENTS } }));
  const { folder } = running;
  const [platform, cwd] = [process.platform, process.cwd()];
  onTestFinished(() => {
    Object.defineProperty(process, 'platform', { value: platform });
    process.chdir(cwd);
  });
  Object.defineProperty(process, 'platform', { value: 'win32' });
  // Here a pipe's name is only an odd name for a socket in the current folder.
  process.chdir(scratchFolder());

  expect(await connectToBoard(folder)).toBeUndefined();
  const { control } = await withControlSocket(running);
  expect(readFileSync(join(folder, 'db/control/socket'), 'utf8')).toMatch(/^\\\\\.\\pipe\\lightbar-\w+$/);
  expect((await reach({ board: folder }).ask(HOST_REQUESTS.listEvents, {})).isRunning).toBe(true);
  control.close();
  expect(await connectToBoard(folder)).toBeUndefined();
});

test('silent connections are limited in number and dropped in time', async () => {
  const { folder, clock } = await serve();
  const silent = [];
  while (silent.length < MAX_CONNECTIONS) silent.push(await dial(folder));
  await (await dial(folder)).closed;
  expect(silent.some(({ socket }) => socket.destroyed)).toBe(false);
  await clock.advance(PATIENCE_MS);
  await Promise.all(silent.map(({ closed }) => closed));
  expect((await reach({ board: folder }).ask(HOST_REQUESTS.listEvents, {})).isRunning).toBe(true);
});

test('a run goes on when the command that asked for it goes away', async () => {
  const { folder, board } = await serve();
  (await dial(folder)).socket.end('{"type":"runEvent","name":"greet"}\n');
  await eventually(() => expect(board.scheduler.event('greet').last?.result).toBe('ok'));
});

test('no two requests share a name, and each has its answer', async () => {
  const names = REQUESTS.map(({ request }) => request.name);
  expect(names).toEqual([...new Set(names)]);
  for (const { request } of REQUESTS) expect(await request.load(), request.name).toHaveProperty('handle');
});
