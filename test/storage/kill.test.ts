import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { Database } from '../../core/storage/database.ts';
import { startBoard } from '../support/board.ts';
import { eventually } from '../support/caller.ts';
import { startProcess } from '../support/cli.ts';
import { boardWithUsers, callFor, databasesIn, expectSound, isFilled, SAVES, storedWords } from './saves.ts';

const KINDS = Object.keys(SAVES);
const MOST_SAVES = 12;

/** How long a round goes on once every caller has been told of a save. In the last, no write gets through. */
const ROUNDS = [...fc.sample(fc.nat(60), { seed: 9, numRuns: 2 }), 'stalled'];
const STALL_MS = 500;

/** False if the line dropped first. */
async function comesToSee(caller, isWanted) {
  await eventually(() => expect(caller.closed || isWanted(caller.screen.text())).toBe(true));
  await caller.screen.settled();
  return isWanted(caller.screen.text());
}

/** Saves one word after another until the line drops. `told` gets each that the screen gave as saved. */
async function keepSaving(caller, kind, name, told, mayGoOn) {
  const { fill, save, told: sign } = SAVES[kind];
  for (let count = 0; count < (kind === 'account' ? 1 : MOST_SAVES); count++) {
    const word = `${name}x${count + 10}`;
    await caller.press(fill(word));
    if (!(await comesToSee(caller, (text) => isFilled(kind, word, text)))) return;
    await mayGoOn(kind);
    await caller.press(save);
    if (!(await comesToSee(caller, (text) => text.match(sign(word)) !== null))) return;
    told.push(word);
  }
}

/** Holds up the board's writes, as a slow disk would. A screen that does not wait for its write now shows too soon. */
async function stallWrites(db) {
  const holders = await Promise.all(databasesIn(db).map((path) => Database.open(path)));
  await Promise.all(holders.map((holder) => holder.exec('BEGIN IMMEDIATE')));
  return () => Promise.all(holders.map((holder) => holder.close()));
}

test('after kill -9, all that callers were told is saved is there', { timeout: 120_000 }, async () => {
  const nameOf = (kind, round) => `${kind}${round}`;
  const folder = await boardWithUsers(ROUNDS.flatMap((_, round) => KINDS.map((kind) => nameOf(kind, round))));
  const db = join(folder, 'db');
  const rounds = [];

  for (const [round, delay] of ROUNDS.entries()) {
    const board = await startProcess(folder);
    const told = Object.fromEntries(KINDS.map((kind) => [kind, []]));
    const callers = await Promise.all(KINDS.map((kind) => callFor(board.port, kind, nameOf(kind, round))));
    const filled = new Set();
    const stall = async () => {
      await eventually(() => expect(filled.size).toBe(KINDS.length));
      return stallWrites(db);
    };
    // An application takes long to hash. The others begin when it is through, and so are busy at the kill.
    const begun = delay === 'stalled' ? stall() : eventually(() => void expect(told.account).toHaveLength(1));
    const mayGoOn = (kind) => {
      filled.add(kind);
      return kind === 'account' && delay !== 'stalled' ? undefined : begun;
    };
    const saving = KINDS.map((kind, at) =>
      keepSaving(callers[at], kind, nameOf(kind, round), told[kind], mayGoOn),
    );
    const resume = await begun;
    if (!resume) await eventually(() => expect(KINDS.filter((kind) => told[kind].length === 0)).toEqual([]));
    await sleep(resume ? STALL_MS : delay);
    board.child.kill('SIGKILL');
    await Promise.all([board.finished, ...saving]);
    await resume?.();
    expect(board.err).toBe('');
    rounds.push(told);
  }

  const { errors } = await startBoard(folder);
  for (const kind of KINDS) {
    const stored = await storedWords(db, kind);
    for (const [round, told] of rounds.entries()) {
      // A setting has one value, which may be the next one: saved, and not yet told.
      const isKept = (word) =>
        stored.some(
          (each) =>
            each === word || (kind === 'setting' && each.startsWith(nameOf(kind, round)) && each > word),
        );
      expect(
        told[kind].filter((word) => !isKept(word)),
        `${kind} lost`,
      ).toEqual([]);
    }
    expect(new Set(stored).size, `${kind} twice`).toBe(stored.length);
  }
  await expectSound(db);
  expect(errors()).toEqual([]);
});
