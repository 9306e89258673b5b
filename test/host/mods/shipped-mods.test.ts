import { expect, test } from 'vitest';
import { DAY } from '../../../core/base/runtime/durations.ts';
import { CHECKOUT } from '../../support/board.ts';
import { lightbar } from '../../support/cli.ts';
import { judged, testBoard } from '../../support/mods.ts';

test('the voting booth takes a poll and one vote from each caller, until its event closes it', async () => {
  const board = await testBoard(CHECKOUT);
  const ada = await board.call({ user: 'Ada', menu: 'main' });
  await ada.press('vaTabs or |04spaces?{enter}Tabs{enter*4}');
  await ada.sees('Give a question and two answers.');
  await ada.press('{shift+tab*2}Spaces{enter*3}');
  await ada.sees('Tabs or |04spaces?');
  await ada.press('{enter}{down}{enter}');
  await ada.sees(/ {3}Tabs +0 +│\n.*\n.*√ Spaces +1 ■{20}/);

  const bo = await board.call({ user: 'Bo', menu: 'votingBooth' });
  await board.advance(6 * DAY);
  await board.runEvent('closePolls');
  await bo.press('{enter}');
  await bo.sees(/√ Tabs +1 ■{10} /);
  await board.advance(DAY);
  await board.runEvent('closePolls');
  await bo.press('{down}{enter}');
  expect((await judged(bo)).text()).toMatch(/√ Tabs +1 .*Poll 1 of 1, closed/s);
  await ada.press('{esc}');
  expect([ada.menu, board.errors]).toEqual(['main', []]);
});

test('the guest book keeps one greeting for each caller, as text', async () => {
  const board = await testBoard(CHECKOUT);
  const ada = await board.call({ user: 'Ada', menu: 'main' });
  await ada.press('bfirst try{enter}|04hello |UN{enter}');
  await ada.sees('|04hello |UN');
  await ada.press('{esc}');
  const bo = await board.call({ user: 'Bo', menu: 'guestBook' });
  await bo.press('me too{enter}');
  await bo.sees(/Bo +me too.*\n.*Ada +\|04hello \|UN/);
  expect([ada.menu, bo.text.includes('first try'), board.errors]).toEqual(['main', false, []]);
});

test('the classified ads pass their own tests', { timeout: 120_000 }, async () => {
  const { code, out } = await lightbar(['mod', 'test', 'classifieds', '--board', CHECKOUT]);
  expect([code, out]).toEqual([0, expect.stringMatching(/pass [1-9]/)]);
});
