import fc from 'fast-check';
import { expect, test } from 'vitest';
import { UNRESTRICTED } from '../../../core/base/acs/clearance.ts';
import { User } from '../../../core/engine/users/user.ts';
import { idsIn, idsOf, note, openMessages } from './message-base.ts';

const HOUR = 3_600_000;
const scanOf = async (view) => (await view.progress.scan()).map(({ area, newCount }) => [area.tag, newCount]);
const mailTo = (toUserId, more) => ({ areaTag: 'private_mail', toUserId, ...more });

test('private mail reaches only its addressee, by any way of reading', async () => {
  const { join, post, messages } = await openMessages();
  const sysop = await join('Ada');
  const sender = await join('Bo');
  const namesake = await join('Cy', { real_name: 'Di' });
  const addressee = await join('Ed');
  const root = await post({ to: 'Nobody' });
  const { id, uuid } = (await sender.post(note(mailTo(4, { to: 'Di', body: 'secret', replyToId: root }))))
    .header;
  const { header: remote } = await sender.post(
    note(mailTo(undefined, { to: 'Di', body: 'secret', toAddress: '1:2/3' })),
  );

  const sightings = async (view) => {
    const lists = await Promise.all([
      (await view.open('private_mail')).list,
      view.progress.newIn('private_mail'),
      view.addressedToReader(),
      view.search({ text: 'secret' }),
      view.search({ to: 'Di' }),
      view.search({ from: 'Bo', conferenceTag: 'system_internal' }),
      view.search({ areaTag: 'private_mail' }),
      view.listOf([id, remote.id]),
    ]);
    await view.progress.updateNewCounts();
    return [
      ...lists.map(({ length }) => length),
      (await view.thread(root)).length > 1,
      (await view.thread(id)).length > 0,
      (await view.progress.counts()).find(({ area }) => area.isPrivate).total,
      (await scanOf(view)).some(([tag]) => tag === 'private_mail'),
      (await view.get(uuid)) !== undefined,
      (await view.get(remote.id)) === undefined ? (await view.read(id)) !== undefined : 'the outbox',
      await view.delete(id),
    ].map(Number);
  };
  const operators = [sysop.user, User.anonymous()].map((user) =>
    messages.for({ user, acsSubject: UNRESTRICTED }),
  );
  for (const view of [sysop, sender, namesake, ...operators]) {
    await view.progress.markRead({ ...remote, id });
    await view.progress.markAllRead('private_mail');
    expect(await sightings(view)).toEqual(Array(15).fill(0));
  }
  expect(await sightings(addressee)).toEqual(Array(15).fill(1));
});

test("a removed account's mail goes with it", async () => {
  const { join, post, database, messages } = await openMessages();
  await join('Ada');
  await post(mailTo(1));
  await messages.indexWords();
  await database.run('DELETE FROM users');
  for (const table of ['messages', 'message_bodies', 'message_blocks', "message_words('words')"]) {
    expect(await database.all(`SELECT 1 FROM ${table}`)).toEqual([]);
  }
});

test('a list that is already open shows nothing once its area is closed to the reader', async () => {
  const { join, post, configure } = await openMessages();
  const ada = await join('Ada');
  await post();
  const lists = [(await ada.open('general')).list, await ada.search({ text: 'words' })];
  configure({ messageConferences: { local: { areas: { general: { acs: { read: 'GM[nobody]' } } } } } });
  expect(await Promise.all(lists.map(idsOf))).toEqual([[], []]);
  expect([await ada.get(1), await scanOf(ada), (await ada.search({ text: 'words' })).length]).toEqual([
    undefined,
    [],
    0,
  ]);
});

test('positions, pages and steps agree with a plain array, whatever the gaps between ids', async () => {
  const { join, toss, database } = await openMessages();
  const ada = await join('Ada');
  let lastId = 0;
  const gap = fc.oneof(fc.integer({ min: 1, max: 3 }), fc.constantFrom(4095, 4096, 9000), fc.constant(0));
  const entry = fc.record({ gap, isHere: fc.boolean(), isDeleted: fc.boolean() });
  const property = fc.asyncProperty(
    fc.array(entry, { maxLength: 25, size: 'max' }),
    fc.nat(25),
    async (entries, read) => {
      await database.run('DELETE FROM messages');
      // A gap of 0 stands for the last id of a block.
      const made = entries.map((each) => {
        lastId = each.gap ? lastId + each.gap : (lastId + 1) | 4095;
        return { ...each, id: lastId };
      });
      await toss(
        made.map(({ id, isHere }) => ({
          areaTag: isHere ? 'general' : 'staff',
          kept: { id, uuid: `${id}` },
        })),
      );
      const pointer = made[read]?.id ?? 0;
      await ada.progress.setLastReadId('general', pointer, true);
      const { list: whole, firstNew } = await ada.open('general');
      const fresh = await ada.progress.newIn('general');
      const here = made.filter(({ isHere }) => isHere);
      const picked = await ada.listOf(here.map(({ id }) => id));
      expect([whole.length, firstNew]).toEqual([here.length, here.findIndex(({ id }) => id > pointer)]);

      for (const { id } of made.filter(({ isDeleted }) => isDeleted)) await ada.delete(id);
      const left = here.filter(({ isDeleted }) => !isDeleted).map(({ id }) => id);
      const leftNew = left.filter((id) => id > pointer);
      expect((await scanOf(ada)).find(([tag]) => tag === 'general')?.[1] ?? 0).toBe(leftNew.length);
      await toss([{ kept: { id: ++lastId, uuid: 'late' } }]);
      await idsOf(picked);
      for (const [list, ids] of [
        [whole, left],
        [fresh, leftNew],
        [picked, left],
      ]) {
        for (let start = 0; start <= ids.length + 1; start++) {
          expect((await list.slice(start, 3)).map(({ id }) => id)).toEqual(ids.slice(start, start + 3));
        }
        expect(list.length).toBe(ids.length);
        for (const { id } of here) {
          expect(await list.indexOf(id)).toBe(ids.indexOf(id));
          expect((await list.step(id, 1))?.id).toBe(ids.find((other) => other > id));
          expect((await list.step(id, -1))?.id).toBe(ids.findLast((other) => other < id));
        }
      }
    },
  );
  await fc.assert(property, { seed: 6, numRuns: 25 });
});

test('reading moves a pointer forward only, and marks mail one piece at a time', async () => {
  const { join, post } = await openMessages();
  const ada = await join('Ada', { real_name: 'Ada Quill' });
  for (const each of [{}, { to: 'ADA QUILL' }, { to: 'ada' }, mailTo(1), mailTo(1), mailTo(1)])
    await post(each);
  const counts = () => [
    ada.user.properties.new_private_mail_count,
    ada.user.properties.new_addr_to_msg_count,
  ];
  const news = async (areaTag) =>
    (await (await ada.open(areaTag)).list.slice(0, 9)).map(({ isNew }) => isNew);
  await ada.progress.updateNewCounts();
  expect(counts()).toEqual([3, 2]);
  expect(await idsOf(ada.addressedToReader())).toEqual([2, 3, 4, 5, 6]);

  await ada.read(3, { keepPointer: true });
  await ada.read(2);
  await ada.progress.setLastReadId('general', 1);
  await ada.read(5, { keepPointer: true });
  expect([await news('general'), await news('private_mail')]).toEqual([
    [false, false, true],
    [true, false, true],
  ]);
  expect(counts()).toEqual([2, 1]);
  expect(await idsOf(ada.progress.newIn('private_mail'))).toEqual([4, 6]);

  await ada.progress.markAllRead('private_mail', 5);
  await ada.progress.markAllRead('general');
  expect((await ada.open('private_mail')).firstNew).toBe(2);
  await post();
  expect(await scanOf(ada)).toEqual([
    ['private_mail', 1],
    ['general', 1],
  ]);
});

test('a scan keeps to the chosen areas and the floor, but neither hides mail', async () => {
  const { join, post, clock } = await openMessages();
  const ada = await join('Ada');
  const start = clock.now();
  for (const each of [{}, { areaTag: 'fsx_gen' }, mailTo(1)]) await post(each);
  await clock.advance(2 * HOUR);
  const late = await post({ writtenAt: 0 });
  await post({ areaTag: 'fsx_bot' });

  await ada.user.persistProperties({ newscan_min_timestamp: 'soon', newscan_area_tags: '{' });
  expect(await scanOf(ada)).toHaveLength(4);
  await ada.progress.setFloor(start + HOUR);
  await ada.progress.chooseScanAreas(['general', 'fsx_gen']);
  expect(await scanOf(ada)).toEqual([
    ['private_mail', 1],
    ['general', 1],
  ]);
  expect(await idsOf(ada.progress.newIn('general'))).toEqual([late]);
  expect(await idsIn(ada)).toEqual([1, late]);

  await ada.progress.markAllRead('general');
  await ada.progress.setNewSince(['general'], start);
  expect(await scanOf(ada)).toEqual([
    ['private_mail', 1],
    ['general', 2],
  ]);
});
