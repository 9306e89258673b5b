import { expect, test } from 'vitest';
import { eventually } from '../../support/caller.ts';
import { reachMatrix } from '../../support/shipped-board.ts';
import { enter } from '../community/calling.ts';
import { atConsole, cellsOf } from './console-board.ts';

const NOTICE = 'The sysop is watching';

async function watching(options) {
  const scene = await atConsole(options);
  await scene.ada.press('2w');
  await scene.bo.sees(NOTICE);
  await scene.ada.sees('Watching Bo');
  return scene;
}

const hasNoNotice = (caller) =>
  eventually(() => expect(caller.screen.text()).not.toMatch(/The sysop (is|has)/));

test.each([
  ['syncterm', 'xterm'],
  ['xterm', 'syncterm'],
])('%s watches %s cell for cell, and the notice leaves no trace', async (own, theirs) => {
  const { ada, bo, errors } = await atConsole({
    ada: { terminal: own, cols: 100, rows: 30 },
    bo: { terminal: theirs },
  });
  const before = cellsOf(bo, 24, 80);
  await ada.press('2w');
  await bo.sees(NOTICE);
  await eventually(() => expect(cellsOf(ada, 24, 80).slice(1)).toEqual(before.slice(1)));
  await bo.press('{down}');
  await eventually(() => expect(cellsOf(bo, 24, 80).slice(1)).not.toEqual(before.slice(1)));
  await eventually(() => expect(cellsOf(ada, 24, 80).slice(1)).toEqual(cellsOf(bo, 24, 80).slice(1)));
  await bo.press('{up}');
  await ada.press('x{enter}{esc}');
  await ada.sees('Mail queue');
  await eventually(() => expect(cellsOf(bo, 24, 80)).toEqual(before));
  expect([bo.session.line.overlay, errors()]).toEqual([undefined, []]);
});

test('nothing draws over the notice, and it never reaches the scrollback', async () => {
  const { ada, bo } = await watching();
  await bo.open('settings', 'Availability');
  await bo.sees(NOTICE);
  const { line } = bo.session;
  line.writeAnsi(`\x1b[2J\x1b[H${'#'.repeat(79)}\r\ncovered`);
  await bo.sees(new RegExp(`^#+ ${NOTICE}\ncovered`));
  line.writeAnsi(`${'\r\nmore'.repeat(40)}!`);
  await ada.sees('more!');
  await bo.sees(new RegExp(`^more +${NOTICE}\n[^!]*!`));
  expect(bo.screen.scrollback().join()).not.toContain('sysop');
  line.writeAnsi('\x1b[1;60Htyping\x1b[?25h');
  await bo.sees(new RegExp(`^more +typing\n[\\s\\S]*${NOTICE}$`));
  bo.resize(20, 5);
  await bo.sees('Sysop is watching');
});

test('a screen that was cleared before the notice came is drawn right after it goes', async () => {
  const { ada, bo } = await watching();
  bo.session.screen.clear();
  await bo.sees(new RegExp(`^ +${NOTICE}$`));
  await ada.press('q');
  await bo.seesRows();
});

test('a password stays masked, and the two-factor screen hidden', async () => {
  const { running, clock, ada, bo } = await watching();
  await bo.open('twoFactor', NOTICE);
  await ada.sees('which are not shown');
  await ada.press('q');
  const stranger = await reachMatrix(running);
  await clock.advance(1000);
  await ada.press('3w');
  await stranger.sees(NOTICE);
  await stranger.press('lCy{enter}hunter2');
  await ada.sees(/Cy[\s\S]*Password +\S{7}/);
  expect(ada.received).not.toContain('hunter');
});

test('a larger screen is followed by its cursor, and by the arrows', async () => {
  const { ada, bo } = await watching({ bo: { terminal: 'xterm', cols: 132, rows: 50 } });
  await ada.sees('arrows move');
  bo.session.line.writeAnsi('\x1b[2J\x1b[2;1Hnear\x1b[50;120H日本 far\x1b[?25h');
  await ada.sees('? ?  far');
  expect(ada.screen.text()).not.toContain('near');
  await ada.press('{up*9}{left*9}');
  await ada.sees('\nnear');
});

test('when the caller hangs up, the sysop is told', async () => {
  const { ada, bo } = await watching();
  await bo.leave();
  await ada.sees('Bo has hung up.');
  await ada.press('q');
  await ada.isHome();
  expect(bo.session.line.overlay).toBeUndefined();
});

test('when the sysop hangs up, the caller is told', async () => {
  const { clock, ada, bo, errors } = await watching();
  await ada.leave();
  await bo.sees('The sysop has hung up');
  await clock.advance(3000);
  await hasNoNotice(bo);
  expect([bo.session.line.overlay, errors()]).toEqual([undefined, []]);
});

test('a last screen has no notice', async () => {
  const { bo } = await watching();
  bo.session.end('Goodbye.');
  await bo.isHungUp();
  await bo.seesRows('Goodbye.');
});

test('two sysops share a watch, cannot watch each other, and lose it with their rights', async () => {
  const { running, clock, ada, bo } = await watching();
  const cy = await enter(running, 'Cy');
  cy.session.user.groups.push('sysops');
  await cy.open('wfc', /2 +Bo/);
  await cy.press('2w');
  await cy.sees('Watching Bo');
  await ada.press('q');
  await ada.sees('Mail queue');
  await ada.press('3w');
  await ada.sees('Watching Cy');
  expect(bo.screen.text()).toContain(NOTICE);
  await cy.press('q');
  await hasNoNotice(bo);
  await clock.advance(1000);
  await cy.press('1w');
  await cy.sees('Ada is watching you.');
  await clock.advance(1000);
  await cy.press('2w');
  await bo.sees(NOTICE);
  cy.session.user.groups.pop();
  await clock.advance(1000);
  await cy.sees('for sysops only');
  await hasNoNotice(bo);
});
