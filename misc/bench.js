// Measures one board from outside, or several in turn. docs/internals/performance.md has the method.
import { loadavg } from 'node:os';
import { parseArgs } from 'node:util';
import { BoardProcess } from './bench/board-process.js';
import { headlinesOf, printTable } from './bench/table.js';
import { runTrial, TRIAL_NAMES } from './bench/trials.js';

const TRIALS = ['start', ...TRIAL_NAMES];
const TABLE_TRIALS = 'start,screens,accounts,logins';
const NUMBERS = {
  port: 8888,
  'ssh-port': 8889,
  callers: 1000,
  seconds: 6,
  // Calls placed each second.
  rate: 100,
  starts: 9,
  accounts: 200,
  calls: 100_000,
  pid: 0,
};
const USAGE = `Usage: npm run bench -- [OPTION…] -- COMMAND… [-- ANOTHER BOARD'S COMMAND…]
       npm run bench -- [OPTION…] --pid PID
  --trials ${TRIALS}: print every figure of these, not the usual table
  --names NAME,NAME for the columns
  --host ADDRESS on loopback (default 127.0.0.1)
${Object.entries(NUMBERS)
  .map(([name, value]) => `  --${name} N${value ? ` (default ${value})` : ''}`)
  .join('\n')}`;

function refuse(message) {
  console.error(`${message}\n${USAGE}`);
  process.exit(2);
}

function readArguments() {
  const parts = [[]];
  for (const word of process.argv.slice(2)) {
    if (word === '--') parts.push([]);
    else parts.at(-1).push(word);
  }
  const [flags, ...commands] = parts;
  const known = ['host', 'trials', 'names', ...Object.keys(NUMBERS)].map((name) => [
    name,
    { type: 'string' },
  ]);
  let values;
  try {
    ({ values } = parseArgs({ args: flags, options: Object.fromEntries(known) }));
  } catch (error) {
    refuse(error.message);
  }
  const options = {
    host: values.host ?? '127.0.0.1',
    // A board that is already running may be a real one, which should gain no accounts.
    trials: (values.trials ?? (values.pid ? 'screens' : TABLE_TRIALS)).split(','),
    names: values.names?.split(',') ?? [],
    wantsEveryFigure: 'trials' in values,
  };
  for (const [name, fallback] of Object.entries(NUMBERS)) {
    if (name in values && !(Number(values[name]) > 0)) refuse(`--${name} must be a number above 0.`);
    options[name === 'ssh-port' ? 'sshPort' : name] = Number(values[name] ?? fallback);
  }
  if (!/^(127(\.\d+){3}|::1|localhost)$/.test(options.host)) refuse('--host must be on loopback.');
  if (!options.trials.every((name) => TRIALS.includes(name))) refuse('There is no such trial.');
  if (commands.length > 0 === options.pid > 0) refuse('Give either a command or --pid.');
  return { options, commands };
}

const { options, commands } = readArguments();
const columns = Math.max(1, commands.length);
const rows = new Map();
const median = (values) => values.toSorted((a, b) => a - b)[values.length >> 1];
const reporter = (column) => (name, value, unit) => {
  if (!rows.has(name)) rows.set(name, { unit, values: [] });
  rows.get(name).values[column] = value;
};

/** The boards take turns, so that a slow spell of the machine falls on all of them. */
async function timeStarts() {
  const launched = commands.map(() => []);
  for (let round = 0; round < options.starts; round++) {
    for (const [column, command] of commands.entries()) {
      const board = await BoardProcess.launch(command, options);
      await board.stop();
      launched[column].push(board);
    }
  }
  for (const [column, boards] of launched.entries()) {
    reporter(column)('start until listening', median(boards.map(({ listeningMs }) => listeningMs)), 'ms');
    reporter(column)('start until answering', median(boards.map(({ answeringMs }) => answeringMs)), 'ms');
  }
}

for (const signal of ['SIGINT', 'SIGTERM']) process.on(signal, () => process.exit(1));
const failures = new Array(columns).fill(0);
if (options.trials.includes('start')) await timeStarts();
for (const name of options.trials.filter((each) => each !== 'start')) {
  for (let column = 0; column < columns; column++) {
    const board = options.pid
      ? new BoardProcess(options.pid)
      : await BoardProcess.launch(commands[column], options);
    failures[column] += await runTrial(name, board, options, reporter(column));
    await board.stop();
  }
}

printTable(
  failures.map((_, column) => options.names[column] ?? `board ${column + 1}`),
  options.wantsEveryFigure ? rows : headlinesOf(rows, options),
);
console.log(`Callers who failed: ${failures.join(', ')}. Load average ${loadavg()[0].toFixed(1)}.`);
process.exit(failures.some((count) => count > 0) ? 1 : 0);
