// Each trial measures a board that is up, and reports its figures by name.
import { setTimeout as sleep } from 'node:timers/promises';
import { Caller } from './caller.js';
import * as stock from './stock-board.js';

const { DOWN, ENTER, ESCAPE, UP } = stock;
const KEY_EVERY_MS = 1000;
const LAST_ANSWER_MS = 10_000;
const ONLOOKERS = 200;
const APPLICANTS = 12;

const p99 = (times) => times.toSorted((a, b) => a - b)[Math.floor(times.length * 0.99)] ?? Number.NaN;
const until = (ms) => {
  const endsAt = performance.now() + ms;
  return () => performance.now() < endsAt;
};

class Trial {
  failures = 0;

  constructor(board, options, report) {
    Object.assign(this, { board, options, report });
  }

  /** Runs `act` once for each index, `perSecond` a second. Gives the results of those that did not fail. */
  async each(count, perSecond, act) {
    const one = async (_, index) => {
      await sleep((index * 1000) / perSecond);
      return act(index).catch((error) => {
        if (this.failures++ === 0) console.error(error.message);
        return [];
      });
    };
    return (await Promise.all(Array.from({ length: count }, one))).flat();
  }

  async connect(count, label) {
    const cpuBefore = this.board.cpuMs;
    const callers = await this.each(count, this.options.rate, () => stock.callMatrix(this.options));
    if (label) this.report(`${label}: CPU`, (this.board.cpuMs - cpuBefore) / callers.length, 'ms');
    return callers;
  }

  /** `work` gives the time of each answer. */
  async measure(label, callers, work) {
    const allBytes = () => callers.reduce((sum, { bytes }) => sum + bytes, 0);
    const [cpuBefore, bytesBefore] = [this.board.cpuMs, allBytes()];
    const times = await work();
    this.report(`${label}: CPU`, (this.board.cpuMs - cpuBefore) / times.length, 'ms');
    this.report(`${label}: bytes`, (allBytes() - bytesBefore) / times.length, '');
    this.report(`${label}: p99`, p99(times), 'ms');
  }

  /** Each caller presses the two `keys` in turn, one a second, whether or not the board keeps up. */
  async pressKeys(callers, keys, goesOn = until(this.options.seconds * 1000)) {
    if (callers.length === 0) throw new Error('No caller got this far');
    const times = [];
    const unanswered = callers.map(() => []);
    for (const [index, caller] of callers.entries()) {
      caller.onAnswer = () => {
        for (const sentAt of unanswered[index].splice(0)) times.push(performance.now() - sentAt);
      };
    }
    const [began, round] = [performance.now(), callers.length];
    for (let sent = 0; goesOn() || sent % (2 * round) !== 0; ) {
      if (sent > ((performance.now() - began) / KEY_EVERY_MS) * round) await sleep(1);
      else {
        unanswered[sent % round].push(performance.now());
        callers[sent % round].send(keys[Math.floor(sent++ / round) % 2]);
      }
    }
    const isPatient = until(LAST_ANSWER_MS);
    do await sleep(200);
    while (isPatient() && unanswered.some(({ length }) => length > 0));
    this.failures += unanswered.filter(({ length }) => length > 0).length;
    for (const caller of callers) caller.onAnswer = undefined;
    return times;
  }

  /** Every caller goes through `steps` again and again, as fast as the board answers. */
  changeScreens(callers, steps) {
    const goesOn = until(this.options.seconds * 1000);
    return this.each(callers.length, callers.length * 10, async (index) => {
      const times = [];
      while (goesOn()) {
        for (const [keys, wanted] of steps) {
          const began = performance.now();
          await callers[index].press(keys, wanted);
          times.push(performance.now() - began);
        }
      }
      return times;
    });
  }

  /** Gives the callers who got to `wanted`. */
  moveAll(callers, keys, wanted) {
    return this.each(callers.length, this.options.rate * 5, async (index) => {
      await callers[index].press(keys, wanted);
      return callers[index];
    });
  }

  /** Real callers do not all begin in one second, on code that has never run. Two keys each go unmeasured. */
  async measureKeys(label, callers, keys) {
    await this.pressKeys(callers, keys, until(KEY_EVERY_MS));
    await this.measure(label, callers, () => this.pressKeys(callers, keys));
  }

  async loggedInScreens(label, arrivals) {
    const callers = await this.each(arrivals.length, this.options.rate, async (index) => {
      await stock.goToMainMenu(arrivals[index]);
      return arrivals[index];
    });
    await this.measure(`${label}, a typed key`, callers, () => this.pressKeys(callers, ['x', '\b']));
    const steps = [
      [`m${ENTER}`, stock.PROMPT],
      [`q${ENTER}`, stock.PROMPT],
    ];
    await this.measure(`${label}, a screen change`, callers, () => this.changeScreens(callers, steps));
    this.report(`${label}: memory`, this.board.memoryMiB, 'MiB');
  }
}

async function arriveAndPressKeys(trial) {
  const { board, options, report } = trial;
  await sleep(2000);
  const idleMiB = board.memoryMiB;
  const callers = await trial.connect(options.callers, 'a connection');
  await sleep(1000);
  report('memory, idle', idleMiB, 'MiB');
  report('memory, with callers', board.memoryMiB, 'MiB');
  report('memory, for each caller', ((board.memoryMiB - idleMiB) * 1024) / callers.length, 'KiB');
  await trial.measureKeys('an arrow key', callers, [DOWN, UP]);
  return callers;
}

/** By name. Each gives the callers that are still on. */
const TRIALS = {
  keys: arriveAndPressKeys,

  async screens(trial) {
    const arrivals = await arriveAndPressKeys(trial);
    const typists = await trial.moveAll(arrivals, ENTER, stock.LOGIN_FORM);
    await sleep(KEY_EVERY_MS);
    await trial.measureKeys('a typed key', typists, ['x', '\b']);
    const callers = await trial.moveAll(typists, ESCAPE, stock.MATRIX);
    const steps = [
      [ENTER, stock.LOGIN_FORM],
      [ESCAPE, stock.MATRIX],
    ];
    await trial.measure('a screen change', callers, () => trial.changeScreens(callers, steps));
    trial.report('memory, after the changes', trial.board.memoryMiB, 'MiB');
    return arrivals;
  },

  /** Measures nothing: it makes the accounts that `logins` and `ssh` need, unless an earlier run has. */
  async accounts(trial) {
    let next = 0;
    const ensureNext = () => stock.ensureAccount(trial.options, stock.accountOf(next++));
    // The first is the sysop.
    await ensureNext();
    return trial.each(APPLICANTS, APPLICANTS, async () => {
      while (next < trial.options.accounts) await ensureNext();
      return [];
    });
  },

  async logins(trial) {
    const onlookers = await trial.connect(ONLOOKERS);
    const waiting = await trial.each(trial.options.accounts, trial.options.rate, async (index) => {
      const caller = await stock.callMatrix(trial.options);
      await stock.typeLogin(caller, stock.accountOf(index));
      return caller;
    });
    let lastInMs;
    const began = performance.now();
    const keyTimes = trial.pressKeys(onlookers, [DOWN, UP], () => lastInMs === undefined);
    const callers = await trial.each(waiting.length, Number.POSITIVE_INFINITY, async (index) => {
      await waiting[index].press(ENTER, stock.PAUSE);
      return waiting[index];
    });
    lastInMs = performance.now() - began;
    trial.report('logins at once: the last is in after', lastInMs / 1000, 's');
    trial.report("logins at once: others' keys, p99", p99(await keyTimes), 'ms');
    for (const caller of onlookers) caller.hangUp();
    if (trial.options.wantsEveryFigure) await trial.loggedInScreens('logged in', callers);
    return waiting;
  },

  async ssh(trial) {
    const { board, options } = trial;
    const cpuBefore = board.cpuMs;
    const callers = await trial.each(options.accounts, options.rate, async (index) => {
      const caller = await Caller.overSsh(options, stock.accountOf(index));
      await caller.press('', stock.PAUSE);
      return caller;
    });
    trial.report('SSH, a connection and login: CPU', (board.cpuMs - cpuBefore) / callers.length, 'ms');
    await trial.loggedInScreens('SSH', callers);
    return callers;
  },

  async calls(trial) {
    const { board, options, report } = trial;
    const rounds = 5;
    for (let round = 1; round <= rounds; round++) {
      let left = options.calls / rounds;
      await trial.each(options.callers, options.callers / 2, async () => {
        while (left-- > 0) (await stock.callMatrix(options)).hangUp();
        return [];
      });
      await sleep(1000);
      const label = `after ${(options.calls / rounds) * round} calls`;
      report(`${label}: memory`, board.memoryMiB, 'MiB');
      report(`${label}: open files`, board.openFiles, '');
    }
    return [];
  },
};

export const TRIAL_NAMES = Object.keys(TRIALS);

/** Gives the number of callers who failed. */
export async function runTrial(name, board, options, report) {
  const trial = new Trial(board, options, report);
  for (const caller of await TRIALS[name](trial)) caller.hangUp();
  return trial.failures;
}
