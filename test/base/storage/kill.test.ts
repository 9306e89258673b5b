import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { startBoard } from '../../support/board.ts';
import { eventually } from '../../support/caller.ts';
import { startProcess } from '../../support/cli.ts';
import { boardWithUsers, callFor, comesToSee, expectSound, isFilled, SAVES, storedWords } from './saves.ts';

const KINDS = Object.keys(SAVES);
const MAX_SAVES = 12;

/** How long each round goes on once every caller has been told of a save. */
const DELAYS_MS = fc.sample(fc.nat(60), { seed: 9, numRuns: 3 });

/** Saves one word after another until the line drops. `onTold` hears of each that the screen gave as saved. */
async function keepSaving(caller, kind, name, mayBegin, onTold) {
  const { fill, save, told } = SAVES[kind];
  for (let count = 0; count < (kind === 'account' ? 1 : MAX_SAVES); count++) {
    const word = `${name}x${count + 10}`;
    await caller.press(fill(word));
    if (!(await comesToSee(caller, (text) => isFilled(kind, word, text)))) return;
    await mayBegin;
    await caller.press(save);
    if (!(await comesToSee(caller, (text) => text.match(told(word)) !== null))) return;
    await onTold(word);
  }
}

test('after kill -9, all that callers were told is saved is there', { timeout: 120_000 }, async () => {
  const folder = await boardWithUsers(DELAYS_MS.flatMap((_, round) => KINDS.map((kind) => kind + round)));
  const db = join(folder, 'db');
  const rounds = [];
  const toldTooSoon = [];

  for (const [round, delay] of DELAYS_MS.entries()) {
    const board = await startProcess(folder);
    const told = Object.fromEntries(KINDS.map((kind) => [kind, []]));
    const callers = await Promise.all(KINDS.map((kind) => callFor(board.port, kind, kind + round)));
    // An application takes long to hash. The others begin when it is through, and so are busy at the kill.
    const hasApplied = eventually(() => expect(told.account).toHaveLength(1));
    const saving = KINDS.map((kind, at) =>
      keepSaving(callers[at], kind, kind + round, kind !== 'account' && hasApplied, async (word) => {
        told[kind].push(word);
        // What another process can read is what a kill at this moment would leave.
        if (!(await storedWords(db, kind)).includes(word)) toldTooSoon.push(word);
      }),
    );
    await eventually(() => expect(KINDS.filter((kind) => told[kind].length === 0)).toEqual([]));
    await sleep(delay);
    board.child.kill('SIGKILL');
    await Promise.all([board.finished, ...saving]);
    expect([board.err, toldTooSoon]).toEqual(['', []]);
    rounds.push(told);
  }

  const { errors } = await startBoard(folder);
  for (const kind of KINDS) {
    const stored = await storedWords(db, kind);
    // A setting has one value, which may be a later one of the same caller's.
    const replaces = (later, word) =>
      kind === 'setting' && later > word && later.startsWith(word.slice(0, -2));
    const lost = rounds
      .flatMap((told) => told[kind])
      .filter((word) => !stored.some((each) => each === word || replaces(each, word)));
    expect(lost).toEqual([]);
    expect(new Set(stored).size, `${kind} stored twice`).toBe(stored.length);
  }
  await expectSound(db);
  expect(errors()).toEqual([]);
});
