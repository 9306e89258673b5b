import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { systemClock } from '../../../core/base/runtime/clock.ts';
import { silentLog } from '../../../core/base/runtime/log.ts';
import { readFtnConfig } from '../../../core/features/ftn/ftn-config.ts';
import { readMessages } from '../../../core/features/ftn/packet/packet.ts';
import { Tosser } from '../../../core/features/ftn/tosser/tosser.ts';
import { selectMessages } from '../../../core/features/messages/rows.ts';
import { loadBoardConfig } from '../../../core/host/board/load-board-config.ts';
import { echo, HUB, packet, US } from '../../features/ftn/tosser-system.ts';
import { writeFiles } from '../../support/scratch.ts';
import { addMessages, movedIn, openData, runImport, WHEN, writeOldBoard } from './old-board.ts';

const idsOf = async (list) => (await list.slice(0, 99)).map(({ id }) => id);
const all = (database) => selectMessages(database, '1 ORDER BY m.id', []);
const mail = (id, System, more) => ({ id, area: 'private_mail', meta: { System }, ...more });

test('messages keep their ids, uuids, threads, text and meta, and are indexed', async () => {
  const seenBy = ['9/9 10', '1/100 200'];
  const meta = {
    System: { state_flags0: '1' },
    FtnKludge: { MSGID: '7.x@21:9/8 abc' },
    FtnProperty: { ftn_seen_by: seenBy, ftn_origin: ' * Origin: Far (21:9/9)' },
  };
  const { viewOf, database, stats } = await movedIn({
    messages: [
      { id: 10, uuid: 'the-uuid', body: 'Modem\r\n\r\n½ ░', meta: { System: { local_from_user_id: '1.0' } } },
      { id: 20, replyTo: 10, subject: 1984, body: Buffer.from('A blob'), meta },
      { id: 35, replyTo: 20, subject: null, meta: { System: { local_from_user_id: '6' } } },
      { id: 36, replyTo: 36 },
    ],
  });
  expect(await all(database)).toMatchObject([
    {
      id: 10,
      uuid: 'the-uuid',
      body: 'Modem\n\n½ ░',
      fromUserId: 1,
      isImported: false,
      writtenAt: Date.parse(WHEN),
    },
    { id: 20, replyToId: 10, subject: '1984', body: 'A blob', meta, isImported: true, fromAddress: '21:9/9' },
    { id: 35, replyToId: 20, threadId: 10, subject: '', fromUserId: undefined },
    { id: 36, replyToId: undefined },
  ]);
  expect(await database.get('SELECT message_id FROM message_words_mark')).toEqual({ message_id: 36 });
  const view = await viewOf(5);
  expect(await idsOf(await view.thread(35))).toEqual([10, 20, 35]);
  expect((await view.get('the-uuid')).id).toBe(10);
  expect(stats.get('message_post_total_count')).toBe(4);
});

test('mail goes to its owner alone, read or unread as it was', async () => {
  const { viewOf, database, report, counts } = await movedIn({
    messages: [
      mail(1, { local_to_user_id: '1' }, { to: 'N/A' }),
      mail(2, { local_to_user_id: '1' }),
      mail(3, { local_to_user_id: '5' }, { to: 'Ada' }),
      mail(4, { local_to_user_id: '9' }),
    ],
    rows: { user_message_area_last_read: [[1, 'private_mail', 1]] },
  });
  expect(await all(database)).toMatchObject([
    { id: 1, to: 'Ada', toUserId: 1, isPending: false },
    { id: 2, toUserId: 1, isPending: true },
    { id: 3, toUserId: 5, isPending: true },
  ]);
  expect(await idsOf((await (await viewOf(1)).open('private_mail')).list)).toEqual([1, 2]);
  expect(counts['private messages']).toBe(3);
  expect(report.leftOut).toMatchObject([{ what: 'private messages', examples: ['4'] }]);
});

test('read pointers hold, and one past the last message hides no new one', async () => {
  const { viewOf, messages } = await movedIn({
    messages: [{ id: 1 }, { id: 2 }],
    rows: {
      user_message_area_last_read: [
        [1, 'general', 1],
        [5, 'general', 7],
      ],
    },
  });
  await messages.post({ areaTag: 'general', from: 'Ada', to: 'All', subject: 'New', body: '' });
  const newTo = async (userId) => idsOf(await (await viewOf(userId)).progress.newIn('general'));
  expect([await newTo(1), await newTo(5)]).toEqual([[2, 3], [3]]);
});

test("a sender's wrong clock does not make arrivals run backwards", async () => {
  const dates = [
    '2020-01-01T00:00Z',
    '1980-01-01T00:00Z',
    '2099-01-01T00:00Z',
    'Invalid date',
    '2021-01-01T00:00Z',
  ];
  const { database, report } = await movedIn({ messages: dates.map((at, index) => ({ id: index + 1, at })) });
  const years = async (time) => (await all(database)).map((each) => new Date(each[time]).getUTCFullYear());
  expect(await years('storedAt')).toEqual([2020, 2020, 2020, 2020, 2021]);
  expect(await years('writtenAt')).toEqual([2020, 1980, 2099, 2020, 2021]);
  expect(report.changed).toMatchObject([{ examples: ['4'] }]);
});

test('what is over a limit or in an unknown area is reported, and the rest goes on', async () => {
  const { database, report } = await movedIn({
    messages: [
      { id: 1, subject: 'x'.repeat(300) },
      { id: 2, body: 'x'.repeat(1_000_001) },
      { id: 3, body: 'x'.repeat(3_000_001) },
      { id: 4, area: 'retired' },
    ],
  });
  expect((await all(database)).map(({ id, subject }) => [id, subject.length])).toEqual([
    [1, 255],
    [4, 8],
  ]);
  expect(report.changed.map(({ examples }) => examples)).toEqual([['1'], ['retired']]);
  expect(report.leftOut.flatMap(({ examples }) => examples).sort()).toEqual(['2', '3']);
});

test('no message is lost between batches, and progress reaches the end', async () => {
  const folder = await writeOldBoard();
  await addMessages(folder, 1203);
  const steps = [];
  await runImport(folder, (...step) => steps.push(step));
  expect(steps.filter(([what]) => what === 'messages').map(([, done]) => done)).toEqual([500, 1000, 1203]);
  expect((await (await (await openData(folder)).viewOf(1)).open('general')).list.length).toBe(1203);
});

async function inNetwork(messages, scanMarks) {
  const link = (tag) => ({ network: 'fsxnet', tag, uplinks: [HUB] });
  const ftn = {
    networks: { fsxnet: { localAddress: US } },
    areas: { general: link('FSX_GEN'), other: link('FSX_BOT') },
  };
  const nodes = { '21:*': { packetPassword: 'SECRET' } };
  const data = await movedIn({
    messages,
    rows: { message_area_last_scan: scanMarks },
    config: { messageNetworks: { ftn }, scannerTossers: { ftn_bso: { nodes } } },
  });
  const config = readFtnConfig(loadBoardConfig(data.folder).value).value;
  const tosser = new Tosser({ ...data, clock: systemClock, log: silentLog, config: () => config });
  const sentSubjects = () =>
    (existsSync(config.paths.outbound) ? readdirSync(config.paths.outbound, { recursive: true }) : [])
      .filter((name) => /\.(pkt|.ut)$/i.test(name))
      .flatMap((name) => [...readMessages(readFileSync(join(config.paths.outbound, name)))])
      .map(({ subject }) => subject)
      .sort();
  return { ...data, tosser, paths: config.paths, sentSubjects };
}

test('exactly what ENiGMA½ had yet to export is exported, however long it has waited', async () => {
  const flagged = (state_flags0, MSGID) => ({ System: { state_flags0 }, FtnKludge: MSGID ? { MSGID } : {} });
  const netmail = { remote_to_user: HUB, external_flavor: 'ftn' };
  const { tosser, sentSubjects, report } = await inNetwork(
    [
      { id: 1, subject: 'below the mark' },
      { id: 3, subject: 'exported', meta: flagged('2', '3.general@21:3/7 1') },
      { id: 4, subject: 'exported, no MSGID', meta: flagged('2') },
      { id: 5, subject: 'imported', meta: flagged('1') },
      { id: 6, subject: 'due' },
      { id: 7, subject: 'due, with a MSGID', meta: { FtnKludge: { MSGID: '7.general@21:3/7 2' } } },
      { id: 8, subject: 'due, never scanned', area: 'other' },
      mail(9, netmail, { subject: 'due netmail' }),
      mail(10, { ...netmail, state_flags0: '2' }),
      mail(11, { ...netmail, state_flags0: '4' }),
      mail(12, { remote_to_user: 'bo@example.com', external_flavor: 'email' }),
    ],
    [['ftn_bso', 'general', 2]],
  );
  expect(await tosser.scan()).toMatchObject({ unroutable: 0 });
  expect(sentSubjects()).toEqual(['due', 'due netmail', 'due, never scanned', 'due, with a MSGID']);
  expect(report.changed).toMatchObject([{ examples: ['12'] }]);
});

test('a scan mark past the last message holds back no new one', async () => {
  const { tosser, messages, sentSubjects } = await inNetwork([{ id: 1 }], [['ftn_bso', 'general', 9]]);
  await messages.post({ areaTag: 'general', from: 'Ada', to: 'All', subject: 'New', body: '' });
  await tosser.scan();
  expect(sentSubjects()).toEqual(['New']);
});

test('a MSGID that ENiGMA½ had seen is a duplicate, and replies find their parent by it', async () => {
  const seen = (id, MSGID, state_flags0 = '1') => ({
    id,
    meta: { System: { state_flags0 }, FtnKludge: { MSGID } },
  });
  const { tosser, paths, database } = await inNetwork(
    [
      seen(1, '21:9/9 twice'),
      seen(2, '21:9/9 twice'),
      seen(3, 'Zürich 1'),
      seen(4, '4.general@21:3/7 1', '2'),
    ],
    [],
  );
  const again = ['21:9/9 twice', 'Z\x81rich 1', '4.general@21:3/7 1'].map((msgId) =>
    echo('Again', { msgId }),
  );
  const reply = echo('Reply', { kludges: ['REPLY: 4.general@21:3/7 1'] });
  writeFiles(paths.secInbound, { '00000001.pkt': packet([...again, reply]) });
  await tosser.toss();
  const stored = await all(database);
  expect(stored.map(({ id }) => id)).toEqual([1, 2, 3, 4, 5]);
  expect(stored[4]).toMatchObject({ subject: 'Reply', replyToId: 4 });
});
