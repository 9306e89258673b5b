// Times the file base with 100,000 entries in one area.
import { mkdtempSync, rmSync } from 'node:fs';
import { cpus, loadavg, tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';
import { parseArgs } from 'node:util';

const { values: flags } = parseArgs({
  options: {
    dist: { type: 'string', default: fileURLToPath(new URL('../dist', import.meta.url)) },
    files: { type: 'string', default: '100000' },
  },
});
const load = (file) => import(pathToFileURL(resolve(flags.dist, file)).href);
const { openBoardData } = await load('host/board/board-data.js');
const { systemClock: clock } = await load('base/runtime/clock.js');
const { silentLog: log } = await load('base/runtime/log.js');
const { FileBase } = await load('features/files/file-base.js');
const { defaultBoardConfig } = await load('host/board/load-board-config.js');
const { FILE_SORTS } = await load('features/files/query.js');
const { insertEntry } = await load('features/files/rows.js');
const { User } = await load('engine/users/user.js');

const TOTAL = Number(flags.files);
const [OTHERS, RUNS, PAGE, TARGET_MS] = [1000, 20, 20, 50];

let seed = 1;
const below = (limit) => {
  seed = (seed * 48271) % 2147483647;
  return seed % limit;
};
// Low ranks are far commoner than high ones.
const word = (rank = Math.floor(20_000 ** (below(1e6) / 1e6))) => `word${rank.toString(36)}`;
const words = (count) => Array.from({ length: count }, () => word()).join(' ');

const entryFor = (areaTag, number) => ({
  ...{ areaTag, storageTag: 'all', subfolder: '', name: `${word()}-${number}.zip`, byteSize: below(1e7) },
  ...{ desc: words(40), descLong: number % 10 ? '' : words(400), tags: ['dos', word()], meta: {} },
  ...{ sha256: String(below(1e9)).padEnd(64, '0'), uploadedAt: number, year: 1980 + below(40) },
  ...{ uploaderId: 0, uploaderName: word(), downloadCount: below(100) },
});

async function time(what, action) {
  const times = [];
  for (let run = 0; run < RUNS; run++) {
    const started = performance.now();
    await action();
    times.push(performance.now() - started);
  }
  times.sort((a, b) => a - b);
  const [median, worst] = [times[RUNS / 2], times[RUNS - 1]];
  console.log(
    `| ${what} | ${median.toFixed(1)} | ${worst.toFixed(1)} |${median > TARGET_MS ? ' over the aim' : ''}`,
  );
}

async function measure({ storage, files }) {
  await storage.board.transaction(async (transaction) => {
    for (let number = 0; number < TOTAL; number++) {
      await insertEntry(transaction, entryFor('big', number));
      if (number % Math.ceil(TOTAL / OTHERS) > 0) continue;
      for (const areaTag of ['small', 'closed']) await insertEntry(transaction, entryFor(areaTag, number));
    }
  });
  const view = files.for({ user: User.anonymous(), acsSubject: { authFactor: 1 } });
  const open = (what, query) => time(what, async () => (await view.list(query)).slice(0, PAGE));
  const search = (what, query) =>
    open(`search: ${what}`, { areaTag: 'big', sort: 'upload_timestamp', ...query });

  console.log('| | median ms | worst ms |\n|---|---|---|');
  await open('open the area', { areaTag: 'big' });
  await open('open the area, by name', { areaTag: 'big', sort: 'file_name' });
  await open('open every area, by size', { sort: 'byte_size' });
  await open('open the small area', { areaTag: 'small', sort: 'file_name' });
  const lists = [];
  for (const sort of ['', ...FILE_SORTS]) lists.push(await view.list({ areaTag: 'big', sort }));
  let turn = 0;
  await time('the middle page, in each order by turns', () =>
    lists[turn++ % lists.length].slice(TOTAL / 2, PAGE),
  );
  await time('a first new scan', async () => (await view.newFiles()).slice(0, PAGE));
  await search('the commonest word', { terms: word(1) });
  await search('a rare word', { terms: word(19_000) });
  await search('two words of middling frequency', { terms: `${word(50)} ${word(60)}` });
  await search('the commonest word, in the small area', { areaTag: 'small', terms: word(1) });
  await search('the start of a word', { terms: `${word(500)}*` });
  await search('a tag that every file has', { tags: 'dos' });
  await search('a pattern that no name fits', { terms: '*xyz*.lzh' });
}

const folder = mkdtempSync(join(tmpdir(), 'lightbar-bench-'));
const area = (read) => ({ storageTags: ['all'], acs: { read } });
const areas = { big: area('AF1'), small: area('AF1'), closed: area('AF2') };
try {
  const settings = defaultBoardConfig(folder, { fileBase: { storageTags: { all: 'all' }, areas } });
  const parts = { config: () => settings, clock, log };
  const { storage, ...data } = await openBoardData(parts);
  const files = new FileBase({ ...parts, ...data, database: storage.board });
  await measure({ storage, files }).finally(() => storage.close());
  console.log(
    `${cpus().length} × ${cpus()[0].model}, Node.js ${process.version}, load ${loadavg()[0].toFixed(1)}`,
  );
} finally {
  rmSync(folder, { recursive: true, force: true });
}
