import { expect, test } from 'vitest';
import { FTN } from '../../../core/features/ftn/network.ts';
import { selectMessages } from '../../../core/features/messages/rows.ts';
import { note, openMessages } from './message-base.ts';

const statuses = (outcomes) => outcomes.map(({ status }) => status);
const all = ({ database }, areaTag = 'general') =>
  selectMessages(database, 'area_tag = ? AND owner_id IS NULL ORDER BY m.id', [areaTag]);

test('a batch keeps every field, and one bad message does not sink its neighbours', async () => {
  const base = await openMessages();
  const meta = { FtnKludge: { PATH: ['1/100', '2/200'], TZUTC: '0100' } };
  const outcomes = await base.toss([
    { fromAddress: '21:1/100', networkId: '21:1/100 01', writtenAt: 1e12, meta, body: 'a\rb\r\nc\0' },
    { areaTag: 'generl' },
    { subject: 'x'.repeat(256) },
    { areaTag: 'private_mail', toUserId: 9 },
    { writtenAt: Number.NaN },
    { subject: 'Last' },
  ]);
  expect(outcomes.map((outcome) => outcome.error?.reason)).toEqual([
    undefined,
    'area',
    'limit',
    'addressee',
    'limit',
    undefined,
  ]);
  const [first, last] = await all(base);
  expect(first).toEqual({ ...outcomes[0].header, body: 'a\nb\nc', meta });
  expect(first).toMatchObject({ fromAddress: '21:1/100', writtenAt: 1e12, storedAt: base.clock.now() });
  expect(last).toMatchObject({ id: 2, subject: 'Last', isImported: true });
});

test('a batch is undone with the transaction that it is in', async () => {
  const base = await openMessages();
  const tossing = base.database.transaction(async (queries) => {
    await base.messages.exchange.insert(queries, [note({ duplicateKey: 'k' })]);
    throw new Error('cut short');
  });
  await expect(tossing).rejects.toThrow('cut short');
  expect(statuses(await base.toss([{ duplicateKey: 'k' }]))).toEqual(['stored']);
  expect(await all(base)).toHaveLength(1);
});

test('a duplicate key holds within a batch, between batches and only in its area', async () => {
  const { toss } = await openMessages();
  const duplicateKey = 'a\0"\ud800';
  const batch = [{ duplicateKey }, { duplicateKey }, { duplicateKey, areaTag: 'fsx_gen' }];
  expect(statuses(await toss(batch))).toEqual(['stored', 'duplicate', 'stored']);
  expect((await toss(batch)).map(({ firstId }) => firstId)).toEqual([1, 1, 2]);
});

test('replies find their parents in any order, and a loop is not closed', async () => {
  const base = await openMessages();
  await base.toss([{ networkId: 'd', replyToNetworkId: 'c' }]);
  await base.toss([
    { networkId: 'c', replyToNetworkId: 'b' },
    { networkId: 'b', areaTag: 'fsx_gen' },
  ]);
  await base.toss([
    { networkId: 'a' },
    { networkId: 'b', replyToNetworkId: 'a' },
    { networkId: 'x', replyToNetworkId: 'y' },
    { networkId: 'y', replyToNetworkId: 'x' },
    { networkId: 'z', replyToNetworkId: 'z' },
  ]);
  expect((await all(base)).map((each) => [each.networkId, each.id, each.replyToId, each.threadId])).toEqual([
    ['d', 1, 2, 4],
    ['c', 2, 5, 4],
    ['a', 4, undefined, 4],
    ['b', 5, 4, 4],
    ['x', 6, undefined, 6],
    ['y', 7, 6, 6],
    ['z', 8, undefined, 8],
  ]);
});

test('an exported message is known when it comes back, and so are replies to it', async () => {
  const base = await openMessages();
  const { database, messages, post, toss } = base;
  await toss([{}]);
  const id = await post({ meta: { System: { explicit_encoding: 'cp437' } } });
  const { value: local } = await messages.exchangeWith(FTN).unsent(database, 'general', 0).next();
  expect(local.map((each) => each.id)).toEqual([id]);
  await database.transaction((queries) =>
    messages
      .exchangeWith(FTN)
      .recordSent(queries, [
        { id, networkId: 'us 1', duplicateKey: 'us 1', meta: { FtnKludge: { MSGID: 'us 1' } } },
      ]),
  );
  const [echo, reply] = await toss([{ duplicateKey: 'us 1' }, { network: 'ftn', replyToNetworkId: 'us 1' }]);
  expect([echo.firstId, reply.header.replyToId]).toEqual([id, id]);
  expect((await all(base))[1].meta).toEqual({
    System: { explicit_encoding: 'cp437' },
    FtnKludge: { MSGID: 'us 1' },
  });
  expect(await messages.exchangeWith(FTN).networkIds(database, [1, id])).toEqual(new Map([[id, 'us 1']]));
  expect(await messages.exchangeWith(FTN).newestId(database, 'general')).toBe(reply.header.id);
});

test("mail to other systems waits until it is sent, and a user's mail is out of reach", async () => {
  const base = await openMessages();
  const { database, messages, post, add } = base;
  const { userId } = await add('Ada');
  const local = await post({ areaTag: 'private_mail', toUserId: userId });
  const first = await post({ areaTag: 'private_mail', toAddress: '1:2/3' });
  const second = await post({ areaTag: 'private_mail', toAddress: '1:2/4' });
  await messages.exchangeWith(FTN).recordSent(database, [{ id: second }, { id: local }]);
  expect((await messages.exchangeWith(FTN).waitingMail(database).next()).value.map(({ id }) => id)).toEqual([
    first,
  ]);
  expect(await database.all('SELECT id FROM messages WHERE is_pending ORDER BY id')).toEqual([
    { id: local },
    { id: first },
  ]);
});

test('a board that moves in keeps its ids, uuids and threads', async () => {
  const base = await openMessages();
  const kept = (id) => ({ id, uuid: `uuid-${id}`, storedAt: 1e12, isPending: false });
  const outcomes = await base.toss(
    [
      { kept: kept(7) },
      { kept: kept(9000), replyToId: 7 },
      { kept: kept(8) },
      { kept: kept(9001), areaTag: 'old' },
    ],
    { keepUnknownAreas: true },
  );
  expect(statuses(outcomes)).toEqual(['stored', 'stored', 'refused', 'stored']);
  expect((await all(base))[1]).toMatchObject({ id: 9000, uuid: 'uuid-9000', threadId: 7, storedAt: 1e12 });
  expect(await base.post()).toBe(9002);
});
