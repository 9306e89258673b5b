// V8's defaults spend memory on speed that a quiet board has no use for, so it stays lean until it is busy.
// Node takes these flags on a command line that is not ours to set, but V8 reads each whenever it needs it.
import { setFlagsFromString } from 'node:v8';

const STARTING_MS = 1000;
const LOOK_EVERY_MS = 500;
/** Of the event loop's time. */
const BUSY_SHARE = 0.5;
/** A light load that has added up to this much work is worth optimizing too. */
const WORTH_OPTIMIZING_MS = 5000;

/** Undefined in a process that is not the command's: another program's V8 is left alone. */
let wasBusy: boolean | undefined;

function tuneHeap(isBusy: boolean): void {
  // The young generation grows to 48 MiB. V8 shrinks it again when all is quiet.
  setFlagsFromString(`--semi-space-growth-factor=${isBusy ? 2 : 1}`);
  // How much garbage the old one may hold, as a share of what is live. V8 would allow 300.
  setFlagsFromString(`--heap-growing-percent=${isBusy ? 100 : 25}`);
}

/** V8 takes cached bytecode only under the flags that it was made with, so the build calls this too. */
export function startLean(): void {
  tuneHeap(false);
  // The optimizer costs memory, and more time than it saves on code that seldom runs.
  setFlagsFromString('--no-turbofan');
}

function setBusy(isBusy: boolean): void {
  if (wasBusy === undefined || wasBusy === isBusy) return;
  wasBusy = isBusy;
  tuneHeap(isBusy);
  setFlagsFromString('--turbofan');
}

export function followLoad(): void {
  wasBusy = false;
  let hasWorkedLong = false;
  let before: ReturnType<typeof performance.eventLoopUtilization> | undefined;
  const look = (): void => {
    if (before) setBusy(performance.eventLoopUtilization(before).utilization > BUSY_SHARE);
    before = performance.eventLoopUtilization();
    if (hasWorkedLong || before.active < WORTH_OPTIMIZING_MS) return;
    hasWorkedLong = true;
    setFlagsFromString('--turbofan');
  };
  setTimeout(() => setInterval(look, LOOK_EVERY_MS).unref(), STARTING_MS - LOOK_EVERY_MS).unref();
}

/** For work that would be half done before the next look. */
export function expectHeavyWork(): void {
  setBusy(true);
}
