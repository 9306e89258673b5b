// How long the user list and the last callers take to open, and what they hold, on a small board and a huge one.
// Run it with node --expose-gc.
import { cpSync, mkdtempSync, rmSync } from 'node:fs';
import { cpus, tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { setImmediate as nextTurn } from 'node:timers/promises';
import { pathToFileURL } from 'node:url';

const checkout = join(import.meta.dirname, '..');
const dist = resolve(process.env.LIGHTBAR_DIST ?? join(checkout, 'dist'));
const load = (file) => import(pathToFileURL(join(dist, file)).href);
const { Board } = await load('host/board/board.js');
const { loadSetup } = await load('host/board/setup.js');
const { MemoryConnection } = await load('tools/testing/memory-connection.js');
const { DEFAULT_SIZE } = await load('engine/session/line.js');
const { systemClock } = await load('base/runtime/clock.js');
const { silentLog } = await load('base/runtime/log.js');

const SIZES = [1000, 100_000];
const ROUNDS = 21;
const CALLERS = 100;

const fill = (size) => `
  BEGIN;
  WITH RECURSIVE n(i) AS (SELECT 1 UNION ALL SELECT i + 1 FROM n WHERE i < ${size}),
    named(name) AS (SELECT printf('user %06d', i * 7919 % ${size}) FROM n)
  INSERT INTO users (name, name_key, password_hash) SELECT name, name, hex(randomblob(45)) FROM named;
  INSERT INTO user_groups (user_id, name) SELECT id, 'users' FROM users;
  INSERT INTO user_properties SELECT users.id, value, 'Of ' || name FROM users,
    json_each('["real_name", "location", "affiliation", "email_address", "web_address"]');
  INSERT INTO user_properties SELECT id, 'last_login_timestamp', '2026-01-02T03:04:05.000Z' FROM users;
  INSERT INTO logins (user_id, session_id, at) SELECT id, hex(randomblob(16)), id * 1000 FROM users;
  COMMIT`;

async function call(board, userId) {
  const session = await board.listeners.answer(
    new MemoryConnection('syncterm', DEFAULT_SIZE),
    'main',
    await board.users.byId(userId),
  );
  const stack = session.program;
  // Until the menu waits for a key and its screen has been sent.
  const settled = async () => {
    do await nextTurn();
    while (!stack.current.isAtRest || !board.storage.isIdle);
    await nextTurn();
  };
  const move = (work) => work.then(settled);
  await settled();
  return {
    open: (menu) => move(stack.goto(stack.current, menu)),
    back: () => move(stack.back(stack.current)),
    async jumpToEnd() {
      session.line.data(Buffer.from('\x1b[K'));
      await settled();
      await settled();
    },
    nameAt: (index) => String(stack.current.module.getView('userList', 1).getItem(index)?.userName),
  };
}

async function timed(work) {
  const start = performance.now();
  await work();
  return performance.now() - start;
}

function heapUsed() {
  globalThis.gc();
  return process.memoryUsage().heapUsed;
}

async function measure(board, size) {
  const caller = await call(board, 1);
  const times = { 'user_list, opening': [], 'user_list, End': [], 'last_callers, opening': [] };
  for (let round = 0; round < ROUNDS; round++) {
    times['user_list, opening'].push(await timed(() => caller.open('userList')));
    times['user_list, End'].push(await timed(caller.jumpToEnd));
    if (caller.nameAt(size - 1) !== `user ${String(size - 1).padStart(6, '0')}`)
      throw new Error('The last user is not on the screen');
    await caller.back();
    times['last_callers, opening'].push(await timed(() => caller.open('lastCallers')));
    await caller.back();
  }
  for (const [name, all] of Object.entries(times)) {
    const sorted = all.toSorted((a, b) => a - b);
    const figures = [sorted[ROUNDS >> 1], sorted.at(-1)].map((ms) => ms.toFixed(1));
    console.log(`| ${name} | ${size.toLocaleString('en')} | ${figures.join(' | ')} |`);
  }

  const callers = [];
  for (let userId = 2; callers.length < CALLERS; userId++) callers.push(await call(board, userId));
  const before = heapUsed();
  for (const other of callers) await other.open('userList').then(other.jumpToEnd);
  return Math.round((heapUsed() - before) / CALLERS / 1024);
}

if (!globalThis.gc) throw new Error('Run this with node --expose-gc');
console.log(`${cpus()[0]?.model}, Node.js ${process.version}\n`);
console.log('| Case | Users | Median ms | Slowest ms |\n|---|---|---|---|');
const kibibytes = [];
for (const size of SIZES) {
  const folder = mkdtempSync(join(tmpdir(), 'lightbar-bench-'));
  try {
    const filter = (path) => !/security|achievements/.test(path.slice(checkout.length));
    for (const part of ['config', 'art'])
      cpSync(join(checkout, part), join(folder, part), { recursive: true, filter });
    const board = await Board.open({ setup: loadSetup(folder).value, clock: systemClock, log: silentLog });
    await board.storage.board.exec(fill(size));
    kibibytes.push(await measure(board, size));
    await board.stop();
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}
console.log(`\nHeap for each caller on the user list: ${kibibytes.join(' KiB and ')} KiB`);
