import { expect, test } from 'vitest';
import { examineBoard } from '../../../core/tools/cli/examine.ts';
import { stillMenu } from '../../support/board.ts';
import { judged, testBoard } from '../../support/mods.ts';

const MOD = `import { MenuModule, verbatim } from 'lightbar-bbs';
  let asked = 0;
  const open = (board) => board.openDatabase({ name: 'Tips', packageName: 'org.example.tips' }, ['CREATE TABLE tips (n)']);
  const count = async ({ board }) => (await (await open(board)).get('SELECT count(*) AS n FROM tips')).n;
  export const mciCodes = {
    QA: async (client) => { asked++; return 'tips:' + await count(client); },
    QP: (client) => count(client).then((n) => verbatim('|04' + n)),
    QN: () => asked,
    QH: async () => new Promise(() => {}),
    QX: async () => { throw new Error('bang'); },
  };
  export default class extends MenuModule {
    menuMethods = { tip: async () => {
      await (await open(this.client.board)).run('INSERT INTO tips VALUES (1)');
      this.refreshPredefinedMciViewsByCode('menu', 'QA');
    } };
    mciReady(mciData) { return this.standardMCIReadyHandler(mciData); }
  }`;

function boardShowing(art, entry = {}) {
  return testBoard({
    menus: { home: { ...stillMenu('home'), ...entry }, tally: stillMenu('tally') },
    art: { home: art, tally: 'asked %QN' },
    files: { 'mods/tips/tips.ts': MOD },
  });
}

test('an async code is asked once for the art that shows it, and never for other art', async () => {
  const board = await boardShowing('%QA\r\n%PL(QA)');
  expect((await board.call({ menu: 'tally' })).text).toBe('asked 0');
  const caller = await board.call({ menu: 'home' });
  expect((await judged(caller)).text()).toBe('tips:0\ntips:0');
  expect((await board.call({ menu: 'tally' })).text).toBe('asked 1');
});

test("it works as a pipe code in a menu's text", async () => {
  const board = await boardShowing('%TL1', { form: { 0: { mci: { TL1: { text: 'now |QA' } } } } });
  expect((await board.call({ menu: 'home' })).text).toBe('now tips:0');
});

test('a plain function may give a promise too, and verbatim text stays text', async () => {
  const board = await boardShowing('%QP');
  for (const _ of [1, 2]) expect((await board.call({ menu: 'home' })).text).toBe('|040');
});

test('refreshing its view asks again', async () => {
  const form = { 0: { actionKeys: [{ keys: ['t'], action: '@method:tip' }] } };
  const caller = await (await boardShowing('%QA', { module: '@userModule:tips', form })).call({
    menu: 'home',
  });
  await caller.press('t');
  expect(caller.text).toBe('tips:1');
});

test('a code that fails, or takes over a second, is blank, and the screen is still drawn', async () => {
  const board = await boardShowing('Hello\r\n%QH\r\n%QX\r\n%QA');
  const caller = await board.call({ menu: 'home' });
  await board.advance(999);
  expect(caller.text).toBe('');
  await board.advance(1);
  expect(caller.rows).toEqual(['Hello', '', '', 'tips:0']);
  expect(board.errors).toEqual(['The mod "tips" failed to give %QX']);
});

test('check knows an async code, and still tells of one that nothing supplies', async () => {
  const { folder } = await boardShowing('%QA %QZ');
  const said = examineBoard(folder).findings.flatMap(({ message }) => /%Q[A-Z]/.exec(message) ?? []);
  expect(said).toEqual(['%QZ']);
});
