import { expect, test, vi } from 'vitest';
import { UNRESTRICTED } from '../../../core/base/acs/clearance.ts';
import { silentLog } from '../../../core/base/runtime/log.ts';
import { FTN } from '../../../core/features/ftn/network.ts';
import { describeAddressee } from '../../../core/features/messages/addressing.ts';
import { readableAreas, readableConferences } from '../../../core/features/messages/conferences.ts';
import { scratchFolder } from '../../support/scratch.ts';
import { idsIn, idsOf, note, openMessages } from './message-base.ts';

const tags = (places) => places.map(({ tag }) => tag);

test('areas come sorted, with the built-in ones, and only through a conference that lets the reader in', async () => {
  const { configure, join } = await openMessages();
  const [sysop, bo] = [await join('Ada'), await join('Bo')];
  const { messageConferences } = configure({
    messageConferences: {
      a: { sort: 10, acs: { read: 'GM[sysops]' }, areas: { inner: {} } },
      b: {
        sort: 9,
        acs: { write: 'GM[sysops]' },
        areas: { y: { name: 'Beta' }, z: { name: 'alpha' }, hidden: { hideFromBrowse: true } },
      },
      c: { sort: 11, areas: { inner: {} } },
    },
  });
  expect(tags(bo.areas())).toEqual(['z', 'y', 'hidden', 'private_mail', 'local_bulletin']);
  expect(tags(readableConferences(messageConferences, UNRESTRICTED))).toEqual(['b', 'a', 'c']);
  expect(tags(readableAreas(messageConferences, 'b', UNRESTRICTED))).toEqual(['z', 'y']);
  expect([sysop.canRead('inner'), bo.canRead('inner'), bo.canRead('constructor')]).toEqual([
    true,
    false,
    false,
  ]);
  expect([sysop.canWrite('y'), bo.canWrite('y')]).toEqual([true, false]);
});

test("a caller's post bears their name and signature, and no control character", async () => {
  const { join, configure } = await openMessages();
  const ada = await join('Ada', { real_name: 'Ada Quill', auto_signature: 'AQ' });
  const body = 'One\r\n\x01MSGID: forged\r\x1b[1mTwo\x07';
  const { header } = await ada.post(
    note({ body, subject: ' Hi\r\nthere\x1b ', toUserId: 1, toAddress: '1:2/3' }),
  );
  expect(await ada.get(header.uuid)).toMatchObject({
    from: 'Ada',
    fromUserId: 1,
    toUserId: undefined,
    toAddress: undefined,
    subject: 'Hi there',
    body: 'One\nMSGID: forged\n\x1b[1mTwo\n-- \nAQ',
    isImported: false,
  });
  expect(header.uuid).toMatch(/^[\da-f]{8}-[\da-f]{4}-7[\da-f]{3}-[89ab][\da-f]{3}-[\da-f]{12}$/);

  configure({
    messageConferences: { net: { areas: { formal: { realNames: true, autoSignatures: false } } } },
  });
  const { id } = await ada.post(note({ areaTag: 'formal' }));
  expect(await ada.get(id)).toMatchObject({ from: 'Ada Quill', body: 'Some words.' });
});

test.each([
  [{ areaTag: 'generl' }, 'There is no message area "generl". Did you mean "general"?'],
  [{ areaTag: 'staff' }, 'You may not post in staff'],
  [{ areaTag: 'private_mail', to: 'Ada' }, 'Private mail needs a user or a network address'],
  [{ areaTag: 'private_mail', toUserId: 99 }, 'The addressee has no account here'],
  [{ subject: 'x'.repeat(256) }, 'The subject is over 255 characters'],
  [{ to: undefined }, "The addressee's name must be text"],
  [{ body: 'x'.repeat(1_000_001) }, 'The message is over 1,000,000 characters'],
  [{ meta: { System: { big: 'x'.repeat(250_000) } } }, 'The meta data is over'],
])('refusal %#: the cause is named and the draft stays', async (change, cause) => {
  const { join, stats } = await openMessages();
  await join('Ada');
  const bo = await join('Bo');
  const draftId = await bo.drafts.save(note());
  await expect(bo.post(note({ ...change, draftId }))).rejects.toThrow(cause);
  expect(await bo.drafts.list()).toHaveLength(1);
  expect(stats.getNumber('message_post_total_count')).toBe(0);
});

test('posts and mail are counted, and a listener that fails costs nothing', async () => {
  const log = { ...silentLog, error: vi.fn() };
  const { join, stats, messages, post } = await openMessages({ log });
  const ada = await join('Ada');
  const [changes, heard] = [[], []];
  stats.onUserStat(({ name, value }) => void changes.push([name, value]));
  messages.onStored(() => {
    throw new Error('broken');
  });
  const stop = messages.onStored((headers) => void heard.push(...headers.map(({ id }) => id)));
  await ada.post(note());
  await ada.post(note({ areaTag: 'private_mail', toUserId: 1 }));
  stop();
  await post();
  await ada.delete(1);

  expect(heard).toEqual([1, 2]);
  expect(log.error).toHaveBeenCalledTimes(3);
  expect(changes).toEqual([
    ['post_count', 1],
    ['mail_sent_count', 1],
  ]);
  expect([stats.get('message_post_total_count'), stats.get('message_post_today')]).toEqual([1, 2]);
  const actions = await stats.actionsOfSessions(['call of Ada']);
  expect(actions.get('call of Ada')).toEqual(new Set(['post_msg', 'send_mail']));
});

test('a once key stores one message, between two connections and after it is deleted', async () => {
  const folder = scratchFolder();
  const [one, other] = [await openMessages({ folder }), await openMessages({ folder })];
  const ada = await one.join('Ada');
  const outcomes = await Promise.all(
    [one, other, one, other].map(({ messages }) => messages.post(note({ onceKey: 'k' }))),
  );
  expect(outcomes.map(({ id }) => id)).toEqual([1, 1, 1, 1]);
  expect(outcomes.filter(({ header }) => header)).toHaveLength(1);
  await ada.delete(1);
  await other.post({ onceKey: 'k' });
  expect(await idsIn(ada)).toEqual([]);

  await expect(one.post({ onceKey: 'j', areaTag: 'none' })).rejects.toThrow();
  expect(await one.post({ onceKey: 'j' })).toBe(2);
});

test('a thread holds together without its first message', async () => {
  const { join, post } = await openMessages();
  const [ada, bo] = [await join('Ada'), await join('Bo')];
  const root = await post();
  const hidden = await post({ areaTag: 'staff', replyToId: root });
  const reply = await bo.post(note({ replyToId: root }));
  const last = await bo.post(note({ replyToId: reply.id }));
  expect((await bo.post(note({ replyToId: hidden }))).replyToId).toBeUndefined();
  expect(await idsOf(bo.thread(last.id))).toEqual([root, reply.id, last.id]);
  await expect(bo.delete(reply.id)).rejects.toThrow('You may not delete that message');
  expect(await ada.delete(root)).toBe(true);
  expect(await idsOf(ada.thread(last.id))).toEqual([hidden, reply.id, last.id]);
});

test('drafts belong to one user, and posting one removes it', async () => {
  const { join, clock } = await openMessages();
  const [ada, bo] = [await join('Ada'), await join('Bo')];
  const written = { areaTag: 'private_mail', to: 'Bo', toUserId: 2, subject: 'Hi', body: 'So far' };
  const draftId = await ada.drafts.save({ ...written, body: 'So' });
  expect(await ada.drafts.save({ ...written, draftId })).toBe(draftId);
  await bo.drafts.discard(draftId);
  await bo.post(note({ draftId }));
  expect(await bo.drafts.save(note({ draftId }))).not.toBe(draftId);
  const drafts = await ada.drafts.list();
  expect(drafts).toEqual([{ ...written, draftId, savedAt: clock.now() }]);
  await ada.post(drafts[0]);
  expect(await ada.drafts.list()).toEqual([]);

  for (let count = 1; count <= 22; count++) await ada.drafts.save(note({ subject: `${count}` }));
  const subjects = (await ada.drafts.list()).map(({ subject }) => subject);
  expect([subjects.length, subjects[0], subjects.at(-1)]).toEqual([20, '22', '3']);
});

test.each([
  ['Jo Bloggs @ 1:2/3', { to: 'Jo Bloggs', toAddress: '1:2/3' }],
  ['Jo@21:1/100.5@fsxnet', { to: 'Jo', toAddress: '21:1/100.5@fsxnet' }],
  [' Jo <1:2/3.4> ', { to: 'Jo', toAddress: '1:2/3.4' }],
  ['1:2/3@fidonet', { to: 'Sysop', toAddress: '1:2/3@fidonet' }],
  ['Jo 1:2/3', undefined],
  ['Jo @ 1:2/70000', undefined],
  ['Jo @ 0:2/3', undefined],
  ['jo@example.com', undefined],
])('the addressee %j', (text, expected) => {
  expect(FTN.addresses.parse(text)).toEqual(expected);
});

test("a reply to network mail goes back there, also when a user has the sender's name", async () => {
  const {
    join,
    toss,
    users,
    messages: { addressing },
  } = await openMessages();
  await join('Ada', { real_name: 'Ada Quill' });
  expect(await addressing.find('ada quill', users)).toEqual({ to: 'Ada', toUserId: 1 });
  expect(await addressing.find('Nobody', users)).toBeUndefined();
  const [{ header }] = await toss([{ from: 'Ada', fromAddress: '1:2/3' }]);
  expect(
    await addressing.find(describeAddressee(addressing.replyAddressee({ ...header, meta: {} })), users),
  ).toEqual({
    to: 'Ada',
    toAddress: '1:2/3',
  });
});
