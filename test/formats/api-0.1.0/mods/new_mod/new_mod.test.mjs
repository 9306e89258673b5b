import assert from 'node:assert/strict';
import { test } from 'node:test';
import { startTestBoard } from 'lightbar-bbs/testing';

test('everyone sees who rang last', async (t) => {
  const board = await startTestBoard();
  t.after(() => board.stop());

  const ada = await board.call({ user: 'Ada', menu: 'newMod' });
  await ada.sees('Rings so far: 0');
  await ada.press('{space*2}');
  await ada.sees('Rings so far: 2');
  await ada.press('{esc}');
  assert.notEqual(ada.menu, 'newMod');

  const bo = await board.call({ user: 'Bo', menu: 'newMod' });
  await bo.sees('Last rung by Ada');
});
