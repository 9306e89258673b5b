import fc from 'fast-check';
import { expect, test } from 'vitest';
import { messagesSchema } from '../../../core/features/messages/schema.ts';
import { scratchFolder } from '../../support/scratch.ts';
import { idsOf, openMessages } from './message-base.ts';

async function openSamples() {
  const { join, toss } = await openMessages();
  await toss([
    { from: 'Bo Diddle', subject: 'Modem speeds', body: 'My old modem sings at night.' },
    { to: 'Bo', body: 'A night owl OR a \x1b[1;37mCa\x1b[0mfé\x1b[5Cowner? |07Decide.' },
    { areaTag: 'fsx_gen', from: 'Émile', body: 'The owl at night: привет. \ue000a1 \ue000fbo' },
  ]);
  return join('Ada');
}

test.each([
  [{ text: 'NIGHT' }, [1, 2, 3]],
  [{ text: 'speeds sings' }, [1]],
  [{ text: 'owl night' }, [2, 3]],
  [{ text: '"night owl"' }, [2]],
  [{ text: '"night owl' }, [2, 3]],
  [{ text: 'owl OR modem' }, []],
  [{ text: 'night -modem*' }, [1]],
  [{ text: 'cafe owner decide' }, [2]],
  [{ text: 'ПРИВЕТ' }, [3]],
  [{ text: 'night\0owl' }, [2]],
  [{ text: 'night', areaTag: 'general', conferenceTag: '' }, [1, 2]],
  [{ text: 'night', conferenceTag: 'net' }, [3]],
  [{ text: 'night', conferenceTag: 'net', areaTag: 'general' }, []],
  [{ from: 'bo' }, [1]],
  [{ from: 'emile', to: ' ' }, [3]],
  [{ to: 'BO', text: 'night' }, [2]],
  [{ text: 'diddle' }, []],
  [{ text: '\ue000fbo', areaTag: 'general' }, []],
  [{ text: '***', from: 'bo' }, []],
  [{}, []],
])('the search %j', async (search, expected) => {
  expect(await idsOf((await openSamples()).search(search))).toEqual(expected);
});

test('a phrase is found just where its words stand together, be they short or long', async () => {
  const { join, toss } = await openMessages();
  const ada = await join('Ada');
  const plain = (text) =>
    text
      .normalize('NFD')
      .replace(/\p{M}/gu, '')
      .toLowerCase()
      .match(/\p{L}+/gu) ?? [];
  const word = fc.constantFrom('to', 'TO', 'be', 'cafes', 'Cafe\u0301s', 'cafés', 'question', 'whether');
  const spaced = fc.tuple(word, fc.constantFrom(' ', ', ', '\n')).map((pair) => pair.join(''));
  const text = (minLength, maxLength) =>
    fc.array(spaced, { minLength, maxLength }).map((all) => all.join(''));
  const written = fc.sample(fc.record({ subject: text(0, 3), body: text(0, 9) }), { seed: 6, numRuns: 150 });
  await toss(written);
  const property = fc.asyncProperty(text(2, 4), async (phrase) => {
    const holds = (each) => ` ${plain(each).join(' ')} `.includes(` ${plain(phrase).join(' ')} `);
    const expected = written.flatMap(({ subject, body }, at) =>
      holds(subject) || holds(body) ? at + 1 : [],
    );
    expect(await idsOf(ada.search({ text: `"${phrase}"` }))).toEqual(expected);
  });
  await fc.assert(property, { seed: 6, numRuns: 80 });
});

test('an index from before pairs of words is made anew', async () => {
  const folder = scratchFolder();
  const old = await openMessages({ folder });
  await old.post({ body: 'To be or not to be' });
  await old.database.exec(`
    INSERT INTO message_words (rowid, body) VALUES (1, 'To be or not to be');
    UPDATE message_words_mark SET message_id = 1`);
  await old.database.exec(messagesSchema.migrations[1]);
  const ada = await (await openMessages({ folder })).join('Ada');
  expect(await idsOf(ada.search({ text: '"not to be"' }))).toEqual([1]);
});

test('any text is a safe search', async () => {
  const ada = await openSamples();
  const syntax = fc.constantFrom(
    ...'"\'*^:(){}+-,\\% \0\ud800\u0301',
    'NEAR',
    'NOT',
    'AND',
    'labels:',
    'owl',
  );
  const text = fc.oneof(fc.string({ unit: 'binary' }), fc.string({ unit: syntax }));
  const property = fc.asyncProperty(text, text, async (typed, from) => {
    expect((await ada.search({ text: typed })).length).toBeLessThanOrEqual(3);
    expect((await ada.search({ text: typed, from, to: from })).length).toBeLessThanOrEqual(3);
  });
  await fc.assert(property, { seed: 6, numRuns: 200 });
  expect(await idsOf(ada.search({ text: 'owl '.repeat(1e6) }))).toEqual([2, 3]);
});

test('the newest matches are found behind thousands that the reader may not see', async () => {
  const areas = Object.fromEntries(Array.from({ length: 12 }, (_, index) => [`area${index}`, {}]));
  const messageConferences = { all: { areas: { ...areas, staff: { acs: { read: 'GM[sysops]' } } } } };
  const { join, toss } = await openMessages({ config: { messageConferences } });
  const [ada, bo] = [await join('Ada'), await join('Bo')];
  const areaOf = (id) => (id % 100 === 0 ? `area${(id / 100) % 12}` : 'staff');
  await toss(Array.from({ length: 8500 }, (_, index) => ({ areaTag: areaOf(index + 1) })));

  const few = await bo.search({ text: 'words' });
  expect([await idsOf(few), few.isCut]).toEqual([
    Array.from({ length: 85 }, (_, index) => 100 * index + 100),
    false,
  ]);
  const many = await ada.search({ text: 'words' });
  expect([many.length, many.isCut, (await many.slice(0, 1))[0].id]).toEqual([500, true, 8001]);
});

test('a running board indexes by itself, past long messages and those deleted meanwhile', async () => {
  const { join, post, messages, database, clock } = await openMessages();
  const ada = await join('Ada');
  const indexed = async () =>
    (await database.all("SELECT rowid AS id FROM message_words('words')")).map(({ id }) => id);
  await post();
  const keeper = messages.keepIndexed();
  await expect.poll(indexed).toEqual([1]);
  for (const body of ['words '.repeat(50_000), 'words', 'words']) await post({ body });
  await ada.delete(3);
  await clock.advance(3000);
  await expect.poll(indexed).toEqual([1, 2, 4]);
  await post();
  await keeper.stop();
  expect(clock.pendingTimers).toBe(0);
  expect(await idsOf(ada.search({ text: 'words' }))).toEqual([1, 2, 4, 5]);
});
