// Tosses the same packets with Lightbar and with CrashMail. docs/internals/performance.md explains the figures.
import { execFileSync } from 'node:child_process';
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { cpus, loadavg, tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { monitorEventLoopDelay } from 'node:perf_hooks';
import { fileURLToPath, pathToFileURL } from 'node:url';
import { parseArgs } from 'node:util';

const { values: options } = parseArgs({
  options: {
    dist: { type: 'string', default: fileURLToPath(new URL('../dist', import.meta.url)) },
    messages: { type: 'string', default: '10000' },
    rounds: { type: 'string', default: '5' },
    // For the child process, which tosses each board's inbound in turn.
    board: { type: 'string', multiple: true },
  },
});
const load = (file) => import(pathToFileURL(join(resolve(options.dist), `${file}.js`)).href);
const MESSAGES = Number(options.messages);
const [US, HUB] = [7, 100].map((node) => ({ zone: 21, net: 3, node, point: 0 }));
const ECHOES = Array.from({ length: 10 }, (_, index) => `ECHO_${index}`);

/** Ten lines from 20,000 words of very unequal frequency. Every second message is a reply. */
function* traffic() {
  let seed = 1986;
  const random = () => {
    seed = (seed * 48271) % 0x7fffffff;
    return seed / 0x7fffffff;
  };
  const letter = () => String.fromCharCode(97 + random() * 26);
  const vocabulary = Array.from({ length: 20_000 }, () =>
    Array.from({ length: 2 + random() * 7 }, letter).join(''),
  );
  const words = (length) =>
    Array.from({ length }, () => vocabulary[Math.floor(20_000 ** random()) - 1]).join(' ');
  const msgId = (index) => `21:9/${index % 50} ${index.toString(16).padStart(8, '0')}`;
  for (let index = 0; index < MESSAGES; index++) {
    const isReply = index >= 30 && random() < 0.5;
    const lines = [
      `AREA:${ECHOES[index % ECHOES.length]}`,
      `\x01MSGID: ${msgId(index)}`,
      ...(isReply ? [`\x01REPLY: ${msgId(index - 30)}`] : []),
      ...['\x01TZUTC: -0500', '\x01CHRS: CP437 2'],
      ...Array.from({ length: 10 }, () => words(12)),
      ...[index % 10 ? '' : '\xc4'.repeat(40), '--- Bench', ` * Origin: Elsewhere (21:9/${index % 50})`],
      ...[
        'SEEN-BY: 1/100 101 102 103 2/100 105 3/7 100 110 4/100 106 9/1 2 3',
        '\x01PATH: 9/1 1/100 3/100',
        '',
      ],
    ];
    yield {
      ...{ origin: HUB, destination: US, attributes: 0, cost: 0, date: '01 Jun 29  12:00:00' },
      ...{ from: words(2), to: isReply ? words(2) : 'All', subject: words(4), text: lines.join('\r') },
    };
  }
}

async function packetsOf(messagesInEach) {
  const { writeHeader } = await load('features/ftn/packet/header');
  const { joinPacket, packMessage } = await load('features/ftn/packet/packet');
  const header = writeHeader({ type: '2+', from: HUB, to: US, password: 'SECRET' }, Date.now());
  const packed = [...traffic()].map(packMessage);
  const packets = [];
  while (packed.length > 0) packets.push(joinPacket(header, packed.splice(0, messagesInEach)));
  return packets;
}

async function tossBoard(folder) {
  const { systemClock: clock } = await load('base/runtime/clock');
  const { silentLog: log } = await load('base/runtime/log');
  const { defaultBoardConfig } = await load('host/board/load-board-config');
  const { readFtnConfig } = await load('features/ftn/ftn-config');
  const { openBoardData } = await load('host/board/board-data');
  const { migrate } = await load('base/storage/migrations');
  const { messagesSchema } = await load('features/messages/schema');
  const { MessageBase } = await load('features/messages/message-base');
  const { ftnSchema } = await load('features/ftn/tosser/schema');
  const { Tosser } = await load('features/ftn/tosser/tosser');

  const each = (entry) => Object.fromEntries(ECHOES.map((tag) => [tag.toLowerCase(), entry(tag)]));
  const areas = each((tag) => ({ tag, uplinks: ['21:3/100'] }));
  const config = defaultBoardConfig(folder, {
    messageConferences: { net: { areas: each(() => ({})) } },
    messageNetworks: { ftn: { networks: { bench: { localAddress: '21:3/7' } }, areas } },
    scannerTossers: {
      ftn_bso: { nodes: { '21:3/100': { packetPassword: 'SECRET' } }, paths: { secInbound: 'in' } },
    },
  });
  const ftn = readFtnConfig(config).value;
  const { storage, users, stats } = await openBoardData({ config: () => config, clock, log });
  const database = storage.board;
  await migrate(database, [messagesSchema, ftnSchema]);
  const messages = await MessageBase.open({ database, clock, log, stats, config: () => config });
  const tosser = new Tosser({ database, messages, users, clock, log, config: () => ftn });

  // What a caller would feel: a key waits for the event loop, and a new screen may wait for the database.
  const stalls = monitorEventLoopDelay({ resolution: 1 });
  let queryMs = 0;
  const queries = setInterval(() => {
    const asked = performance.now();
    database.get('SELECT 1').then(() => {
      queryMs = Math.max(queryMs, performance.now() - asked);
    });
  }, 20);
  stalls.enable();
  const began = performance.now();
  const { imported } = await tosser.toss();
  const ms = performance.now() - began;
  stalls.disable();
  clearInterval(queries);
  // This waits its turn behind the checkpoint that follows a large toss.
  await database.readAside((aside) => aside.get('SELECT 1'));
  const foldMs = performance.now() - began - ms;
  await messages.indexWords();
  const indexMs = performance.now() - began - ms - foldMs;
  await storage.close();
  return { imported, ms, foldMs, indexMs, stallMs: stalls.max / 1e6, queryMs };
}

/** The first toss of a process, and its second. */
function lightbar(fill) {
  const boards = [fill(), fill()].flatMap((folder) => ['--board', folder]);
  const args = [fileURLToPath(import.meta.url), '--dist', options.dist, ...boards];
  return JSON.parse(execFileSync(process.execPath, args));
}

const crashMail =
  (base, ...switches) =>
  (fill) => {
    const folder = fill();
    for (const name of ['out', 'temp', ...(base === 'MSG' ? ECHOES : [])]) mkdirSync(join(folder, name));
    const prefs = [
      ...['SYSOP "Bench"', 'LOGFILE "log"', 'LOGLEVEL 1', 'STATSFILE "stats"', 'DEFAULTZONE 21'],
      ...['DUPEFILE "dupes" 10000', 'DUPEMODE KILL', 'IMPORTSEENBY', 'JAM_MAXOPEN 20', ...switches],
      ...['INBOUND "in"', 'OUTBOUND "out"', 'PACKETDIR "out"', 'TEMPDIR "temp"', 'CREATEPKTDIR "temp"'],
      ...['AKA 21:3/7', 'NODE 21:3/100 "" "SECRET"', 'NETMAIL "NETMAIL" 21:3/7 JAM "netmail"'],
      ...ECHOES.flatMap((tag) => [`AREA "${tag}" 21:3/7 ${base} "${tag}"`, 'EXPORT 21:3/100']),
    ];
    writeFileSync(join(folder, 'prefs'), `${prefs.join('\n')}\n`);
    const began = performance.now();
    const output = execFileSync('crashmail', ['SETTINGS', 'prefs', 'TOSS'], {
      cwd: folder,
      maxBuffer: 1 << 28,
    });
    const ms = performance.now() - began;
    return [{ imported: Number(/Imported messages: +(\d+)/.exec(output)?.[1]), ms }];
  };

/** `toss` is given a way to make a new board with the packets in its inbound, and gives a result for each. */
function measure(toss, packets) {
  const root = mkdtempSync(join(tmpdir(), 'lightbar-bench-'));
  const fill = () => {
    const folder = mkdtempSync(join(root, 'board-'));
    mkdirSync(join(folder, 'in'));
    for (const [index, bytes] of packets.entries()) {
      writeFileSync(join(folder, 'in', `${index.toString(16).padStart(8, '0')}.pkt`), bytes);
    }
    return folder;
  };
  try {
    const results = toss(fill);
    for (const { imported } of results) {
      if (imported !== MESSAGES) throw new Error(`${imported} of ${MESSAGES} messages were imported`);
    }
    return results;
  } finally {
    rmSync(root, { recursive: true, force: true });
  }
}

if (options.board) {
  const results = [];
  for (const folder of options.board) results.push(await tossBoard(folder));
  console.log(JSON.stringify(results));
} else {
  console.log(
    `Node ${process.version}, ${cpus().length} x ${cpus()[0]?.model}, load ${loadavg()[0].toFixed(1)}`,
  );
  const [FIRST, LATER, JAM, MSG] = [0, 1, 2, 3];
  const columns = [
    ['Lightbar, first toss', FIRST, 'ms'],
    ['Lightbar, later toss', LATER, 'ms'],
    ['CrashMail, JAM', JAM, 'ms'],
    ['CrashMail, `*.MSG`', MSG, 'ms'],
    ['Longest stall of keys', FIRST, 'stallMs'],
    ['Longest wait for the database', FIRST, 'queryMs'],
    ['Afterwards: checkpoint', FIRST, 'foldMs'],
    ['Afterwards: indexing words', FIRST, 'indexMs'],
  ];
  const printRow = (...cells) => console.log(`| ${cells.join(' | ')} |`);
  printRow('Packets', ...columns.map(([title]) => title));
  for (const messagesInEach of [50, 500, MESSAGES]) {
    const packets = await packetsOf(messagesInEach);
    const rounds = Array.from({ length: Number(options.rounds) }, () =>
      [lightbar, crashMail('JAM'), crashMail('MSG')].flatMap((toss) => measure(toss, packets)),
    );
    const median = ([, tosser, figure]) =>
      Math.round(rounds.map((round) => round[tosser][figure]).sort((a, b) => a - b)[rounds.length >> 1]);
    printRow(`${packets.length} of ${Math.round(packets[0].length / 1024)} KiB`, ...columns.map(median));
  }
  const [linked] = measure(crashMail('JAM', 'JAM_LINK'), await packetsOf(500));
  console.log(
    `CrashMail into JAM, also linking replies as Lightbar does: ${Math.round(linked.ms)} ms, in one run`,
  );
  console.log(`Load at the end: ${loadavg()[0].toFixed(1)}`);
}
