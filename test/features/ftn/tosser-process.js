// node tosser-process.js DIST BOARD STEP: tosses and scans, and prints how many steps that took. A step is any
// call to the disk or the database. At step number STEP, the process dies by SIGKILL.
import { createHook } from 'node:async_hooks';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';

const [dist, folder, fatalStep] = process.argv.slice(2);
const load = (file) => import(pathToFileURL(join(dist, `${file}.js`)).href);
const { systemClock: clock } = await load('base/runtime/clock');
const { silentLog: log } = await load('base/runtime/log');
const { loadBoardConfig } = await load('host/board/load-board-config');
const { readFtnConfig } = await load('features/ftn/ftn-config');
const { openBoardData } = await load('host/board/board-data');
const { MessageBase } = await load('features/messages/message-base');
const { Tosser } = await load('features/ftn/tosser/tosser');

const config = loadBoardConfig(folder).value;
const { storage, users, stats } = await openBoardData({ config: () => config, clock, log });
const database = storage.board;
const messages = await MessageBase.open({ database, clock, log, stats, config: () => config });
const tosser = new Tosser({
  database,
  messages,
  users,
  clock,
  log,
  config: () => readFtnConfig(config).value,
});

let steps = 0;
createHook({
  init(_id, type) {
    if (/^(FSREQ|sqlite3)/.test(type) && ++steps === Number(fatalStep)) process.kill(process.pid, 'SIGKILL');
  },
}).enable();
const reports = [await tosser.toss(), await tosser.scan()];
console.log(JSON.stringify({ steps, failures: reports.flatMap(({ failures }) => failures) }));
await storage.close();
