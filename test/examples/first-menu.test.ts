import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { CHECKOUT, copyShippedBoard, startBoard } from '../support/board.ts';
import { lightbar } from '../support/cli.ts';
import { writeFiles } from '../support/scratch.ts';
import { enterShippedBoard } from '../support/shipped-board.ts';

const GUIDE = readFileSync(join(CHECKOUT, 'docs/guides/first-menu.md'), 'utf8');

// The guide's own sentences are the script. A space in these patterns may be a line break there.
const STEPS = {
  create: 'Create `([^`]+)`: ```\\w+\\n(.*?)```',
  add: '[Ii]n `([^`]+)`, (above|below) the line `([^`]+)`, add: ```\\w+\\n(.*?)```',
  change: '[Ii]n `([^`]+)`, change `([^`]+)` to `([^`]+)`',
  run: '```console\\n\\$ npx lightbar ([^\\n]+)\\n(.*?)```',
};

function follower(folder) {
  const read = (file) => readFileSync(join(folder, file), 'utf8');
  function change(file, old, replacement) {
    expect(read(file).split(old), `"${old}" is in ${file} once`).toHaveLength(2);
    writeFiles(folder, { [file]: read(file).replace(old, () => replacement) });
  }
  return {
    change,
    create: (file, text) => writeFiles(folder, { [file]: text }),
    add: (file, side, line, text) => change(file, line, side === 'above' ? text + line : `${line}\n${text}`),
    async run(command, shown) {
      const { code, out, err } = await lightbar(command.split(' '), { cwd: folder });
      for (const line of shown.split('\n')) expect(out + err).toContain(line);
      expect(code, out + err).toBe(shown.includes('Did you mean') ? 1 : 0);
    },
  };
}

test('following the guide on the shipped board gives a caller a library', async () => {
  const steps = Object.entries(STEPS)
    .flatMap(([kind, pattern]) =>
      [...GUIDE.matchAll(new RegExp(pattern.replaceAll(' ', '\\s+'), 'gs'))].map((match) => ({
        kind,
        match,
      })),
    )
    .sort((a, b) => a.match.index - b.match.index);
  expect(steps.filter(({ kind }) => kind !== 'change')).toHaveLength(GUIDE.match(/^```\w/gm).length);

  const folder = copyShippedBoard();
  const follow = follower(folder);
  for (const { kind, match } of steps) await follow[kind](...match.slice(1));

  const running = await startBoard(folder);
  const caller = await enterShippedBoard(running, 'Bo');
  await caller.press('r');
  await caller.sees(/The library of A Lightbar Board.*Hello, Bo.*> House rules/s);
  await caller.press('{enter}');
  await caller.sees('1. Be kind.');
  await caller.press(' {up}{enter}');
  await caller.sees('Welcome, Bo');
  await caller.press('g');
  await caller.sees('Thanks for calling');
  expect(running.errors()).toEqual([]);
});
