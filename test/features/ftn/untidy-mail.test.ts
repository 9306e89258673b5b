import { appendFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { FakeClock } from '../../../core/base/runtime/fake-clock.ts';
import { parseDate } from '../../../core/features/ftn/packet/date.ts';
import { decodeMessage } from '../../../core/features/ftn/packet/decode.ts';
import { readMessages } from '../../../core/features/ftn/packet/packet.ts';
import { METHODS, oldZip, wrapped } from '../../base/zip/old-zip.ts';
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
const DOWNLINK = '21:3/8';
const utf8 = (text) => Buffer.from(text).toString('latin1');
const edited = (bytes, from, to) => Buffer.from(bytes.toString('latin1').replaceAll(from, to), 'latin1');
const decode = (fields, encoding = 'cp437') => decodeMessage(echo('Hi', fields), encoding);

describe('charsets', () => {
  const NO = '\x8d\xa5\xe2';

  test.each([
    ...['cp866', 'CP-866 2', 'CP 866 2', 'IBM866', '866', '+7 FIDO', '+7FIDO 2', '"CP866",2'].map((name) => [
      name,
      NO,
    ]),
    ...['utf8', 'UTF 8', 'Utf_8\t4', 'CP65001'].map((name) => [name, utf8('Нет')]),
    ...['WIN-1251', 'windows-1251 2'].map((name) => [name, '\xcd\xe5\xf2']),
    ...['ISO 8859-5 2', 'iso_8859-5'].map((name) => [name, '\xbd\xd5\xe2']),
    ['KOI8 2', '\xee\xc5\xd4'],
  ])('%j is understood under any of the three names', (name, body) => {
    for (const kludge of ['CHRS: ', 'chrs ', 'CHARSET:', 'CODEPAGE: '])
      expect(decode({ kludges: [kludge + name], body }).body).toBe('Нет');
  });

  test.each([
    [['CHRS: ISO-8859-1 4'], 'cp437', '\xa4\xd0', '¤Ð'],
    [['CHRS: Latin 1 2'], 'cp437', '\xe9', 'é'],
    [['CHRS: IBMPC 2'], 'cp866', NO, 'Нет'],
    [['CHRS: IBM-PC'], 'cp850', '\x9b', 'ø'],
    [['CHRS: IBMPC 2'], 'utf8', '\x82', 'é'],
    [['CHRS: IBMPC 2'], 'latin1', '\x82', 'é'],
    [['CHRS: IBMPC 2', 'CODEPAGE: CP850'], 'cp866', '\x9b', 'ø'],
    [['CHRS: UTF-8 4'], 'cp437', '\xc9\xcd\xcd\xcd \x82', '╔═══ é'],
    [['CHRS: UTF-8 4'], 'cp437', `${utf8('\ufeffdéjà')}\xc3`, 'déjà\ufffd'],
    [['CHRS: ASCII 1'], 'cp437', utf8('déjà'), 'déjà'],
    [[], 'cp437', utf8('Señor Ångström – déjà vu'), 'Señor Ångström – déjà vu'],
    [[], 'cp866', utf8('Нет'), 'Нет'],
    [[], 'cp437', '\xdb\xb2 \xc9\xbb', '█▓ ╔╗'],
  ])('%j from a %s link', (kludges, encoding, body, text) => {
    expect(decode({ kludges, body }, encoding).body).toBe(text);
  });

  test('unlabelled UTF-8 is known though a field is cut, or the origin line is in a code page', () => {
    const end = [' * Origin: Caf\x82 \xdb (21:9/9)'];
    expect(decode({ subject: utf8('Привет').slice(0, -1) }).subject).toBe('Приве');
    expect(decode({ body: utf8('é'), from: 'Ren\x82', end })).toMatchObject({
      body: 'é',
      from: 'René',
      origin: ' * Origin: Café █ (21:9/9)',
    });
  });

  test('a charset that is unknown is reported, if the text needs one', async () => {
    const { tosser, drop } = await openSystem();
    const kludges = ['CHRS: KLINGON 2'];
    drop(packet([echo('One', { kludges, body: '\x82' }), echo('Two', { kludges })]));
    expect((await tosser.toss()).notes).toEqual([
      expect.stringContaining('1 message: unknown charset "KLINGON 2", so read as CP437'),
    ]);
  });
});

describe('SAUCE in a message', () => {
  const record = `${'SAUCE00Title'.padEnd(82)}19940314\x07\0\0\0\x01\x01\x50${'\0'.repeat(9)}${'IBM VGA 850'.padEnd(22, '\0')}`;
  const [untilNul] = record.split('\0');

  test.each([
    ['with its NULs', `\x1a${record}`, 'Artø'],
    ['without its NULs', `\x1a${record.replaceAll('\0', '')}`, 'Artø'],
    ['with comments', `\x1aCOMNT${'By me'.padEnd(64)}${record}`, 'Artø'],
    ['with no end-of-file mark', record, 'Artø'],
    ['as only the mark', '\x1a', 'Art¢'],
    ['as a word', ' SAUCE00 is its mark', 'Art¢ SAUCE00 is its mark'],
  ])('%s', (_, tail, body) => {
    const messages = [...readMessages(packet([echo('One', { body: `Art\x9b${tail}` }), TWO[1]]))];
    expect(subjects(messages)).toEqual(['One', 'Two']);
    expect(decodeMessage(messages[0], 'cp437')).toMatchObject({ body, tear: '--- Test' });
  });

  test('that ends the text at its first NUL', () => {
    const cut = { ...TWO[0], text: `AREA:A\rArt\x1a${untilNul}` };
    const bodies = [...readMessages(packet([cut, cut]))].map((each) => decodeMessage(each, 'cp437').body);
    expect(bodies).toEqual(['Art', 'Art']);
  });
});

describe('dates', () => {
  test.each([
    '01 Jun 2029 12:00:00',
    '01 Jun 29  12:00:00 ',
    '01 Jun 2029 12:00:00\0',
    '01 Jun 2029  12:00:00\0',
    'Fri, 01 Jun 2029 12:00:00 +0000\0',
    '1 Jun 29 12:00\0',
    '1 Jun 29 12:00\0     ',
    '1 Jun 29 12:00\0:00\0\0',
    '1 Jun 29 12:00\0junk\0',
    '1 Jun 29 12:00\0\xff\x07abc',
    '01 Jun 29 12:00\0',
    '01-Jun-29 12:00 PM\0\0',
    '2029-06-01T12:00:00\0',
    'Jun 1 2029 12:00\0',
    'Fri Jun  1 12:00:00 2029\0',
  ])('the field %j is read, and shifts nothing', (field) => {
    const messages = [...readMessages(edited(packet(TWO), '01 Jun 29  12:00:00\0', field))];
    const noon = Date.parse('2029-06-01T12:00Z');
    expect(
      messages.map((each) => ({ ...each, to: each.to.trim(), date: parseDate(each.date, '0000') })),
    ).toEqual(TWO.map((each) => ({ ...each, date: noon })));
  });

  test("a date's own zone counts only without a TZUTC, and a doubtful order is no date", () => {
    const hours = [undefined, '-01:00'].map((tzutc) => parseDate('1 Jun 2029 12:00 +0200', tzutc));
    expect(hours.map((time) => new Date(time).getUTCHours())).toEqual([10, 13]);
    expect(parseDate('01/06/29 12:00')).toBeUndefined();
  });
});

describe('a packet with no end mark', () => {
  test.each(['', '\0', '\x1a\x1a\x1a'])('but %j is tossed, and logged', async (tail) => {
    const { tosser, drop, stored, paths, logged } = await openSystem();
    drop(Buffer.concat([packet(TWO).subarray(0, -2), Buffer.from(tail)]));
    expect(await tosser.toss()).toMatchObject({
      rejected: [],
      notes: [expect.stringContaining('no end mark')],
    });
    expect([subjects(await stored()), namesIn(paths.secInbound)]).toEqual([['One', 'Two'], []]);
    expect(logged.join()).toContain('no end mark');
  });

  test('is tossed at once, and kept for as long as it may grow', async () => {
    const { tosser, drop, stored, paths, clock } = await openSystem({}, { clock: new FakeClock(Date.now()) });
    const [whole, first] = [packet(TWO), packet([TWO[0]]).subarray(0, -2)];
    const growing = drop(first);
    drop(packet([echo('Three')]).subarray(0, -2));
    expect((await tosser.toss()).imported).toBe(2);
    appendFileSync(growing, whole.subarray(first.length));
    clock.jump(3 * MINUTE);
    expect(await tosser.toss()).toMatchObject({ packets: 1, imported: 1, unfinished: [] });
    expect([(await stored()).length, namesIn(paths.secInbound)]).toEqual([3, []]);
  });
});

test('what is sent on fits FTS-0001, and what is stored is whole', async () => {
  const { tosser, drop, stored, collect } = await openSystem({ uplinks: [HUB, DOWNLINK] });
  const long = { from: utf8('я'.repeat(30)), to: 'x'.repeat(50), subject: utf8('語'.repeat(30)) };
  const messages = [echo('One', long), netmail('Two', { ...long, toAddress: DOWNLINK })];
  drop(edited(packet(messages), '01 Jun 29  12:00:00', '01 Jun 2029  12:34:56'));
  expect((await tosser.toss()).notes).toEqual([
    expect.stringContaining('2 messages: a name or the subject is too long'),
  ]);
  const cut = { from: utf8('я'.repeat(17)), to: 'x'.repeat(35), subject: utf8('語'.repeat(23)) };
  const packed = { ...cut, date: '01 Jun 29  12:34:56' };
  expect(await collect(DOWNLINK)).toMatchObject([{ packed }, { packed }]);
  expect(await stored()).toMatchObject([{ from: 'я'.repeat(30), subject: '語'.repeat(30) }]);
});

describe('bundles', () => {
  test('may be in old methods, with bytes before and after, under any name', async () => {
    const { tosser, drop, stored } = await openSystem();
    const names = Object.keys(METHODS);
    for (const [index, name] of names.entries()) {
      const zip = oldZip('A.PKT', packet([echo(name)]), METHODS[name]);
      drop(index % 3 === 0 ? zip : wrapped(zip), `${index}.${index % 2 ? 'mo0' : 'exe'}`);
    }
    expect((await tosser.toss()).rejected).toEqual([]);
    expect(subjects(await stored()).sort()).toEqual(names.sort());
  });

  test('that cannot be read in full are kept, with the reason', async () => {
    const { tosser, drop } = await openSystem();
    drop(oldZip('A.PKT', packet(TWO), { method: 14 }), 'a.mo0');
    drop(Buffer.concat(await Promise.all(TWO.map((each) => bundle({ 'a.pkt': packet([each]) })))), 'b.mo0');
    await tosser.toss();
    expect((await tosser.status()).rejected.map(({ reason }) => reason)).toEqual([
      'it cannot be unpacked: it is packed with LZMA, which is not supported',
      'it holds two ZIP archives, one after the other',
    ]);
  });
});
