// @ts-check
import assert from 'node:assert/strict';
import { test } from 'node:test';
import { createScheduler, describeSchedule, makeSchedule } from 'lightbar-bbs/scheduler';
import { startTestBoard } from 'lightbar-bbs/testing';
import { requireMembers } from './members.mjs';

test('the mod and the test kit', async (t) => {
  const board = await startTestBoard({ folder: '.', now: '2026-01-01T00:00:00Z' });
  t.after(() => board.stop());
  await board.addUser('Ada', { location: 'Here' });
  const ada = await board.call({ user: 'Ada', menu: 'everything', terminal: 'xterm', width: 80, height: 25 });
  await ada.sees(/^Lightbar BBS 2 \d object/);
  await ada.sees(/hoho.* in:Ada/);
  await ada.sees('Ada drew 1');
  await ada.press('no{enter}');
  await ada.sees('Not that');
  await ada.press('w{enter}');
  await ada.sees('took now');
  await board.advance(1000);
  await board.runEvent('tally');
  requireMembers({ 'testing.TestBoard': board, 'testing.TestCaller': ada, 'testing.Cell': ada.cell(1, 1) });
  await ada.hangUp();
  assert.deepEqual([ada.isConnected, board.errors], [false, []]);
});

test('the voting booth', async (t) => {
  const board = await startTestBoard();
  t.after(() => board.stop());
  const ada = await board.call({ user: 'Ada', menu: 'votingBooth' });
  await ada.press('aTabs or spaces?{enter}Tabs{enter}Spaces{enter*3}');
  await ada.sees('Poll 1 of 1, open');
  await ada.press('{enter}');
  await ada.sees(/√ Tabs +1/);
  await board.runEvent('closePolls');
  assert.deepEqual(board.errors, []);
});

test('the scheduler', async () => {
  /** @type {import('lightbar-bbs/scheduler').EventFunction} */
  const action = async (_args, context) => requireMembers({ 'scheduler.EventContext': context });
  const scheduler = await createScheduler({ events: { tidy: { schedule: 'every day', action } } }, { folder: '.' });
  await scheduler.start();
  const run = await scheduler.runNow('tidy');
  const [status] = await scheduler.list();
  await scheduler.stop();
  assert.deepEqual([run.result, run.error], ['ok', null]);
  requireMembers({
    'scheduler.Scheduler': scheduler,
    'scheduler.Run': run,
    'scheduler.EventStatus': status,
    'scheduler.Schedule': makeSchedule([{ name: 'tidy', schedule: 'every day' }]),
    'scheduler.ScheduleDescription': describeSchedule('every day'),
  });
});
