import { expect, test } from 'vitest';
import { MAX_QUEUE } from '../../../../core/features/files/download-queue.ts';
import { Links } from '../../../../core/features/files/screens/links.ts';
import { startFileBoard } from './file-board.ts';

test('every file of a full queue has its link, however many the call has made before', async () => {
  const running = await startFileBoard({ web: true });
  await running.enter();
  const [session] = running.board.nodes.all();
  const links = new Links({
    caller: session,
    board: session.board,
    boardConfig: running.board.setup.config,
    reader: { createToken: async ([id]) => ({ token: `t${id}`, expiresAt: running.clock.now() + 1000 }) },
    textSetting: () => 'X',
  });
  const range = (first, length) => Array.from({ length }, (_, at) => first + at);
  // It starts with the files whose links are the oldest.
  const queue = [...range(1, 10), ...range(1000, MAX_QUEUE - 10)];
  for (const id of [...range(1, 350), ...queue]) await links.make([id]);
  expect(queue.filter((id) => !links.find([id]))).toEqual([]);
});
