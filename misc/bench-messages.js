// Times the message base at a million messages. `--folder DIR` keeps the database for the next run.
import { mkdtempSync, rmSync, statSync } from 'node:fs';
import { cpus, loadavg, tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { setTimeout as pause } from 'node:timers/promises';
import { fileURLToPath, pathToFileURL } from 'node:url';
import { parseArgs } from 'node:util';

const { values: flags } = parseArgs({
  options: {
    dist: { type: 'string', default: fileURLToPath(new URL('../dist', import.meta.url)) },
    folder: { type: 'string' },
    messages: { type: 'string', default: '1000000' },
  },
});
const load = (file) => import(pathToFileURL(resolve(flags.dist, file)).href);
const { defaultBoardConfig } = await load('host/board/load-board-config.js');
const { UNRESTRICTED } = await load('base/acs/clearance.js');
const { MessageBase } = await load('features/messages/message-base.js');
const { messagesSchema } = await load('features/messages/schema.js');
const { systemClock: clock } = await load('base/runtime/clock.js');
const { silentLog: log } = await load('base/runtime/log.js');
const { statsSchema } = await load('engine/stats/schema.js');
const { Stats } = await load('engine/stats/stats.js');
const { Storage } = await load('base/storage/storage.js');
const { usersSchema } = await load('engine/users/schema.js');
const { Users } = await load('engine/users/users.js');

const TOTAL = Number(flags.messages);
const [SMALL_AREAS, BATCH, RUNS, PAGE, TARGET_MS] = [199, 10_000, 20, 20, 50];
const [VOCABULARY, BODY_WORDS] = [50_000, 120];

let seed = 1;
function random() {
  seed = (seed * 48271) % 2147483647;
  return seed / 2147483647;
}
const below = (limit) => Math.floor(random() * limit);
// A word's frequency falls with its rank, as in real text. The first is in nearly every message.
const words = Array.from({ length: VOCABULARY }, (_, rank) => `w${(rank * 7919).toString(36)}`);
const text = (count) =>
  Array.from({ length: count }, () => words[Math.floor(VOCABULARY ** random()) - 1]).join(' ');

function makeMessage(serial) {
  const share = random();
  const from = `Writer ${below(2000)}`;
  const isReply = serial > 100 && random() < 0.5;
  return {
    areaTag: share < 0.8 ? 'big' : share < 0.81 ? 'private_mail' : `small${below(SMALL_AREAS)}`,
    from,
    to: random() < 0.01 ? 'Ada' : isReply ? `Writer ${below(2000)}` : 'All',
    toUserId: 1,
    subject: text(4),
    body: text(BODY_WORDS),
    meta: { FtnKludge: { TZUTC: '0000', PATH: '1/100 2/100' } },
    network: 'ftn',
    networkId: `21:1/100 ${serial}`,
    duplicateKey: `21:1/100 ${serial}`,
    replyToNetworkId: isReply ? `21:1/100 ${serial - 1 - below(100)}` : undefined,
  };
}

const smallAreas = Array.from({ length: SMALL_AREAS }, (_, index) => [`small${index}`, {}]);
const configWith = (big) =>
  defaultBoardConfig('/', {
    messageConferences: { main: { areas: { big } }, others: { areas: Object.fromEntries(smallAreas) } },
  });
let config = configWith({});

const folder = flags.folder ?? mkdtempSync(join(tmpdir(), 'lightbar-bench-'));
const storage = await Storage.open({ db: folder, modsDb: folder }, [
  usersSchema,
  statsSchema,
  messagesSchema,
]);
const database = storage.board;
const users = new Users({ database, clock, settings: () => config.users });
const stats = await Stats.open({ database, clock, users, log });
const messages = await MessageBase.open({ database, clock, log, stats, config: () => config });
const user =
  (await users.byId(1)) ??
  (await users.create({ username: 'Ada', password: 'for a benchmark', trusted: true }));
const view = messages.for({ user, acsSubject: UNRESTRICTED });

async function time(work) {
  const start = performance.now();
  await work();
  return performance.now() - start;
}

async function toss(count) {
  const { last } = await database.get('SELECT coalesce(max(id), 0) AS last FROM messages');
  const batch = Array.from({ length: count }, (_, index) => makeMessage(last + index));
  return time(() => database.transaction((queries) => messages.exchange.insert(queries, batch)));
}

/** A median over the target fails the run, but for the searches that docs/internals/performance.md names as slower. */
const missed = [];
async function measure(name, work, { alongside, isKnownSlow } = {}) {
  const times = [];
  for (let run = 0; run < RUNS; run++) {
    const other = alongside?.();
    // Long enough for it to be under way.
    if (other) await pause(10);
    times.push(await time(work));
    await other;
  }
  times.sort((a, b) => a - b);
  if (times[RUNS / 2] > TARGET_MS && !isKnownSlow) missed.push(name);
  console.log(`| ${name} | ${times[RUNS / 2].toFixed(1)} | ${times.at(-1).toFixed(1)} |`);
}

async function firstPage(listing) {
  const page = await (await listing).slice(0, PAGE);
  if (page.length === 0) throw new Error('The list is empty, so timing it proves nothing');
}

const stored = (await view.progress.counts()).reduce((sum, { total }) => sum + total, 0);
for (let done = stored; done < TOTAL; done += BATCH) {
  const ms = await toss(Math.min(BATCH, TOTAL - done));
  await messages.indexWords();
  if (done % (10 * BATCH) === 0) console.log(`Storing: ${BATCH} after ${done} took ${ms.toFixed(0)} ms`);
}
await messages.indexWords();
console.log(
  `${cpus().length} x ${cpus()[0].model}, Node ${process.version}, load ${loadavg()[0].toFixed(1)}`,
);
console.log(`Database: ${(statSync(database.path).size / 2 ** 20).toFixed(0)} MiB\n`);

await view.progress.setFloor(0);
for (const { tag } of view.areas()) await view.progress.setLastReadId(tag, below(TOTAL / 10), true);
const { list } = await view.open('big');
const search = (query) => () => firstPage(view.search(query));

console.log('| | median ms | worst ms |\n|---|---|---|');
await measure('open the big area, and show the page of the first new message', async () => {
  const opened = await view.open('big');
  await opened.list.slice(opened.firstNew, PAGE);
});
await measure('a page at a random position', () => list.slice(below(list.length), PAGE));
await measure('the last page', () => list.slice(list.length - PAGE, PAGE));
await measure('the next message: its position and its text', async () => {
  const { id } = await list.step(below(TOTAL - 100), 1);
  await Promise.all([list.indexOf(id), view.get(id)]);
});
await measure('a new scan of every area', () => view.progress.scan());
await measure('open private mail', async () => firstPage((await view.open('private_mail')).list));
await measure('messages addressed to the reader', () => firstPage(view.addressedToReader()));
await measure('search: the commonest word', search({ text: words[0] }));
await measure('search: a rare word', search({ text: words.at(-9) }));
await measure('search: the five commonest words', search({ text: words.slice(0, 5).join(' ') }));
await measure('search: two words of middling frequency', search({ text: `${words[500]} ${words[600]}` }));
await measure('search: the commonest word and a rare one', search({ text: `${words[0]} ${words.at(-9)}` }));
await measure('search: the commonest word, in a small area', search({ text: words[0], areaTag: 'small7' }));
await measure(
  'search: the commonest word, in 199 small areas',
  search({ text: words[0], conferenceTag: 'others' }),
);
await measure(
  'search: a middling word, in 199 small areas',
  search({ text: words[500], conferenceTag: 'others' }),
);
await measure('search: the commonest word, from one writer', search({ text: words[0], from: 'Writer 7' }));
await measure('search: a phrase of the two commonest words', search({ text: `"${words[0]} ${words[1]}"` }));
await measure(
  'search: a rarer word, in 199 small areas',
  search({ text: words[2000], conferenceTag: 'others' }),
);
const ranks = (first, count) => words.slice(first, first + count).join(' ');
const rareSearch = (text) => () => view.search({ text });
await measure(
  'search: the six commonest words as a phrase, which no message has',
  rareSearch(`"${ranks(0, 6)}"`),
);
await measure('search: a rare phrase of three common words', search({ text: `"${ranks(10, 3)}"` }));
await measure(
  'search: a phrase of the five commonest words and a longer one',
  rareSearch(`"${ranks(0, 3)} ${words[300]} ${ranks(3, 2)}"`),
);
await measure(
  'search: a longer word between the two commonest, as a phrase',
  search({ text: `"${words[0]} ${words[220]} ${words[1]}"` }),
  { isKnownSlow: true },
);
await measure(
  'search: the six commonest words and two middling ones',
  search({ text: `${ranks(0, 6)} ${words[500]} ${words[600]}` }),
  { isKnownSlow: true },
);
await measure(
  'search: twelve common words, which few messages have together',
  search({ text: ranks(10, 12) }),
  { isKnownSlow: true },
);
await measure('a page, while that search runs', () => list.slice(below(list.length), PAGE), {
  alongside: () => view.search({ text: ranks(10, 12) }),
});
await measure('post a message', () =>
  messages.post({ ...makeMessage(0), areaTag: 'big', networkId: undefined }),
);

function heapKiB() {
  globalThis.gc();
  return process.memoryUsage().heapUsed / 1024;
}
if (globalThis.gc) {
  console.log();
  const held = [];
  for (const areaTag of ['small7', 'big']) {
    const before = heapKiB();
    for (let count = 0; count < 1000; count++) held.push(await view.open(areaTag));
    const kiB = (heapKiB() - before).toFixed(0);
    console.log(`1000 open lists of ${held.at(-1).list.length} messages hold ${kiB} KiB`);
  }
}

console.log(`Storing ${BATCH} more in one transaction: ${(await toss(BATCH)).toFixed(0)} ms`);
console.log(`Indexing them: ${(await time(() => messages.indexWords())).toFixed(0)} ms`);
config = configWith({ maxMessages: (await view.open('big')).list.length - BATCH });
let isTrimming = true;
const trimming = time(() => messages.trim()).finally(() => {
  isTrimming = false;
});
const waits = [];
while (isTrimming) waits.push(await time(() => list.slice(below(list.length), PAGE)));
console.log(
  `Trimming ${BATCH}: ${(await trimming).toFixed(0)} ms; the slowest page meanwhile: ${Math.max(...waits).toFixed(0)} ms`,
);

await storage.close();
if (!flags.folder) rmSync(folder, { recursive: true });
if (missed.length > 0) {
  console.error(`Over ${TARGET_MS} ms: ${missed.join('; ')}`);
  process.exitCode = 1;
}
