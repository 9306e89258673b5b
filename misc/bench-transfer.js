// A 100 MB file through the board, both ways, over Telnet and SSH, against sz piped straight to rz. Meanwhile a
// second caller presses a key every 20 ms. The board, the terminal and that caller each have their own process.
import { execFileSync, fork, spawn } from 'node:child_process';
import { createHash, randomBytes } from 'node:crypto';
import { once } from 'node:events';
import { appendFileSync, createReadStream, mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { connect } from 'node:net';
import { cpus, tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { pipeline } from 'node:stream/promises';
import { setTimeout as sleep } from 'node:timers/promises';
import { pathToFileURL } from 'node:url';
import ssh2 from 'ssh2';

const dist = resolve(process.env.LIGHTBAR_DIST ?? join(import.meta.dirname, '../dist'));
const load = (file) => import(pathToFileURL(join(dist, file)).href);
const { escapeData, TelnetParser } = await load('engine/servers/telnet-stream.js');

const MEGABYTES = Number(process.env.MEGABYTES ?? 100);
const ROUNDS = 3;
const PASSWORD = 'open-sesame';
const SZ = ['--zmodem', '--try-8k', '--binary'];
const RZ = ['--zmodem', '--binary', '--overwrite'];

const quantile = (values, share) => values.toSorted((a, b) => a - b)[Math.floor(share * (values.length - 1))];
const ask = (child, message) => child.send(message) && once(child, 'message').then(([answer]) => answer);

async function runBoard(folder) {
  const { Board } = await load('host/board/board.js');
  const { loadSetup } = await load('host/board/setup.js');
  const { systemClock } = await load('base/runtime/clock.js');
  const { silentLog } = await load('base/runtime/log.js');
  const board = await Board.open({ setup: loadSetup(folder, {}).value, clock: systemClock, log: silentLog });
  await board.users.create({ username: 'Ada', password: PASSWORD, trusted: true });
  await board.start({ telnetPort: 0, sshPort: 0 });
  let peak = 0;
  setInterval(() => {
    peak = Math.max(peak, process.memoryUsage.rss());
  }, 20);
  process.on('message', () => {
    process.send(peak);
    peak = 0;
  });
  process.on('disconnect', () => board.stop().then(() => process.exit()));
  process.send(Object.fromEntries(board.listeners.all.map(({ name, port }) => [name, port])));
}

async function runTypist(port) {
  const line = await call('Telnet', Number(port));
  let waits = [];
  process.on('message', () => {
    process.send(waits);
    waits = [];
  });
  process.on('disconnect', () => process.exit());
  process.send('ready');
  for (;;) {
    const start = performance.now();
    line.write(Buffer.from('\x1b[B'));
    await line.hears('');
    waits.push(performance.now() - start);
    await sleep(20);
  }
}

async function call(protocol, port) {
  let stream = null;
  const line = {
    take: () => {},
    hears: (text) =>
      new Promise((done) => {
        line.take = (bytes) => bytes.includes(text) && done(bytes);
      }),
  };
  const ready = line.hears('Ready');
  if (protocol === 'SSH') {
    const client = new ssh2.Client().connect({
      host: '127.0.0.1',
      port,
      username: 'Ada',
      password: PASSWORD,
    });
    await once(client.setNoDelay(), 'ready');
    stream = await new Promise((done) => client.shell({ term: 'syncterm' }, (_, shell) => done(shell)));
    stream.on('data', (bytes) => line.take(bytes));
    Object.assign(line, { write: (bytes) => stream.write(bytes), end: () => client.end() });
  } else {
    const ignore = () => {};
    const sink = { onData: (bytes) => line.take(bytes), onNegotiation: ignore, onSubnegotiation: ignore };
    const parser = new TelnetParser(sink);
    stream = connect({ host: '127.0.0.1', port, noDelay: true }).on('data', (bytes) => parser.write(bytes));
    Object.assign(line, { write: (bytes) => stream.write(escapeData(bytes)), end: () => stream.end() });
  }
  await ready;
  return Object.assign(line, { stream });
}

const start = (command, args, cwd, input = 'pipe') =>
  spawn(command, args, { cwd, stdio: [input, 'pipe', 'ignore'] });

async function timed(work) {
  const before = performance.now();
  await work();
  return MEGABYTES / ((performance.now() - before) / 1000);
}

async function throughBoard(line, key, command, args, cwd) {
  const speed = await timed(async () => {
    line.write(Buffer.from(key));
    const first = await line.hears('*\x18B0');
    const child = start(command, args, cwd);
    child.stdin.on('error', () => {}).on('drain', () => line.stream.resume());
    const drained = () => child.stdout.resume();
    line.stream.on('drain', drained);
    line.take = (bytes) => child.stdin.write(bytes) || line.stream.pause();
    line.take(first);
    child.stdout.on('data', (bytes) => line.write(bytes) || child.stdout.pause());
    await once(child, 'close');
    line.stream.off('drain', drained).resume();
  });
  await line.hears(' 1 file.');
  line.write(Buffer.from(' '));
  await line.hears('Ready');
  return speed;
}

async function sha256Of(path) {
  const hash = createHash('sha256');
  await pipeline(createReadStream(path), hash);
  return hash.digest('hex');
}

function writeBoard(folder) {
  const listen = { enabled: true, address: '127.0.0.1', firstMenu: 'start' };
  const actionKeys = ['d', 'u'].map((key) => ({ keys: [key], action: `@menu:${key}` }));
  const menus = {
    start: { art: 'start', form: { 0: { mci: { VM1: { items: ['one', 'two'] } }, actionKeys } } },
    d: {
      module: 'file_transfer',
      config: { protocol: 'zmodem8kSz', sendQueue: [join(folder, 'large.bin')] },
    },
    u: {
      module: 'file_transfer',
      config: { protocol: 'zmodem8kSz', direction: 'recv', recvDirectory: join(folder, 'got') },
    },
  };
  for (const part of ['config', 'art/general', 'got']) mkdirSync(join(folder, part), { recursive: true });
  writeFileSync(
    join(folder, 'config/config.hjson'),
    JSON.stringify({ loginServers: { telnet: listen, ssh: listen } }),
  );
  writeFileSync(join(folder, 'config/menu.hjson'), JSON.stringify({ menus }));
  writeFileSync(join(folder, 'art/general/start.ans'), 'Ready\r\n\x1b[32m%VM1\x1b[33m%VM1');
  for (let count = 0; count < MEGABYTES; count++) appendFileSync(join(folder, 'large.bin'), randomBytes(1e6));
  execFileSync('mkfifo', [join(folder, 'back')]);
}

async function measure() {
  const folder = mkdtempSync(join(tmpdir(), 'lightbar-bench-'));
  process.on('exit', () => rmSync(folder, { recursive: true, force: true }));
  writeBoard(folder);
  const got = join(folder, 'got');
  const checksum = await sha256Of(join(folder, 'large.bin'));
  const board = fork(import.meta.filename, ['board', folder]);
  const [ports] = await once(board, 'message');
  const typist = fork(import.meta.filename, ['typist', ports.Telnet]);
  await once(typist, 'message');
  const lines = { Telnet: await call('Telnet', ports.Telnet), SSH: await call('SSH', ports.SSH) };
  const script = `sz ${SZ.join(' ')} ../large.bin < ../back | rz ${RZ.join(' ')} > ../back`;
  const ways = { 'sz | rz': () => timed(() => once(start('sh', ['-c', script], got, 'ignore'), 'close')) };
  for (const [name, line] of Object.entries(lines)) {
    ways[`${name} download`] = () => throughBoard(line, 'd', 'rz', RZ, got);
    ways[`${name} upload`] = () => throughBoard(line, 'u', 'sz', [...SZ, 'large.bin'], folder);
  }

  const results = Object.fromEntries(
    Object.keys(ways).map((name) => [name, { speeds: [], waits: [], peak: 0 }]),
  );
  for (let round = 0; round < ROUNDS; round++) {
    for (const [name, way] of Object.entries(ways)) {
      const result = results[name];
      await Promise.all([ask(board, 'reset'), ask(typist, 'reset')]);
      result.speeds.push(await way());
      result.waits.push(...(await ask(typist, 'report')));
      result.peak = Math.max(result.peak, await ask(board, 'report'));
      if ((await sha256Of(join(got, 'large.bin'))) !== checksum) throw new Error(`${name} changed the file`);
      rmSync(join(got, 'large.bin'));
    }
  }
  console.log(
    `${MEGABYTES} MB, median of ${ROUNDS}; Node ${process.version}, ${cpus().length} x ${cpus()[0].model}`,
  );
  const direct = quantile(results['sz | rz'].speeds, 0.5);
  const rows = Object.entries(results).map(([way, { speeds, waits, peak }]) => ({
    way,
    'MB/s': Math.round(quantile(speeds, 0.5)),
    'of sz | rz': `${Math.round((100 * quantile(speeds, 0.5)) / direct)}%`,
    'key p50 ms': quantile(waits, 0.5).toFixed(1),
    'key p99 ms': quantile(waits, 0.99).toFixed(1),
    'board peak MB': Math.round(peak / 1e6),
  }));
  console.table(rows);
  for (const line of Object.values(lines)) line.end();
  for (const child of [typist, board]) child.disconnect();
}

const [role, argument] = process.argv.slice(2);
await ({ board: runBoard, typist: runTypist }[role] ?? measure)(argument);
