import { AsyncLocalStorage } from 'node:async_hooks';
import { setImmediate as nextTurn } from 'node:timers/promises';
import { expect, test } from 'vitest';
import { Lock } from '../../../core/base/runtime/lock.ts';

test('work runs one at a time and in order, and a failure holds up no other', async () => {
  const lock = new Lock();
  const steps = [];
  const job = (name) => async () => {
    steps.push(`${name} begins`);
    await nextTurn();
    steps.push(`${name} ends`);
    if (name === 'a') throw new Error('a failed');
    return name;
  };
  const outcomes = Promise.allSettled([lock.run(job('a')), lock.run(job('b'))]);
  lock.whenFree(() => steps.push('callback'));
  expect([steps, lock.isFree]).toEqual([[], false]);
  await lock.settled();
  expect([steps, lock.isFree]).toEqual([['a begins', 'a ends', 'b begins', 'b ends', 'callback'], true]);
  expect(await outcomes).toMatchObject([{ reason: { message: 'a failed' } }, { value: 'b' }]);
});

test('work that waited runs in the async context of whoever asked for it', async () => {
  const [lock, caller] = [new Lock(), new AsyncLocalStorage()];
  const ask = (name) => caller.run(name, () => lock.run(() => caller.getStore()));
  expect(await Promise.all(['Ada', 'Bo', 'Cy'].map(ask))).toEqual(['Ada', 'Bo', 'Cy']);
});
