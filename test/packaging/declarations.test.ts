// The built package's declarations, as a modder's compiler sees them.
import { cpSync, readFileSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { CHECKOUT, writeBoard } from '../support/board.ts';
import { launch, lightbar } from '../support/cli.ts';
import { writeFiles } from '../support/scratch.ts';

const SLOW = { timeout: 120_000 };
const RELEASED = join(CHECKOUT, 'test/formats/api-0.1.0');

const emptyBoard = (files = {}) => writeBoard({ menus: { home: {} }, files });

/** What the compiler says of the board's mods. */
async function compile(folder) {
  symlinkSync(join(CHECKOUT, 'node_modules'), join(folder, 'node_modules'));
  writeFiles(folder, { 'tsconfig.json': (await lightbar(['mod', 'tsconfig', '--board', folder])).out });
  const tsc = join(CHECKOUT, 'node_modules/typescript/bin/tsc');
  const { out, err } = await launch(process.execPath, [tsc], { cwd: folder }).finished;
  return out + err;
}

test('the report of the declarations is up to date, with the members that features add', SLOW, async () => {
  const { code, err } = await launch(process.execPath, [join(CHECKOUT, 'misc/api-report.js'), '--check'])
    .finished;
  expect([err, code]).toEqual(['', 0]);
  expect(readFileSync(join(CHECKOUT, 'misc/api-report.md'), 'utf8')).toContain(
    'readonly messages: MessageAccess;',
  );
});

test('all that release 0.1.0 declared is still declared, and its mods compile', SLOW, async () => {
  const folder = emptyBoard();
  cpSync(RELEASED, join(folder, 'mods'), { recursive: true });
  expect(await compile(folder)).toBe('');
});

test.each(['everything', 'new_mod'])('the mod "%s" of release 0.1.0 passes its tests', SLOW, async (name) => {
  const folder = emptyBoard();
  cpSync(join(RELEASED, 'mods'), join(folder, 'mods'), { recursive: true });
  const { out } = await lightbar(['mod', 'test', name, '--board', folder]);
  expect(out).toMatch(/pass [1-9].*fail 0/s);
});

test("a listener knows what its event carries, be it the engine's or a feature's", SLOW, async () => {
  const source = `import { type ModContext, SystemEvents } from 'lightbar-bbs';
    export function moduleInitialize({ events }: ModContext): void {
      events.on(SystemEvents.UserLogoff, ({ minutesOnline }) => minutesOnline.toFixed());
      events.on(SystemEvents.UserLogin, ({ minutesOnline }) => minutesOnline);
      events.once(SystemEvents.UserUpload, ({ files }) => files.map((file) => file.fileName.length));
      events.once(SystemEvents.UserRunDoor, (event) => event.areaTag);
      events.on(SystemEvents.ClientConnected, ({ client }) => client.nod);
      events.on('mine', (anything) => anything.at.all);
    }`;
  const said = await compile(emptyBoard({ 'mods/ears.ts': source }));
  expect(
    [...said.matchAll(/\((\d+),\d+\): error \w+: (.*?) does/g)].map(([, line, what]) => `${line} ${what}`),
  ).toEqual(["4 Property 'minutesOnline'", "6 Property 'areaTag'", "7 Property 'nod'"]);
  expect(said.match(/error/g)).toHaveLength(3);
});
