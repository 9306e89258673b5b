import { describe, expect, test, vi } from 'vitest';
import { silentLog } from '../../../core/base/runtime/log.ts';
import { User } from '../../../core/engine/users/user.ts';
import { scratchFolder } from '../../support/scratch.ts';
import { useTimeZone } from '../users/accounts.ts';
import { openStats } from './board-stats.ts';

const MINUTE = 60_000;
const HOUR = 60 * MINUTE;
const DAY = 24 * HOUR;

describe('system figures', () => {
  test('show at once, and keep their type through a restart', async () => {
    const { stats, reopen } = await openStats();
    const saving = [stats.set('motto', '007'), stats.increment('bytes', 5e9), stats.increment('bytes')];
    expect([stats.get('motto'), stats.get('bytes')]).toEqual(['007', 5_000_000_001]);
    await Promise.all(saving);
    await expect(stats.increment('bytes', Number.NaN)).rejects.toThrow('"bytes" must be a number');
    const again = await reopen();
    expect([again.get('motto'), again.get('bytes')]).toEqual(['007', 5_000_000_001]);
    expect([again.get('constructor'), again.getNumber('absent')]).toEqual([undefined, 0]);
  });

  test('a refresh sees what another connection did, and loses nothing of its own', async () => {
    const folder = scratchFolder();
    const [board, command] = [await openStats({ folder }), await openStats({ folder })];
    const figures = () =>
      ['sysop_username', 'sysop_real_name', 'user_total_count', 'user_new_today_count'].map((name) =>
        board.stats.get(name),
      );
    await command.stats.recordNewUser(await command.add('Ada', { properties: { real_name: 'Ada Quill' } }));
    expect(figures()).toEqual(['N/A', 'N/A', 0, 0]);
    await board.stats.refresh();
    expect(figures()).toEqual(['Ada', 'Ada Quill', 1, 1]);

    await Promise.all([board, command, board, command].map(({ stats }) => stats.increment('hits')));
    await Promise.all([board.stats.refresh(), board.stats.increment('hits')]);
    expect(board.stats.get('hits')).toBe(5);
  });

  test("today's counters last until local midnight, whatever runs at 23:59", async () => {
    useTimeZone('Asia/Kathmandu');
    const { stats, add, clock, reopen } = await openStats();
    const ada = await add('Ada');
    await stats.recordLogin(ada, { sessionId: 'a' });
    await clock.advance(12 * HOUR - MINUTE);
    await stats.dailyMaintenance({ loginHistoryMax: -1 });
    await stats.recordLogin(ada, { sessionId: 'b' });
    expect([stats.get('logins_today'), (await reopen()).get('logins_today')]).toEqual([2, 2]);
    await clock.advance(MINUTE);
    expect([stats.get('logins_today'), (await reopen()).get('logins_today')]).toEqual([0, 0]);
    await stats.recordLogin(ada, { sessionId: 'c' });
    await stats.dailyMaintenance({ loginHistoryMax: -1 });
    expect([(await reopen()).get('logins_today'), stats.get('login_count')]).toEqual([1, 3]);
  });
});

describe('calls', () => {
  test('a login and logoff are stored for the user and the board', async () => {
    const { stats, add, clock, users, reopen } = await openStats();
    const ada = await add('Ada');
    await clock.advance(3 * DAY);
    await stats.recordLogin(ada, { sessionId: 'a' });
    await stats.recordLogoff(ada, 7.9);
    const at = clock.now();
    expect((await users.byId(1)).properties).toMatchObject({
      login_count: '1',
      last_login_timestamp: new Date(at).toISOString(),
      account_days_old: '3',
      minutes_online_total_count: '7',
    });
    const lastLogin = { userId: 1, userName: 'Ada', at };
    expect([stats.lastLogin, (await reopen()).lastLogin]).toEqual([lastLogin, lastLogin]);
    expect(await stats.recentLogins(5)).toEqual([{ userId: 1, sessionId: 'a', at }]);
  });

  test('a streak counts calendar days in a row', async () => {
    const { stats, add, clock } = await openStats();
    const ada = await add('Ada');
    const streaks = [];
    for (const hours of [0, 8, 8, 8, 30, 48]) {
      await clock.advance(hours * HOUR);
      await stats.recordLogin(ada, { sessionId: 'a' });
      streaks.push(ada.getPropertyAsNumber('login_streak_days'));
    }
    expect(streaks).toEqual([1, 1, 2, 2, 3, 1]);
  });

  test('actions are found by session; maintenance drops old ones and surplus logins', async () => {
    const { stats, add, clock } = await openStats();
    const ada = await add('Ada');
    const actions = async () => Object.fromEntries(await stats.actionsOfSessions(['a', 'b', 'c']));
    await stats.recordNewUser(ada, { sessionId: 'a' });
    await clock.advance(366 * DAY);
    for (const action of ['post_msg', 'post_msg', 'send_mail'])
      await stats.recordUserAction(ada, 'b', action);
    await stats.recordUserAction(User.anonymous(), 'c', 'run_door');
    for (const sessionId of 'abc') await stats.recordLogin(ada, { sessionId });
    const recent = { b: new Set(['post_msg', 'send_mail']), c: new Set() };
    expect(await actions()).toEqual({ a: new Set(['new_user']), ...recent });

    await stats.dailyMaintenance({ loginHistoryMax: 2 });
    expect(await actions()).toEqual({ a: new Set(), ...recent });
    expect((await stats.recentLogins(9)).map(({ sessionId }) => sessionId)).toEqual(['c', 'b']);
  });
});

test('listeners hear user stats until they stop, and one that throws harms no other', async () => {
  const log = { ...silentLog, error: vi.fn() };
  const { stats, add } = await openStats({ log });
  const user = await add('Ada');
  const heard = [];
  stats.onUserStat(() => Promise.reject(new Error('broken')));
  const stop = stats.onUserStat((change) => void heard.push(change));
  await stats.setUserStat(user, 'score', 4);
  await stats.incrementUserStat(user, 'score', 3);
  await stats.incrementUserStat(User.anonymous(), 'score', 1);
  expect(log.error).toHaveBeenCalledTimes(2);
  stop();
  await stats.setUserStat(user, 'score', 0);
  expect(heard).toEqual([
    { user, name: 'score', value: 4 },
    { user, name: 'score', value: 7, incrementBy: 3 },
  ]);
});

test('a log keeps its newest entries, and rumours come from theirs', async () => {
  const { stats, clock, reopen } = await openStats();
  expect(stats.randomRumor()).toBe('');
  await stats.appendLog('system_rumorz', 'The modem is haunted');
  for (const value of 'abc') await stats.appendLog('notes', value, 2);
  expect(await stats.readLog('notes', 9)).toEqual(['c', 'b'].map((value) => ({ value, at: clock.now() })));
  expect([stats.randomRumor(), (await reopen()).get('random_rumor')]).toEqual(
    Array(2).fill('The modem is haunted'),
  );
});
