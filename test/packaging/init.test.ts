import { cpSync, readdirSync, readFileSync, statSync, symlinkSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { expect, test } from 'vitest';
import { CHECKOUT, copyShippedBoard } from '../support/board.ts';
import { LIGHTBAR, launch, lightbar } from '../support/cli.ts';
import { scratchFolder } from '../support/scratch.ts';

const BOARD = ['.gitignore', 'art', 'config', 'doors', 'mods', 'tsconfig.json'];

test("init writes a sound board without the checkout's keys, data or logs, and says what is next", async () => {
  const secrets = [
    'config/security/key',
    'config/tls.pem',
    'db/a.sqlite3',
    'logs/a.log',
    'mods/guest_book/.env',
  ];
  const checkout = copyShippedBoard(Object.fromEntries(secrets.map((path) => [path, 'secret'])));
  cpSync(dirname(dirname(LIGHTBAR)), join(checkout, 'dist'), { recursive: true });
  for (const name of ['package.json', 'node_modules'])
    symlinkSync(join(CHECKOUT, name), join(checkout, name));
  const board = join(scratchFolder(), 'new', "Bo's board");

  const { code, out } = await launch(process.execPath, [join(checkout, 'dist/cli/main.js'), 'init', board])
    .finished;
  expect(code).toBe(0);
  expect(out).toMatch(/^ {2}cd '.*Bo'\\''s board'\n {2}(npx )?lightbar start$/m);
  expect(readdirSync(board).sort()).toEqual(BOARD);
  expect(readdirSync(board, { recursive: true }).filter((path) => secrets.includes(path))).toEqual([]);
  expect(statSync(join(board, 'config/config.hjson')).mode & 0o777).toBe(0o600);
  expect(await lightbar(['check', '--board', board])).toMatchObject({ code: 0 });
});

test('init writes nothing where a part of a board is', async () => {
  const board = scratchFolder({ 'mods/mine.js': '' });
  const { code, err } = await lightbar(['init', board]);
  expect([code, err]).toEqual([1, `${board} already has mods, so nothing was written. Name a new folder.\n`]);
  expect(readdirSync(board, { recursive: true }).sort()).toEqual(['mods', 'mods/mine.js']);
});

test("init keeps a project's own files", async () => {
  const board = scratchFolder({ '.gitignore': 'mine' });
  const { out } = await lightbar(['init', '.'], { cwd: board });
  expect(out).toContain('Kept your .gitignore.');
  expect(readFileSync(join(board, '.gitignore'), 'utf8')).toBe('mine');
  expect(readdirSync(board).sort()).toEqual(BOARD);
});

test('init says why a folder cannot be written', async () => {
  const file = join(scratchFolder({ file: '' }), 'file');
  const { code, err } = await lightbar(['init', file]);
  expect(code).toBe(1);
  expect(err).toMatch(/^A board cannot be written in .*not a directory.*\n$/);
});
