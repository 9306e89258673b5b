// How long one caller's large job keeps the event loop, and so every other caller, waiting.
// Words after the command choose the jobs whose names hold them.
import { cpSync, existsSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { cpus, loadavg, tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { setImmediate as nextTurn } from 'node:timers/promises';
import { pathToFileURL } from 'node:url';

const checkout = join(import.meta.dirname, '..');
const dist = resolve(process.env.LIGHTBAR_DIST ?? join(checkout, 'dist'));
const load = (file) => import(pathToFileURL(join(dist, file)).href);
const { Board } = await load('host/board/board.js');
const { loadSetup } = await load('host/board/setup.js');
const { messages } = await load('features/messages/index.js');
const { insertEntry } = await load('features/files/rows.js');
const { FakeClock } = await load('base/runtime/fake-clock.js');
const { silentLog } = await load('base/runtime/log.js');
const { MemoryConnection } = await load('tools/testing/memory-connection.js');
const { TestBoard } = await load('tools/testing/test-board.js');
const { TestCaller } = await load('tools/testing/test-caller.js');
const messagesOf = (board) => board.features.get(messages).base;

const [AREAS, AIM_MS, KB] = [4000, 50, 1024];

const filled = (unit, length) => unit.repeat(Math.ceil(length / unit.length)).slice(0, length);
const numbered = (prefix, entry) =>
  Object.fromEntries(Array.from({ length: AREAS }, (_, n) => [prefix + n, entry(n)]));
const PROSE = 'Pack my box with five dozen liquor jugs, then ring the board before noon.';
const ANSI = `${Array.from({ length: 26 }, (_, n) => `\x1b[${n % 2};3${n % 7};4${n % 5}m█▓▒`).join('')}\n`;
const BODIES = {
  '64 KB of ANSI': filled(ANSI, 64 * KB),
  '640 KB of ANSI': filled(ANSI, 640 * KB),
  '640 KB of lines': filled(`${PROSE}\n`, 640 * KB),
  '640 KB in one paragraph': filled(`${PROSE} `, 640 * KB),
  '640 KB in one word': filled('o', 640 * KB),
  '640 KB of short coloured quotes': filled('> |04o\n', 640 * KB),
  '64 KB of edits to a tall picture': filled(
    '\x1b[44m\x1b[4000Ho\x1b[9999S\x1b[ @\x1b[H\x1b[Y\x1b[J',
    64 * KB,
  ),
  '64 KB of repeats and scrolling': filled('o\x1b[9999b\x1b[H\x1b[L', 64 * KB),
};

function writeBoard() {
  const folder = mkdtempSync(join(tmpdir(), 'lightbar-stalls-'));
  for (const part of ['config/menus', 'config/menu.hjson', 'art', 'mods', 'doors'])
    cpSync(join(checkout, part), join(folder, part), { recursive: true });
  const conferences = numbered('conf', (n) => ({ name: `Conference ${n}`, areas: {} }));
  const areas = numbered('area', (n) => ({ name: `Area ${n}`, desc: PROSE }));
  const config = {
    general: { menuFile: 'bench.hjson' },
    loginServers: { telnet: { firstMenu: 'login' } },
    term: { checkUtf8Encoding: false },
    theme: { default: 'amber', preLogin: 'amber' },
    users: { idleLogoutSeconds: 0 },
    messageConferences: { ...conferences, big: { name: 'Big', default: true, areas } },
    fileBase: {
      storageTags: { all: 'all' },
      areas: numbered('files', (n) => ({ name: `Files ${n}`, storageTags: ['all'] })),
    },
  };
  const shown = (art, cls) => ({ art, form: {}, config: { cls } });
  const menus = { lobby: { form: {} }, cleared: shown('huge1', true), uncleared: shown('huge2', false) };
  writeFileSync(join(folder, 'config/config.hjson'), JSON.stringify(config));
  writeFileSync(join(folder, 'config/bench.hjson'), JSON.stringify({ includes: ['menu.hjson'], menus }));
  const art = Buffer.from(filled(ANSI.replaceAll('█▓▒', '\xdb\xb2\xb1'), 2000 * KB), 'latin1');
  for (const name of ['huge1', 'huge2']) writeFileSync(join(folder, `art/general/${name}.ans`), art);
  return folder;
}

// Linux says how long this thread has run, which leaves out the time that other programs took.
const THREAD_TIME = '/proc/thread-self/schedstat';
const busyMs = existsSync(THREAD_TIME)
  ? () => Number.parseInt(readFileSync(THREAD_TIME, 'latin1'), 10) / 1e6
  : () => performance.now();

/** The longest turn of the event loop. */
async function longestHold(job) {
  let [isDone, longest] = [false, 0];
  const running = nextTurn()
    .then(job)
    .finally(() => {
      isDone = true;
    });
  while (!isDone) {
    const before = busyMs();
    await nextTurn();
    longest = Math.max(longest, busyMs() - before);
  }
  await running;
  return longest;
}

const words = process.argv.slice(2);

async function measure(name, job) {
  if (!words.every((word) => name.includes(word))) return job();
  const ms = await longestHold(job);
  console.log(`| ${name} | ${ms.toFixed(0)} |${ms > AIM_MS ? ' over the aim' : ''}`);
}

async function run(board, kit) {
  await kit.addUser('Ada');
  const user = await board.users.byName('Ada');
  const connection = new MemoryConnection('syncterm', { width: 80, height: 24 });
  let stack;
  await measure('Logging in with 4,000 areas', async () => {
    stack = (await board.listeners.answer(connection, 'lobby', user)).program;
  });
  const { session } = stack;
  const caller = new TestCaller(connection, stack, board.clock);
  // A menu holds the keys for as long as it works.
  const finish = async () => {
    do await caller.settle();
    while (stack.current.keys.isHeld || session.line.input.length > 0);
  };
  const press = (keys) => caller.press(keys).then(finish);
  const visit = async (menu, extraArgs) => {
    session.interruptions.length = 0;
    await stack.goto(stack.current, menu, { extraArgs });
    await finish();
  };
  const job = (name, work, expected) =>
    measure(name, async () => {
      await work();
      await caller.sees(expected);
    });

  await job('Listing 4,000 areas', () => visit('changeArea'), 'Area 1');
  await job('Listing 4,000 conferences', () => visit('changeConference'), 'Conference 1');
  await job('A new scan of 4,000 areas', () => visit('newScan'), 'Hello');
  await job(
    'Choosing among 4,000 areas to scan',
    () => visit('scanAreas').then(() => press('{enter}')),
    'Area 1',
  );
  await job('The scan date form with 4,000 areas', () => visit('scanDate'), 'All areas');
  await job('The search form with 4,000 areas', () => visit('messageSearch'), 'ALL');
  await job('Searching 4,000 areas', () => press('hello{enter}'), 'Hello');
  await job('Listing 4,000 file areas', () => visit('fileAreas'), 'Files 1');
  await job('The file search form with 4,000 areas', () => visit('fileSearch'), 'ALL');

  for (const [name, body] of Object.entries(BODIES)) {
    const { id } = await messagesOf(board).post({
      areaTag: 'area0',
      from: 'Zed',
      to: 'All',
      subject: 'Long',
      body,
    });
    await job(
      `Reading ${name}`,
      () => visit('readMessage', { messageId: id }).then(() => press('x{end}')),
      'Long',
    );
    await job(`Finding in ${name}`, () => press('fo{enter}x'), 'Long');
    await job(`Quoting ${name}`, () => press('r{enter}{enter}{ctrl+r}'), 'Ze>');
  }

  await visit('postMessage');
  await press('{enter}Pasted{enter}');
  const paste = async () => {
    connection.send(Buffer.from(`${filled(`${PROSE}\r`, 59_000)}THE END`));
    await finish();
  };
  await job('Pasting 59 KB into the editor', paste, 'THE END');
  await job('Posting it', () => press('{ctrl+s}'), /./);

  for (const [index, [name, unit]] of [
    ['text', `${PROSE}\n`],
    ['ANSI', ANSI],
  ].entries()) {
    const areaTag = `files${index}`;
    const [desc, descLong] = [filled(unit, 64 * KB), filled(unit, 1024 * KB)];
    const entry = {
      areaTag,
      storageTag: 'all',
      subfolder: '',
      name: `${name}.zip`,
      desc,
      descLong,
      tags: [],
      meta: {},
    };
    const facts = {
      byteSize: 1,
      sha256: String(index).repeat(64),
      year: 0,
      uploadedAt: 0,
      uploaderId: 0,
      uploaderName: 'Zed',
    };
    await board.storage.board.transaction((transaction) => insertEntry(transaction, { ...entry, ...facts }));
    await visit('fileSearch');
    const shows = unit === ANSI ? '█▓▒█' : 'Pack my box';
    await job(
      `A 64 KB description in ${name}`,
      () => visit('fileBaseListEntries', { filterCriteria: { areaTag } }),
      shows,
    );
    await job(`A 1 MB read-me in ${name}`, () => press('v{right}'), shows);
  }
  await job('2 MB of art on a clear screen', () => visit('cleared'), '█▓▒█');
  await job('2 MB of art at the cursor', () => visit('uncleared'), '█▓▒█');
}

const folder = writeBoard();
const clock = new FakeClock();
const log = { ...silentLog, error: console.error, child: () => log };
const board = await Board.open({ setup: loadSetup(folder).value, clock, log, inMemory: true });
try {
  for (let n = 0; n < AREAS; n++)
    await messagesOf(board).post({
      areaTag: `area${n}`,
      from: 'Zed',
      to: 'All',
      subject: 'Hello',
      body: PROSE,
    });
  console.log(`${cpus()[0].model}, Node ${process.version}, load ${loadavg()[0].toFixed(1)}\n`);
  console.log('| Job | Longest hold, ms |\n|---|---|');
  await run(board, new TestBoard(board, clock, []));
} finally {
  await board.stop();
  rmSync(folder, { recursive: true, force: true });
}
