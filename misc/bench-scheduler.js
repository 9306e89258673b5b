// Measures the scheduler on a real SQLite file and the real clock. docs/internals/performance.md explains the figures.
import { execFileSync } from 'node:child_process';
import { mkdtempSync, rmSync } from 'node:fs';
import { cpus, loadavg, tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { fileURLToPath, pathToFileURL } from 'node:url';
import { parseArgs } from 'node:util';

const { values: options } = parseArgs({
  options: {
    dist: { type: 'string', default: fileURLToPath(new URL('../dist', import.meta.url)) },
    seconds: { type: 'string', default: '20' },
    // For the child process that makes one measurement.
    only: { type: 'string' },
    events: { type: 'string' },
    folder: { type: 'string' },
  },
});
const RUNS_A_SECOND = 500;
const load = (file) => import(pathToFileURL(join(resolve(options.dist), file)).href);
const percentile = (sorted, share) => sorted[Math.min(sorted.length - 1, Math.floor(sorted.length * share))];

/** From reading the settings until every event is stored and waiting. */
async function start(events, method = () => {}) {
  const { Database } = await load('base/storage/database.js');
  const { migrate } = await load('base/storage/migrations.js');
  const { systemClock } = await load('base/runtime/clock.js');
  const { silentLog } = await load('base/runtime/log.js');
  const { Scheduler } = await load('scheduler/scheduler.js');
  const { readSchedulerConfig } = await load('scheduler/settings/read-config.js');
  const { SqliteStore, schedulerSchema } = await load('scheduler/store/sqlite-store.js');

  const began = performance.now();
  const { folder } = options;
  const database = await Database.open(join(folder, 'bench.sqlite3'));
  await migrate(database, [schedulerSchema]);
  const named = events.map((event, index) => [`e${index}`, { ...event, action: '@method:bench.js:run' }]);
  const { plan, diagnostics } = readSchedulerConfig({ events: Object.fromEntries(named) });
  if (diagnostics.length > 0) throw new Error(diagnostics[0].message);
  const store = new SqliteStore(database);
  const resolveMethod = async () => method;
  const scheduler = new Scheduler({ store, clock: systemClock, log: silentLog, folder, resolveMethod });
  await scheduler.apply(plan);
  await scheduler.start();
  return { ms: performance.now() - began, stop: () => scheduler.stop().then(() => database.close()) };
}

/** Lateness is from the due time to the first line of the method, so it includes storing the run. */
async function watchRuns(events, from, seconds) {
  const late = [];
  const { stop } = await start(events, (_args, context) => void late.push(Date.now() - context.dueAt));
  await sleep(from - Date.now());
  const before = process.cpuUsage();
  await sleep(seconds * 1000);
  const { user, system } = process.cpuUsage(before);
  await stop();
  late.sort((a, b) => a - b);
  const [p50, p99, max] = [0.5, 0.99, 1].map((share) => percentile(late, share));
  return { runs: late.length, p50, p99, max, cpu: Math.round((user + system) / late.length) };
}

const measurements = {
  async startUp(count) {
    const zones = ['UTC', 'America/New_York', 'Europe/Berlin', 'Asia/Tokyo'];
    const days = ['Mon', 'Tue', 'Wed', 'Thu', 'Fri', 'Sat', 'Sun'];
    const kinds = [
      (n) => ({ schedule: `at ${n % 24}:${10 + (n % 49)} on ${days[n % 7]}`, timezone: zones[n % 4] }),
      (n) => ({ schedule: `${n % 60} ${n % 23} ${1 + (n % 28)} * *` }),
      (n) => ({ schedule: `every ${61 + n} minutes` }),
      (n) => ({ interval: `${1 + n} hours`, skipFirst: true }),
    ];
    const { ms, stop } = await start(Array.from({ length: count }, (_, n) => kinds[n % 4](n >> 2)));
    await stop();
    return { ms: Math.round(ms) };
  },
  /** The same rate of runs whatever the number of events, evenly spread. */
  steady(count) {
    const from = Date.now() + 3000;
    const gap = 1000 / RUNS_A_SECOND;
    const event = (_, n) => ({
      schedule: `${count * gap + 1} ms`,
      start: new Date(from + n * gap).toISOString(),
    });
    return watchRuns(Array.from({ length: count }, event), from, Number(options.seconds));
  },
  /** Cron events, which fall due in bunches on the second. */
  bunched(count) {
    const from = Math.ceil(Date.now() / 1000) * 1000 + 3000;
    const event = (_, n) => ({
      schedule: `${n % 60} * * * * *`,
      start: new Date(from + (((n % 60) * 1000 - (from % 60_000) + 60_000) % 60_000)).toISOString(),
    });
    return watchRuns(Array.from({ length: count }, event), from, Number(options.seconds));
  },
  allAtOnce(count) {
    const from = Date.now() + 3000;
    const event = () => ({ start: new Date(from).toISOString() });
    return watchRuns(Array.from({ length: count }, event), from - 10, 5);
  },
};

function measure(name, events, times = 1) {
  const folder = mkdtempSync(join(tmpdir(), 'lightbar-bench-'));
  const args = ['--dist', options.dist, '--seconds', options.seconds, '--folder', folder];
  const command = [fileURLToPath(import.meta.url), ...args, '--only', name, '--events', String(events)];
  try {
    return Array.from({ length: times }, () => JSON.parse(execFileSync(process.execPath, command)));
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}

if (options.only) {
  console.log(JSON.stringify(await measurements[options.only](Number(options.events))));
} else {
  console.log(
    `Node ${process.version}, ${cpus().length} x ${cpus()[0]?.model}, load ${loadavg()[0].toFixed(1)}`,
  );
  const [first, again] = measure('startUp', 10_000, 2);
  console.log(`Start-up with 10000 events: ${first.ms} ms on a new database, ${again.ms} ms on a restart`);
  for (const [name, events] of [
    ['steady', 100],
    ['steady', 1000],
    ['steady', 10_000],
    ['bunched', 10_000],
    ['allAtOnce', 10_000],
  ]) {
    const [{ runs, p50, p99, max, cpu }] = measure(name, events);
    console.log(
      `${name}, ${events} events: ${runs} runs, late by ${p50} ms (p50), ${p99} ms (p99), ${max} ms (most); ${cpu} µs of CPU a run`,
    );
  }
  console.log(`Load at the end: ${loadavg()[0].toFixed(1)}`);
}
