// Starts a board with any command, and measures it from outside over Telnet. docs/performance.md has the method.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { connect } from 'node:net';
import { loadavg } from 'node:os';
import { setTimeout as sleep } from 'node:timers/promises';
import { parseArgs } from 'node:util';

const { values: options, positionals: command } = parseArgs({
  allowPositionals: true,
  options: {
    port: { type: 'string', default: '8888' },
    callers: { type: 'string', default: '1000' },
    seconds: { type: 'string', default: '5' },
    // Calls placed each second.
    rate: { type: 'string', default: '100' },
    // Text on the first lightbar, and on the form that Enter opens from it.
    matrix: { type: 'string', default: 'log\\s*off|goodbye' },
    form: { type: 'string', default: 'passw' },
  },
});
if (command.length === 0) {
  console.error('Usage: npm run bench -- [--port N] [--callers N] [--seconds N] [--rate N] -- COMMAND…');
  process.exit(2);
}
const [port, callerCount, seconds, rate] = ['port', 'callers', 'seconds', 'rate'].map((name) =>
  Number(options[name]),
);
const [MATRIX, FORM] = [options.matrix, options.form].map((text) => new RegExp(text, 'i'));
const ANYTHING = /^/;
const PATIENCE_MS = 60_000;

/** What SyncTERM at 80x25 answers to each question. */
const ANSWERS = [
  ['\xff\xfd\x18', '\xff\xfb\x18'],
  ['\xff\xfa\x18\x01', '\xff\xfa\x18\x00syncterm\xff\xf0'],
  ['\xff\xfd\x1f', '\xff\xfb\x1f\xff\xfa\x1f\x00\x50\x00\x19\xff\xf0'],
  ['\xff\xfd\x27', '\xff\xfc\x27'],
  ['\x1b[6n', '\x1b[25;80R'],
  ['\x1b[255n', '\x1b[25;80R'],
  ['\x1b[0c', '\x1b[=67;84;101;114;109;1;312c'],
];

class Caller {
  #socket = connect({ host: '127.0.0.1', port, noDelay: true }).setEncoding('latin1');
  #text = '';
  #check = () => {};
  bytes = 0;

  constructor() {
    this.#socket
      .on('error', () => {})
      .on('data', (data) => {
        for (const [question, answer] of ANSWERS)
          if (data.includes(question)) this.#socket.write(answer, 'latin1');
        this.bytes += data.length;
        this.#text += data;
        this.#check();
      });
  }

  /** Gives the milliseconds until the answer matches. */
  press(keys, wanted) {
    const began = performance.now();
    this.#text = '';
    if (keys) this.#socket.write(keys);
    return new Promise((resolve, reject) => {
      const timer = setTimeout(() => reject(new Error('No answer')), PATIENCE_MS);
      this.#check = () => {
        if (!wanted.test(this.#text.replace(/\x1b\[[\d;?= ]*[A-Za-z]/g, ''))) return;
        clearTimeout(timer);
        this.#check = () => {};
        resolve(performance.now() - began);
      };
    });
  }

  hangUp() {
    this.#socket.destroy();
  }
}

const isListening = () => {
  const socket = connect({ host: '127.0.0.1', port });
  return once(socket, 'connect')
    .then(
      () => true,
      () => false,
    )
    .finally(() => socket.destroy());
};
if (await isListening()) throw new Error(`Something already listens on port ${port}`);
const launchedAt = performance.now();
const board = spawn(command[0], command.slice(1), { stdio: 'ignore' });
process.on('exit', () => board.kill('SIGKILL'));
for (const signal of ['SIGINT', 'SIGTERM']) process.on(signal, () => process.exit(1));
while (!(await isListening())) {
  if (board.exitCode !== null || performance.now() - launchedAt > PATIENCE_MS)
    throw new Error('The board did not start');
  await sleep(10);
}
const show = (name, value) => console.log(name.padEnd(24), value);
show('start until listening', `${Math.round(performance.now() - launchedAt)} ms`);

/** proc(5): utime and stime, in ticks of 10 ms. */
function cpuMs() {
  const fields = readFileSync(`/proc/${board.pid}/stat`, 'utf8').split(') ')[1].split(' ');
  return (Number(fields[11]) + Number(fields[12])) * 10;
}
const memoryMiB = () =>
  Number(/VmRSS:\s*(\d+)/.exec(readFileSync(`/proc/${board.pid}/status`, 'utf8'))[1]) / 1024;

const callers = [];
let dropped = 0;

/** `act` is one caller's part. It adds the time of each answer to `times`. */
async function measure(name, spreadMs, act) {
  const allBytes = () => callers.reduce((sum, { bytes }) => sum + bytes, 0);
  const [times, cpuBefore, bytesBefore, endsAt] = [
    [],
    cpuMs(),
    allBytes(),
    performance.now() + seconds * 1000,
  ];
  const part = async (_, index) => {
    await sleep((index * spreadMs) / callerCount);
    await act(index, times, () => performance.now() < endsAt).catch(() => dropped++);
  };
  await Promise.all(Array.from({ length: callerCount }, part));
  const each = (total, digits) => (total / times.length).toFixed(digits);
  const p99 = times.sort((a, b) => a - b)[Math.floor(times.length * 0.99)] ?? Number.NaN;
  show(
    name,
    `${each(cpuMs() - cpuBefore, 3)} ms CPU, ${each(allBytes() - bytesBefore, 0)} bytes, p99 ${p99.toFixed(1)} ms, ${times.length} times`,
  );
}

await sleep(2000);
const idleMiB = memoryMiB();
await measure('a connection', (callerCount * 1000) / rate, async (index, times) => {
  callers[index] = new Caller();
  times.push(await callers[index].press('', MATRIX));
});
await sleep(1000);
const busyMiB = memoryMiB();
const kibEach = ((busyMiB - idleMiB) * 1024) / callerCount;
show(
  'memory',
  `${idleMiB.toFixed(0)} MiB idle, ${busyMiB.toFixed(0)} MiB with callers, ${kibEach.toFixed(0)} KiB each`,
);
await measure('an arrow key', 1000, async (index, times, goesOn) => {
  while (goesOn()) {
    for (const key of ['\x1b[B', '\x1b[A']) {
      times.push(await callers[index].press(key, ANYTHING));
      await sleep(1000);
    }
  }
});
await measure('a screen change', 100, async (index, times, goesOn) => {
  while (goesOn())
    times.push(await callers[index].press('\r', FORM), await callers[index].press('\x1b', MATRIX));
});
show('callers', `${callerCount}, ${dropped} failures; load average ${loadavg()[0].toFixed(1)}`);
for (const caller of callers) caller.hangUp();
process.exit(dropped > 0 ? 1 : 0);
