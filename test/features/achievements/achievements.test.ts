import { join } from 'node:path';
import { expect, test, vi } from 'vitest';
import { formatDiagnostic } from '../../../core/base/config/diagnostic.ts';
import { silentLog } from '../../../core/base/runtime/log.ts';
import { loadAchievements } from '../../../core/features/achievements/achievement-definitions.ts';
import { Achievements } from '../../../core/features/achievements/achievements.ts';
import { openStats } from '../../engine/stats/board-stats.ts';
import { scratchFolder } from '../../support/scratch.ts';

const load = (text) => loadAchievements(join(scratchFolder({ 'a.hjson': text }), 'a.hjson'));

function defining(definition, enabled = true) {
  const level = (points) => ({ title: `Worth ${points}`, text: 'Now at {achievedValue}', points });
  const match = { 9000000000: level(40), 5000000000: level(20), 10: level(10), 2: level(5) };
  const climber = { type: 'userStatSet', statName: 'score', match, ...definition };
  return load(JSON.stringify({ enabled, achievements: { climber } })).value;
}

async function boardWith(set, options) {
  const board = await openStats({ log: { ...silentLog, error: vi.fn() } });
  const live = { set };
  const earned = [];
  const onEarned = (each) => earned.push(each);
  const achievements = new Achievements({ ...board, definitions: () => live.set, onEarned, ...options });
  const totals = async () => {
    const stored = await board.users.byId(1);
    return ['count', 'points'].map((kind) => stored.getPropertyAsNumber(`achievement_total_${kind}`));
  };
  const levels = () => earned.map(({ match }) => match);
  return { ...board, live, earned, achievements, totals, levels, ada: await board.add('Ada') };
}

test('the second login is awarded by the time it is recorded', async () => {
  const { stats, ada, earned, totals, achievements, clock } = await boardWith(
    defining({ statName: 'login_count' }),
  );
  await stats.recordLogin(ada, { sessionId: 'a' });
  expect(earned).toEqual([]);
  await stats.recordLogin(ada, { sessionId: 'b' });
  expect(ada.properties).toMatchObject({ achievement_total_count: 1, achievement_total_points: 5 });
  expect(await totals()).toEqual([1, 5]);
  const words = { title: 'Worth 5', text: 'Now at {achievedValue}' };
  const award = { tag: 'climber', match: 2, achievedValue: 2, points: 5, at: clock.now(), ...words };
  expect(earned).toEqual([{ ...award, user: ada, matchValue: 2 }]);
  expect(await achievements.earnedBy(1)).toEqual([award]);
});

test.each([
  [undefined, [2, 10, 5e9, 9e9]],
  [false, [9e9]],
])('with retroactive %s, a leap earns %j', async (retroactive, expected) => {
  const { stats, ada, levels } = await boardWith(defining({ retroactive }));
  await stats.setUserStat(ada, 'score', 1e10);
  expect(levels()).toEqual(expected);
});

test.each([
  ['userStatSet', [2, 10]],
  ['userStatIncNewVal', [2, 10]],
  ['userStatInc', [2]],
])('%s earns %j when 3 is added to 9', async (type, expected) => {
  const { stats, ada, levels } = await boardWith(defining({ type }));
  await stats.setUserStat(ada, 'score', 9);
  expect(levels()).toEqual(type === 'userStatInc' ? [] : [2]);
  await stats.incrementUserStat(ada, 'score', 3);
  expect(levels()).toEqual(expected);
});

test('changes at the same moment award each level once', async () => {
  const { stats, ada, users, levels, totals } = await boardWith(defining({}));
  const copies = [ada, ada, await users.byId(1)];
  await Promise.all(copies.map((user) => stats.setUserStat(user, 'score', 10)));
  expect([levels(), await totals()]).toEqual([
    [2, 10],
    [2, 15],
  ]);
});

test('an award whose totals cannot be stored is not made, and comes with the next change', async () => {
  const { stats, ada, database, achievements, totals, log } = await boardWith(defining({}));
  await database.exec(`CREATE TRIGGER fail BEFORE INSERT ON user_properties
    WHEN new.name = 'achievement_total_points' BEGIN SELECT raise(ABORT, 'full'); END`);
  await stats.setUserStat(ada, 'score', 2);
  expect([await achievements.earnedBy(1), await totals()]).toEqual([[], [0, 0]]);
  expect(log.error).toHaveBeenCalledOnce();
  await database.exec('DROP TRIGGER fail');
  await stats.incrementUserStat(ada, 'score');
  expect(await totals()).toEqual([1, 5]);
});

test('an announcement that throws costs no award', async () => {
  const onEarned = () => {
    throw new Error('no screen');
  };
  const { stats, ada, totals } = await boardWith(defining({}), { onEarned });
  await stats.setUserStat(ada, 'score', 10);
  expect(await totals()).toEqual([2, 15]);
});

test('nothing is awarded while switched off, and a reload counts at once', async () => {
  const { stats, ada, live, levels } = await boardWith(undefined);
  const absent = loadAchievements(join(scratchFolder(), 'absent.hjson')).value;
  for (const set of [
    loadAchievements(undefined).value,
    absent,
    defining({}, false),
    defining({ enabled: false }),
  ]) {
    live.set = set;
    await stats.setUserStat(ada, 'score', 2);
  }
  expect(levels()).toEqual([]);
  live.set = defining({});
  await stats.setUserStat(ada, 'score', 2);
  expect(levels()).toEqual([2]);
});

test.each([
  ['type: userStatSett', '2', /a\.hjson:4: warning: .*type/],
  ['type: userStatSet', 'two', /a\.hjson:7: warning: .*whole number/],
])('a mistake names its line: %s, level %s', (type, level, message) => {
  const lines = ['{', 'achievements: {', 'a: {', type, 'statName: score', 'match: {'];
  const text = [...lines, `${level}: { title: "T", text: "X", points: 1 }`, '}}}}'].join('\n');
  expect(load(text).diagnostics.map((each) => formatDiagnostic(each))).toEqual([
    expect.stringMatching(message),
  ]);
});
