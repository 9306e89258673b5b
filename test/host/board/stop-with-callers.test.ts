import { expect, test } from 'vitest';
import { DAY } from '../../../core/base/runtime/durations.ts';
import { CHECKOUT } from '../../support/board.ts';
import { testBoard } from '../../support/mods.ts';

test('a caller who is on when the board stops still earns what their time online brings', async () => {
  const board = await testBoard(CHECKOUT);
  await board.call({ user: 'Ada', menu: 'guestBook' });
  const [{ user }] = board.access.onlineCallers();
  const before = user.getPropertyAsNumber('achievement_total_count');
  await board.advance(DAY);
  await board.stop();
  expect([user.getPropertyAsNumber('achievement_total_count') - before, board.errors]).toEqual([2, []]);
});
