// Starts processes.
import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { eventually } from '../../support/caller.ts';
import { chatsOf, messagesOf } from '../../support/features.ts';
import { startShippedBoard } from '../../support/shipped-board.ts';
import { CODES, enter } from './calling.ts';

async function sysopAndCaller(settings) {
  const running = await startShippedBoard(settings);
  const [ada, bo] = [await enter(running, 'Ada'), await enter(running, 'Bo')];
  return { running, ada, bo, chats: chatsOf(running.board) };
}

async function page(caller, reason) {
  await caller.open('pageSysop', 'tell the sysop');
  await caller.press(`${reason}{enter}`);
  await caller.sees('The sysop has been paged');
}

async function chatWith(sysop, caller) {
  await sysop.open('sysopChat', 'With Bo', { chatWithNode: caller.session.node });
  await caller.sees('With Ada');
}

describe('node_msg', () => {
  test('reaches one caller or all, as text', async () => {
    const { running, ada, bo } = await sysopAndCaller();
    const cy = await enter(running, 'Cy');
    await bo.open('nodeMessage', /1 +Ada/);
    await bo.press(`{down}{enter}${CODES}{enter}`);
    await bo.isHome();
    expect(cy.session.interruptions).toEqual([]);
    await ada.open('settings', 'From Bo on node 2');
    await ada.sees(CODES);
    await ada.press(' ');
    await ada.open('nodeMessage', 'Everyone');
    await ada.press('{enter}Closing soon{enter}');
    await ada.sees('Joined');
    for (const caller of [bo, cy]) await caller.open('settings', 'Closing soon');
    expect(ada.session.user.getProperty('node_msg_sent_count')).toBe('1');
  });

  test('never goes to a newcomer on the same node', async () => {
    const { running, ada, bo } = await sysopAndCaller();
    await ada.open('nodeMessage', /2 +Bo/);
    await bo.leave();
    const cy = await enter(running, 'Cy');
    await ada.press('{down}{enter}secret{enter}');
    await ada.sees('Bo can no longer be reached');
    expect([cy.session.node, cy.session.interruptions]).toEqual([2, []]);
  });
});

describe('page_sysop', () => {
  test('rings and tells the sysop, then makes the caller wait', async () => {
    const { running, ada, bo, chats } = await sysopAndCaller();
    await page(bo, CODES);
    await ada.open('settings', 'Bo on node 2 is paging you');
    await ada.sees(CODES);
    expect(ada.received).toContain('\x07');
    expect(chats.pages()).toMatchObject([{ reason: CODES }]);
    await bo.press(' ');
    await bo.isHome();
    await running.clock.advance(120_000);
    await bo.open('pageSysop', 'try again in 3 min');
    await bo.press(' ');
    await bo.isHome();
    await running.clock.advance(180_000);
    await bo.open('pageSysop', 'tell the sysop');
  });

  test('a caller who hangs up takes the page along, and the sysop is told', async () => {
    const { ada, bo, chats } = await sysopAndCaller();
    const changes = [];
    chats.onChange(({ kind }) => changes.push(kind));
    await page(bo, 'Help');
    await bo.leave();
    expect([chats.pages(), changes]).toEqual([[], ['paged', 'hungUp']]);
    await ada.open('settings', 'Bo, who paged you, has hung up');
    expect(ada.session.interruptions).toEqual([]);
  });

  test('when the last sysop hangs up, the caller is told', async () => {
    const { ada, bo, chats } = await sysopAndCaller();
    await page(bo, 'Help');
    await ada.leave();
    expect(chats.pages()).toEqual([]);
    await bo.press(' ');
    await bo.sees('cannot answer your page');
  });

  test('with no sysop available, a note goes to their mail', async () => {
    const { running, ada, bo } = await sysopAndCaller();
    await bo.open('pageSysop', 'tell the sysop');
    ada.session.isAvailable = false;
    await bo.press('Typed already{enter}');
    await bo.sees('not here just now');
    await bo.press('y');
    await bo.sees('Your note is in the mail');
    const stored = [];
    messagesOf(running.board).onStored((headers) => void stored.push(...headers));
    const cy = await enter(running, 'Cy');
    await cy.open('pageSysop', 'not here just now');
    await cy.press('yCall me{enter}');
    await cy.sees('Your note is in the mail');
    expect(stored).toMatchObject([{ from: 'Cy', to: 'Ada', toUserId: 1, subject: 'Page from Cy' }]);
  });

  test("an alert command gets the caller's words as text", async () => {
    const pageAlertCommand = 'echo "{userName}: {message}" {message} > paged.txt';
    const { running, bo } = await sysopAndCaller({ sysopChat: { pageAlert: 'command', pageAlertCommand } });
    const reason = '"; touch made; $(touch made) *';
    await page(bo, reason);
    await eventually(() =>
      expect(readFileSync(join(running.folder, 'paged.txt'), 'utf8')).toBe(`Bo: ${reason} ${reason}\n`),
    );
    expect(existsSync(join(running.folder, 'made'))).toBe(false);
  });
});

describe('sysop_chat', () => {
  test('opens over a form, carries text both ways, and gives the form back as it was', async () => {
    const { running, ada, bo } = await sysopAndCaller();
    await bo.open('userDetails', 'Real name');
    await bo.press('Half typ');
    await bo.sees('Half typ');
    await chatWith(ada, bo);
    await ada.press(`{tab}${CODES}{enter}`);
    await bo.sees(CODES);
    await bo.press(`{tab}Hi ${CODES}{enter}`);
    await ada.sees(`Hi ${CODES}`);
    await ada.press('{esc}');
    await ada.isHome();
    await bo.sees('Ada has left the chat');
    await running.clock.advance(2000);
    await bo.press('ed');
    await bo.sees(/Real name +Half typed/);
    expect([bo.session.activity, running.errors()]).toEqual(['Changing settings', []]);
  });

  test('answers the oldest page, and the caller does not come back to paging', async () => {
    const { running, ada, bo, chats } = await sysopAndCaller();
    await page(bo, 'Help');
    await ada.open('sysopChat', 'With Bo');
    await bo.sees('With Ada');
    expect([chats.pages(), ada.session.interruptions]).toEqual([[], []]);
    await bo.press('{esc}');
    await bo.isHome();
    await running.clock.advance(2000);
    await ada.isHome();
  });

  test.each(['Ada', 'Bo'])('when %s hangs up, the other is told and nothing stays', async (name) => {
    const { running, ada, bo, chats } = await sysopAndCaller();
    await chatWith(ada, bo);
    const [leaver, stayer] = name === 'Ada' ? [ada, bo] : [bo, ada];
    await leaver.leave();
    await stayer.sees(`${name} has hung up`);
    expect([chats.chatOf(ada.session), chats.chatOf(bo.session)]).toEqual([undefined, undefined]);
    await running.clock.advance(2000);
    await stayer.isHome();
    expect(running.errors()).toEqual([]);
  });

  test('leaves no timer when both hang up', async () => {
    const running = await startShippedBoard();
    const before = running.clock.pendingTimers;
    const [ada, bo] = [await enter(running, 'Ada'), await enter(running, 'Bo')];
    await chatWith(ada, bo);
    expect(running.clock.pendingTimers).toBeGreaterThan(before);
    await bo.leave();
    await ada.leave();
    expect(running.clock.pendingTimers).toBe(before);
  });

  test('a caller who only listens is not idle', async () => {
    const { running, ada, bo } = await sysopAndCaller({ users: { idleLogoutSeconds: 100 } });
    await chatWith(ada, bo);
    for (const line of ['one', 'two', 'three']) {
      await running.clock.advance(60_000);
      await ada.press(`line ${line}{enter}`);
      await bo.sees(`line ${line}`);
    }
    await bo.sees('for 3 minutes');
  });

  test('says why a chat cannot start', async () => {
    const { ada, bo } = await sysopAndCaller();
    await bo.open('sysopChat', 'Only a sysop can start a chat', { chatWithNode: 1 });
    const refusals = { 'Nobody is on that node': 9, 'your own node': 1, 'Nobody is waiting': undefined };
    for (const [text, chatWithNode] of Object.entries(refusals)) {
      await ada.open('sysopChat', text, { chatWithNode });
      await ada.press(' ');
      await ada.isHome();
    }
  });
});
