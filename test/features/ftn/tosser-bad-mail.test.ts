import {
  appendFileSync,
  readdirSync,
  readFileSync,
  renameSync,
  rmSync,
  truncateSync,
  utimesSync,
} from 'node:fs';
import { join } from 'node:path';
import { expect, test, vi } from 'vitest';
import { FakeClock } from '../../../core/base/runtime/fake-clock.ts';
import { writeFiles } from '../../support/scratch.ts';
import {
  bundle,
  echo,
  HUB,
  MINUTE,
  namesIn,
  netmail,
  openSystem,
  packet,
  subjects,
} from './tosser-system.ts';

const TWO = [echo('One'), echo('Two')];
const damaged = packet(TWO);
damaged[packet([TWO[0]]).length - 2] = 9;

test.each([
  ['cut short after message 1', () => packet(TWO).subarray(0, -20)],
  ['cut short after message 2', () => packet([...TWO, TWO[0]]).subarray(0, packet(TWO).length - 1)],
  ['cut short after message 699', () => packet(Array(700).fill(TWO[0])).subarray(0, -20)],
  ['cut short: 0 bytes', () => Buffer.alloc(0)],
  ['damaged: no message starts at byte', () => damaged],
  ['not a Type 2 packet', () => Buffer.from('Just some text. '.repeat(9))],
  ['it has the wrong password', () => packet(TWO, { password: 'GUESSED' })],
  ['it has no password', () => packet(TWO, { password: '' })],
  ['from 1:2/3, an unknown link', () => packet(TWO, { from: '1:2/3' })],
  ['for 21:3/9, which is not a localAddress', () => packet(TWO, { to: '21:3/9' })],
  ['packed with RAR, and only ZIP', () => Buffer.from(`Rar!\x1a\x07\0${'x'.repeat(99)}`)],
  ['ZIP archive that is cut short', async () => (await bundle({ 'a.pkt': packet(TWO) })).subarray(0, -30)],
  ['"a.pkt": it has the wrong password', () => bundle({ 'a.pkt': packet(TWO, { password: 'GUESSED' }) })],
  ['unpacks to more than 32 MiB', () => bundle({ 'a.pkt': Buffer.alloc(33 << 20) })],
])('a file is rejected whole: %s', async (reason, make) => {
  const { tosser, drop, stored, paths, logged, clock } = await openSystem();
  const bytes = await make();
  const source = drop(bytes);
  drop(packet([echo('Good')]));
  const report = await tosser.toss();

  const path = join(paths.reject, '00000001.pkt');
  expect(report.rejected).toEqual([
    { path, source, reason: expect.stringContaining(reason), at: clock.now() },
  ]);
  expect((await tosser.status()).rejected).toEqual(report.rejected);
  expect(readFileSync(path)).toEqual(bytes);
  expect([subjects(await stored()), namesIn(paths.secInbound)]).toEqual([['Good'], []]);
  expect(logged.join()).toContain(JSON.stringify(reason).slice(1, -1));
  expect(logged.join()).not.toMatch(/SECRET|GUESSED/);
});

test('a file over the limit is rejected unread, and so is a packet of too many messages', async () => {
  const { tosser, drop } = await openSystem();
  truncateSync(drop(packet(TWO)), 33 << 20);
  drop(packet(Array(50_001).fill({ ...echo('Tiny'), text: 'AREA:X' })));
  expect((await tosser.toss()).rejected.map(({ reason }) => reason)).toEqual([
    'it is larger than 32 MiB',
    'it holds more than 50,000 messages',
  ]);
});

test('the insecure inbound takes netmail, but echomail only with a packet password', async () => {
  const nodes = { [HUB]: {}, '21:3/8': { packetPassword: 'SECRET' } };
  const { tosser, drop, stored, paths } = await openSystem({ nodes, uplinks: [HUB, '21:3/8'] });
  drop(packet([netmail('Sunk'), echo('Unproven')]), undefined, paths.inbound);
  drop(packet([netmail('Note')]), undefined, paths.inbound);
  drop(packet([echo('Proven')], { from: '21:3/8' }), undefined, paths.inbound);
  expect((await tosser.toss()).rejected).toMatchObject([
    { reason: expect.stringContaining('insecure inbound') },
  ]);
  expect([subjects(await stored()), subjects(await stored('private_mail'))]).toEqual([['Proven'], ['Note']]);
});

test('a rejected file replaces nothing, and one that is taken away leaves the status', async () => {
  const { tosser, drop, paths } = await openSystem();
  writeFiles(paths.reject, { 'a.pkt': 'from before' });
  for (let round = 0; round < 2; round++) {
    drop(packet(TWO, { password: 'X' }), 'a.pkt');
    await tosser.toss();
  }
  expect(namesIn(paths.reject)).toEqual(['a-2.pkt', 'a-3.pkt', 'a.pkt']);
  rmSync(join(paths.reject, 'a-2.pkt'));
  expect((await tosser.status()).rejected).toMatchObject([
    { path: join(paths.reject, 'a.pkt'), reason: 'no reason was recorded' },
    { path: join(paths.reject, 'a-3.pkt'), reason: expect.stringContaining('wrong password') },
  ]);
});

test('a file that is still arriving is left alone until it has been quiet for two minutes', async () => {
  const { tosser, drop, stored, clock } = await openSystem({}, { clock: new FakeClock(Date.now()) });
  const whole = packet(TWO);
  const [growing, abandoned, old] = [1, 2, 3].map(() => drop(whole.subarray(0, 200)));
  utimesSync(old, 1e9, 1e9);
  utimesSync(abandoned, 4e9, 4e9);
  expect(await tosser.toss()).toMatchObject({
    unfinished: [growing, abandoned],
    rejected: [{ source: old }],
  });
  expect((await tosser.status()).inbound).toMatchObject([{ path: growing }, { path: abandoned }]);

  appendFileSync(growing, whole.subarray(200));
  clock.jump(3 * MINUTE);
  expect(await tosser.toss()).toMatchObject({ unfinished: [], rejected: [{ source: abandoned }] });
  expect(subjects(await stored())).toEqual(['One', 'Two']);
});

test('odd messages sink nothing, and those set aside toss once the config is mended', async () => {
  const { tosser, drop, stored, paths, clock, configure } = await openSystem();
  drop(
    packet([
      echo('First'),
      echo('Unknown', { area: 'NEW_ECHO' }),
      echo('Undated', { date: 'yesterday' }),
      echo('Huge', { body: 'x'.repeat(1_000_001) }),
      echo('Escape', { area: '\x1b[2J\x9b' }),
      echo('Long name', { from: 'n'.repeat(300) }),
      echo('No origin', { end: [] }),
      echo('Long MSGID', { msgId: 'i'.repeat(5000) }),
    ]),
  );
  const { notes, rejected } = await tosser.toss();
  const kept = await stored();
  expect(subjects(kept)).toEqual(['First', 'Undated', 'No origin', 'Long MSGID']);
  expect(kept[1].writtenAt).toBe(clock.now());
  expect(notes).toEqual([expect.stringMatching(/1 message: unreadable date.*1 message: no origin line/)]);
  expect(rejected).toHaveLength(1);
  expect(rejected[0].reason).toMatch(
    /unknown echo "NEW_ECHO".*larger than 1,000,000 bytes.*"\[2J".*name is over/,
  );

  configure({ areas: { other: { tag: 'NEW_ECHO', uplinks: [HUB] } } });
  renameSync(rejected[0].path, join(paths.secInbound, 'again.pkt'));
  await tosser.toss();
  expect(subjects(await stored('other'))).toEqual(['Unknown']);
});

test('bytes after the end of a packet are kept, and its messages imported', async () => {
  const { tosser, drop } = await openSystem();
  const bytes = Buffer.concat([packet(TWO), packet([echo('Glued on')])]);
  drop(bytes);
  const { imported, rejected } = await tosser.toss();
  expect([imported, readFileSync(rejected[0].path)]).toEqual([2, bytes]);
});

test('a bad file in a bundle is kept under a harmless name, and the good ones are imported', async () => {
  const { tosser, drop, stored, paths, folder } = await openSystem();
  const bad = (subject) => packet([echo(subject)], { password: 'X' });
  const archive = await bundle({
    'UP/UP/a.pkt': bad('A'),
    'Rtmp/b.pkt': bad('B'),
    'UPBUPB.c\x1b.pkt': bad('C'),
    'd/UP': bad('D'),
    'UP/good.pkt': packet([echo('Good')]),
  });
  // The library refuses to write such names.
  const spellings = {
    'UP/UP/a': '../../a',
    'Rtmp/b': '/tmp/b',
    UPBUPB: '..\\..\\',
    'd/UP': 'd/..',
    'UP/g': '../g',
  };
  const text = Object.entries(spellings).reduce(
    (all, pair) => all.replaceAll(...pair),
    archive.toString('latin1'),
  );
  drop(Buffer.from(text, 'latin1'), '00000001.mo0');
  await tosser.toss();
  expect(subjects(await stored())).toEqual(['Good']);
  const files = readdirSync(folder, { recursive: true }).filter((name) => !/^(db|config)/.test(name));
  expect(files.sort()).toEqual([
    'mail',
    'mail/ftn_secin',
    'mail/reject',
    ...['_.', '_c_.pkt', 'a.pkt', 'b.pkt'].map((name) => `mail/reject/${name}`),
  ]);
  expect(readFileSync(join(paths.reject, 'a.pkt'))).toEqual(bad('A'));
});

test('when the database fails, nothing of the packet is stored and its file stays', async () => {
  const { tosser, drop, stored, database, paths } = await openSystem();
  await database.exec(`CREATE TRIGGER full BEFORE INSERT ON messages WHEN new.subject = '600'
    BEGIN SELECT RAISE(ABORT, 'disk is full'); END`);
  drop(packet([echo('Neighbour')]));
  drop(packet(Array.from({ length: 601 }, (_, n) => echo(String(n)))));
  expect((await tosser.toss()).failures).toEqual([expect.stringContaining('disk is full')]);
  expect([subjects(await stored()), namesIn(paths.secInbound)]).toEqual([['Neighbour'], ['00000002.pkt']]);
  await database.exec('DROP TRIGGER full');
  expect(await tosser.toss()).toMatchObject({ imported: 601, duplicates: 0 });
});

test('a file stays until what it held is known to be on the disk', async () => {
  const { tosser, drop, database, paths } = await openSystem();
  drop(packet(TWO));
  vi.spyOn(database, 'flush').mockRejectedValueOnce(new Error('I/O error'));
  await expect(tosser.toss()).rejects.toThrow('I/O error');
  expect(namesIn(paths.secInbound)).toHaveLength(1);
  expect([(await tosser.toss()).duplicates, namesIn(paths.secInbound)]).toEqual([2, []]);
});

test('when the reject folder cannot be written, the file stays in the inbound', async () => {
  const { tosser, drop, paths, folder } = await openSystem();
  writeFiles(folder, { 'mail/reject': 'a file in the way' });
  drop(packet([echo('Lost?', { area: 'NEW_ECHO' })]));
  drop(packet(TWO, { password: 'X' }));
  expect((await tosser.toss()).failures).toHaveLength(2);
  expect(namesIn(paths.secInbound)).toHaveLength(2);
});

test('an aborted toss stops between packets, and the next one finishes', async () => {
  const { tosser, drop, stored, messages } = await openSystem();
  const large = (name) => packet(Array.from({ length: 500 }, (_, n) => echo(`${name}${n}`)));
  drop(await bundle({ 'a.pkt': large('A'), 'b.pkt': large('B'), 'c.pkt': large('C') }));
  const controller = new AbortController();
  messages.onStored(() => controller.abort(new Error('Stopping')));
  await expect(tosser.toss(controller.signal)).rejects.toThrow('Stopping');
  expect(await stored()).toHaveLength(500);
  expect(await tosser.toss()).toMatchObject({ imported: 1000, duplicates: 500 });
});
