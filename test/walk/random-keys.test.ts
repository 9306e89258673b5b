// LIGHTBAR_TEST_BOARD names a further board, and LIGHTBAR_TEST_SEED and LIGHTBAR_TEST_KEYS a longer run.
import { cpSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { loadSetup } from '../../core/host/board/setup.ts';
import { copyShippedBoard } from '../support/board.ts';
import { scratchFolder } from '../support/scratch.ts';
import { livedInBoard } from './lived-in-board.ts';

const {
  LIGHTBAR_TEST_BOARD: otherBoard,
  LIGHTBAR_TEST_SEED: seed = 1,
  LIGHTBAR_TEST_KEYS: count = 40,
} = process.env;

const NAMED =
  'enter tab shift+tab esc space backspace delete insert up down left right home end pgup pgdn'.split(' ');
const key = fc.oneof(
  { weight: 5, arbitrary: fc.constantFrom(...NAMED).map((name) => `{${name}}`) },
  { weight: 2, arbitrary: fc.constant('{enter}') },
  { weight: 5, arbitrary: fc.constantFrom(...'abcdefghijklmnopqrstuvwxyzADKNQY0129?[]/.-*') },
  { weight: 1, arbitrary: fc.constantFrom(...'abdefgklnoprstuvwxyz').map((letter) => `{ctrl+${letter}}`) },
  {
    weight: 1,
    arbitrary: fc.constantFrom(
      '|04',
      '%VM1',
      '{0}',
      '\'"',
      '../',
      'é░',
      '\x1b[31m',
      '\x1b[9;9R',
      'x'.repeat(90),
    ),
  },
);

/** Random keys must start no program and dial no host. */
function withoutDoors(folder) {
  for (const name of readdirSync(join(folder, 'config'), { recursive: true })) {
    if (!name.endsWith('.hjson')) continue;
    const path = join(folder, 'config', name);
    writeFileSync(path, readFileSync(path, 'utf8').replace(/\b(abracadabra|telnet_bridge)\b/g, 'left_out'));
  }
  return folder;
}

function copyOf(board) {
  const folder = scratchFolder();
  cpSync(board, folder, { recursive: true });
  return folder;
}

// What a board says of a feature that is not there.
const IS_ABSENT = /has no module|is no system method/;

test.for([
  ['the shipped board', copyShippedBoard],
  ...(otherBoard ? [[otherBoard, () => copyOf(otherBoard)]] : []),
])('random keys in each menu of %s raise no error', { timeout: 600_000 }, async ([, copy]) => {
  const folder = withoutDoors(copy());
  const board = await livedInBoard(folder);
  const menus = Object.keys(loadSetup(folder, {}).value.menus.menus);
  const scripts = fc.sample(fc.array(key, { minLength: Number(count), maxLength: Number(count) }), {
    seed: Number(seed),
    numRuns: menus.length,
  });
  for (const [index, menu] of menus.entries()) {
    const terminal = index % 2 ? 'xterm' : 'syncterm';
    const enter = () => board.call({ user: 'Ada', menu, terminal });
    let caller = await enter();
    for (const keys of scripts[index]) {
      await caller.press(keys);
      if (caller.isConnected && caller.menu !== 'lobby') continue;
      await caller.hangUp();
      caller = await enter();
    }
    await board.advance(3000);
    await caller.hangUp();
    const errors = board.errors.splice(0).filter((message) => !IS_ABSENT.test(message));
    expect.soft(errors, `${menu}, after ${JSON.stringify(scripts[index].join(''))}`).toEqual([]);
  }
});
