import { expect, test } from 'vitest';
import { FTN } from '../../../core/features/ftn/network.ts';
import { idsIn, idsOf, openMessages } from './message-base.ts';

const DAY = 86_400_000;
const limited = (general, more) => ({
  config: { messageConferences: { local: { areas: { general, other: {} } } }, ...more },
});
const times = (count, message = {}) => Array(count).fill(message);

test('an area keeps its newest messages, one with no limit keeps all, and callers are served meanwhile', async () => {
  const { join, toss, messages, stats } = await openMessages(limited({ maxMessages: 2 }));
  const ada = await join('Ada');
  await toss([...times(350), ...times(1100, { areaTag: 'other' })]);
  const trimming = messages.trim();
  const seen = new Set();
  while (!seen.has(2)) seen.add((await ada.open('general')).list.length);
  expect(seen.size).toBeGreaterThan(2);
  expect(await trimming).toEqual(new Map([['general', 348]]));
  expect(await idsOf(ada.search({ text: 'words', areaTag: 'general' }))).toEqual([349, 350]);
  expect(stats.get('message_post_total_count')).toBe(1102);
});

test('age counts from arrival, and messageAreaDefaults yields to an area', async () => {
  const settings = limited({ maxMessages: 0, maxAgeDays: 10 }, { messageAreaDefaults: { maxMessages: 1 } });
  const { join, toss, messages, clock } = await openMessages(settings);
  const ada = await join('Ada');
  await toss([{ writtenAt: clock.now() + 999 * DAY }]);
  await clock.advance(11 * DAY);
  await toss([{ writtenAt: 0 }, {}, ...times(2, { areaTag: 'other' })]);
  expect(await messages.trim(AbortSignal.abort())).toEqual(new Map());
  await messages.trim();
  expect([await idsIn(ada), await idsIn(ada, 'other')]).toEqual([[2, 3], [5]]);
});

test('what waits to be exported stays, also before the first export', async () => {
  const messageNetworks = { ftn: { areas: { general: { network: 'net', tag: 'GEN', uplinks: ['1:2/3'] } } } };
  const settings = limited({ maxMessages: 1, maxAgeDays: 1 }, { messageNetworks });
  const { join, post, messages, clock, database } = await openMessages(settings);
  const ada = await join('Ada');
  for (const each of times(4)) await post(each);
  await clock.advance(2 * DAY);
  expect(await messages.trim()).toEqual(new Map());
  await messages.exchangeWith(FTN).setExportMark(database, 'general', 2);
  await messages.trim();
  expect(await idsIn(ada)).toEqual([3, 4]);
});

test('mail goes only by its own limits, for each user, and never while unread or unsent', async () => {
  const base = await openMessages(limited({}, { messageAreaDefaults: { maxMessages: 1, maxAgeDays: 1 } }));
  const { join, toss, messages, clock, database, configure } = base;
  const [ada, bo] = [await join('Ada'), await join('Bo')];
  const mail = (count, to) => times(count, { areaTag: 'private_mail', ...to });
  await toss([...mail(4, { toUserId: 1 }), ...mail(1, { toUserId: 2 }), ...mail(2, { toAddress: '1:2/3' })]);
  await Promise.all([
    ada.read(2),
    ada.read(4),
    bo.read(5),
    messages.exchangeWith(FTN).recordSent(database, [{ id: 7 }]),
  ]);
  await clock.advance(40 * DAY);
  const leftWith = async (limits) => {
    configure({ messageConferences: { system_internal: { areas: { private_mail: limits } } } });
    await messages.trim();
    return (await database.all('SELECT id FROM messages ORDER BY id')).map(({ id }) => id);
  };
  expect(await messages.trim()).toEqual(new Map());
  expect(await leftWith({ maxExternalSentAgeDays: 30 })).toEqual([1, 2, 3, 4, 5, 6]);
  expect(await leftWith({ maxMessages: 1 })).toEqual([1, 3, 4, 5, 6]);
  expect(await leftWith({ maxAgeDays: 30 })).toEqual([1, 3, 6]);
});

test('a duplicate is known for three years, and for as long as its message is kept', async () => {
  const { toss, messages, clock } = await openMessages(limited({ maxAgeDays: 1 }));
  const batch = Array.from({ length: 2100 }, (_, index) => ({
    areaTag: index < 2050 ? 'other' : 'general',
    duplicateKey: `${index}`,
  }));
  const storedAfter = async (days) => {
    await clock.advance(days * DAY);
    await messages.trim();
    return (await toss(batch)).filter(({ status }) => status === 'stored').length;
  };
  expect([await storedAfter(0), await storedAfter(1094), await storedAfter(2)]).toEqual([2100, 0, 50]);
});
