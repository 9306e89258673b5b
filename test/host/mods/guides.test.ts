// The examples that open the modder's guides, saved into a new board as each page says.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { examineBoard } from '../../../core/tools/cli/examine.ts';
import { CHECKOUT } from '../../support/board.ts';
import { lightbar } from '../../support/cli.ts';
import { testBoard } from '../../support/mods.ts';
import { scratchFolder, writeFiles } from '../../support/scratch.ts';

async function boardOf(page) {
  const folder = scratchFolder();
  await lightbar(['init', folder]);
  const text = readFileSync(join(CHECKOUT, 'docs/modding', page), 'utf8');
  const files = [...text.matchAll(/Save this as `(.*?)`:\n\n```\w+\n(.*?)```/gs)];
  writeFiles(folder, Object.fromEntries(files.map(([, name, content]) => [name, content])));
  const messages = examineBoard(folder).findings.map(({ message }) => message);
  expect(messages.filter((message) => !/reaches|leads to/.test(message))).toEqual([]);
  return testBoard(folder);
}

test('the jar fills each night, and its art shows by how much', async () => {
  const board = await boardOf('mod-parts.md');
  await board.runEvent('fillJar');
  await (await board.call({ user: 'Ada', menu: 'jar' })).sees('Coins in the jar: 5');
});

test('the module greets, and waves back', async () => {
  const ada = await (await boardOf('menu-module.md')).call({ user: 'Ada', menu: 'hello' });
  expect(ada.text).toBe('Hello, Ada. Press W.');
  await ada.press('w');
  expect(ada.text).toBe('The board waves back.');
});

test('the doorbell tells the others of a login', async () => {
  const board = await boardOf('events.md');
  const ada = await board.call({ user: 'Ada', menu: 'main' });
  await board.call({ user: 'Bo', menu: 'main' });
  await ada.press('c');
  await ada.sees('Bo has logged in.');
});
