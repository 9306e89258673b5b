import { expect, test } from 'vitest';
import { formMenu, stillMenu } from '../../support/board.ts';
import { classicMod, testBoard } from '../../support/mods.ts';

// Lets a menu with no module of its own be sent a notice, or show one.
const POSTMAN = `
exports.send = (menu, formData, notice) => menu.client.interruptQueue.queueItem(notice);`;
const send = (key, notice) => ({ keys: [key], action: '@method:postman:send', extraArgs: notice });
const on = (key, action) => ({ keys: [key], action });

async function visit(menus, art, files = {}) {
  const board = await testBoard({ menus, art, files: { 'mods/postman.js': POSTMAN, ...files } });
  return { board, caller: await board.call({ user: 'Ada', menu: Object.keys(menus)[0] }) };
}

const TICKER = { TK1: { text: 'tick tock' } };

test.each(['prevMenu', 'nextMenu'])('a ticker keeps off a notice that is shown on %s', async (method) => {
  const actionKeys = [send('s', { text: 'Knock knock' }), on('q', `@systemMethod:${method}`)];
  const hall = formMenu('hall', TICKER, { actionKeys, next: 'lobby' });
  const { board, caller } = await visit({ hall }, { hall: '%TK1' });
  await caller.press('sq');
  await board.advance(500);
  expect(caller.rows[0]).toBe('Knock knock');
  await caller.press(' ');
  expect(caller.menu).toBe('lobby');
});

test('a ticker keeps off the answer to a login', async () => {
  const handlers = [{ value: {}, action: '@systemMethod:login2FA_OTP' }];
  const door = formMenu('door', { ...TICKER, ET2: { argName: 'token' } }, { handlers });
  const board = await testBoard({ menus: { door }, art: { door: '%ET2\n%TK1' } });
  const caller = await board.call();
  await caller.press('1{enter}');
  await board.advance(500);
  expect(caller.rows[1]).toBe('  Log in first.');
});

test("the views in a notice's art end with it", async () => {
  const actionKeys = [send('s', { text: 'Knock knock', header: 'banner' })];
  const hall = stillMenu('hall', { actionKeys, module: '@userModule:again' });
  const again = classicMod(`
    menuMethods = { show: async () => { await this.displayQueuedInterruptions(); await this.displayAsset('hall'); } };
    mciReady(mciData) { return this.standardMCIReadyHandler(mciData); }`);
  hall.form[0].actionKeys.push(on('r', '@method:show'));
  const { board, caller } = await visit(
    { hall },
    { hall: 'The hall', banner: '%TK1' },
    { 'mods/again/again.js': again },
  );
  await caller.press('sr ');
  await board.advance(500);
  expect(caller.rows).toEqual(['The hall']);
});

test('when the move after a notice is refused, the menu comes back and goes on', async () => {
  const actionKeys = [send('s', { text: 'Knock knock' }), on('n', '@systemMethod:nextMenu')];
  const menus = {
    hall: formMenu('hall', TICKER, { actionKeys, next: 'closed' }),
    closed: stillMenu('hall', { config: { acs: 'GM[nobody]' } }),
  };
  const { board, caller } = await visit(menus, { hall: 'The hall\n%TK1' });
  await caller.press('sn');
  await board.advance(500);
  await caller.press(' ');
  expect(caller.rows).toEqual(['The hall', 'tick tock']);
  await board.advance(100);
  expect(caller.rows).toEqual(['The hall', 'ick tock']);
});

test('a notice that arrives under a pop-up is shown when that closes', async () => {
  const hall = stillMenu('hall', { config: { interrupt: 'realtime' } });
  const { board, caller } = await visit({ hall }, { hall: 'The hall' });
  board.access.interruptAll({ text: 'First', pause: false });
  await caller.sees('First');
  await board.advance(1000);
  board.access.interruptAll({ text: 'Second' });
  await board.advance(1000);
  expect(caller.rows[0]).toBe('Second');
});
