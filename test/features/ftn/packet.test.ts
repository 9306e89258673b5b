import fc from 'fast-check';
import { afterEach, describe, expect, test, vi } from 'vitest';
import { parseAddress } from '../../../core/features/ftn/address.ts';
import { composeEchomail, composeNetmail, withVia } from '../../../core/features/ftn/packet/compose.ts';
import { splitText, withoutRoute } from '../../../core/features/ftn/packet/control-lines.ts';
import { formatDate, parseDate } from '../../../core/features/ftn/packet/date.ts';
import { authorAddress, decodeMessage, netmailAddresses } from '../../../core/features/ftn/packet/decode.ts';
import { readHeader, writeHeader } from '../../../core/features/ftn/packet/header.ts';
import { joinPacket, packMessage, readMessages } from '../../../core/features/ftn/packet/packet.ts';
import { PacketError } from '../../../core/features/ftn/packet/packet-error.ts';
import { formatRoute, nodeKey, parseNodeList } from '../../../core/features/ftn/packet/seen-by.ts';
import { address, packed, raw, word } from '../../fuzz/generators.ts';

const SEEDED = { seed: 1986, numRuns: 300 };
const NOON = Date.parse('2030-06-01T12:00:00Z');
const HEADER = { type: '2+', from: parseAddress('21:1/100'), to: parseAddress('21:3/7.5'), password: 'PW' };
const PACKED = {
  origin: { net: 1, node: 100 },
  destination: { net: 3, node: 7 },
  attributes: 0,
  cost: 0,
  date: '01 Jun 30  12:00:00',
  to: 'All',
  from: 'Ada',
  subject: 'Hi',
  text: 'Hello\r',
};
const LOCAL = {
  address: parseAddress('21:3/7'),
  from: 'Ada',
  to: 'All',
  subject: 'Hi',
  body: 'Hello',
  writtenAt: NOON,
  msgId: '21:3/7 0000abcd',
  encoding: 'cp437',
};

const packetOf = (...messages) => joinPacket(writeHeader(HEADER, NOON), messages.map(packMessage));
const decode = (fields, encoding = 'cp437') => decodeMessage({ ...PACKED, ...fields }, encoding);
const throughPacket = (message) => decodeMessage([...readMessages(packetOf(message))][0], 'cp437');
const echomail = (fields) => composeEchomail({ ...LOCAL, ...fields }, 'GEN', 'My BBS');
const utf8 = (text) => Buffer.from(text).toString('latin1');

afterEach(() => vi.unstubAllEnvs());

describe('the header', () => {
  test('a Type 2+ header has each field where FSC-0039 puts it', () => {
    vi.stubEnv('TZ', 'UTC');
    const bytes = writeHeader(HEADER, NOON);
    const words = (at, count) => Array.from({ length: count }, (_, i) => bytes.readUInt16LE(at + 2 * i));
    expect(words(0, 12)).toEqual([100, 7, 2030, 5, 1, 12, 0, 0, 0, 2, 1, 3]);
    expect(bytes.toString('latin1', 26, 34)).toBe('PW\0\0\0\0\0\0');
    expect(words(34, 4)).toEqual([21, 21, 0, 0x0100]);
    expect(words(44, 5)).toEqual([1, 21, 21, 0, 5]);
  });

  test('every type keeps its addresses and password', () => {
    const header = fc.record({
      type: fc.constantFrom('2', '2+', '2.2'),
      from: address,
      to: address,
      password: raw(8),
    });
    fc.assert(
      fc.property(header, (written) => {
        const needsPlus = written.type === '2' && (written.from.point || written.to.point);
        expect(readHeader(writeHeader(written, NOON))).toEqual({
          ...written,
          type: needsPlus ? '2+' : written.type,
        });
      }),
      SEEDED,
    );
  });

  test("an FSC-0048 point's net is read from auxNet", () => {
    const bytes = writeHeader({ ...HEADER, from: parseAddress('21:4/100.9') }, NOON);
    bytes.writeUInt16LE(0xffff, 20);
    expect(readHeader(bytes).from).toEqual({ zone: 21, net: 4, node: 100, point: 9 });
  });

  test('leftovers in a Type 2 header are not taken for points', () => {
    const bytes = writeHeader(HEADER, NOON).fill(0x35, 38).fill(0x11, 40, 42);
    expect(readHeader(bytes)).toMatchObject({ type: '2', from: { zone: 21, point: 0 }, to: { point: 0 } });
  });
});

describe('packed messages', () => {
  test('any messages come back byte for byte', () => {
    fc.assert(
      fc.property(fc.array(packed, { maxLength: 4 }), (messages) => {
        expect([...readMessages(packetOf(...messages))]).toEqual(messages);
      }),
      SEEDED,
    );
  });

  test('a packet cut anywhere is known to be cut short, or to lack its end after whole messages', () => {
    fc.assert(
      fc.property(fc.array(packed, { maxLength: 2 }), (messages) => {
        const whole = packetOf(...messages);
        const ends = [0, 1, 2].map((count) => packetOf(...messages.slice(0, count)).length - 2);
        for (let length = 0; length < whole.length; length++) {
          const part = whole.subarray(0, length);
          const count = length === whole.length - 1 ? messages.length : ends.indexOf(length);
          if (count < 0) expect(() => [readHeader(part), ...readMessages(part)]).toThrow(/cut short/);
          else {
            const reader = readMessages(part);
            for (const message of messages.slice(0, count)) expect(reader.next().value).toEqual(message);
            expect(reader.next().value).toEqual({ strayBytes: 0, isTerminated: false });
          }
        }
      }),
      { ...SEEDED, numRuns: 20 },
    );
  });

  test('damage gives messages that decode, or a PacketError, and nothing else', () => {
    const whole = packetOf(echomail({}), composeNetmail(LOCAL, HEADER.from));
    const blows = fc.array(fc.tuple(fc.nat(whole.length - 1), fc.nat(255)), { minLength: 1, maxLength: 12 });
    fc.assert(
      fc.property(blows, (changes) => {
        const bytes = Buffer.from(whole);
        for (const [at, value] of changes) bytes[at] = value;
        try {
          readHeader(bytes);
          for (const message of readMessages(bytes)) {
            const decoded = decodeMessage(message, 'utf8');
            authorAddress(decoded);
            expect(netmailAddresses(decoded, 21).to.point).toBeLessThanOrEqual(0xffff);
            expect(decoded.writtenAt).not.toBeNaN();
          }
        } catch (error) {
          if (!(error instanceof PacketError)) throw error;
        }
      }),
      { ...SEEDED, numRuns: 2000 },
    );
  });

  test('a date that is short and not padded does not shift the names', () => {
    const bytes = Buffer.from(
      packetOf(PACKED).toString('latin1').replace(PACKED.date, '1 Jun 30 12:00:00'),
      'latin1',
    );
    expect([...readMessages(bytes)]).toEqual([{ ...PACKED, date: '1 Jun 30 12:00:00' }]);
  });

  test('padding after the end is nothing, and anything else is counted', () => {
    const strayBytes = (tail) =>
      readMessages(Buffer.concat([packetOf(), Buffer.from(tail)])).next().value.strayBytes;
    expect([strayBytes('\0\0\x1a\x1a'), strayBytes('more')]).toEqual([0, 4]);
  });
});

describe('control lines', () => {
  test('only those at the very end are the tear, origin and SEEN-BY lines', () => {
    const quoted = '--- Old\r * Origin: Old (1:2/3)\rSEEN-BY: 9/9\rAREA:NO\rMine';
    const text = `AREA: gen \r\n\x01MSGID: 1:2/3 aa\r${quoted}\r\r--- New\r * Origin: New (1:2/4)\rSEEN-BY: 2/4\r\x01PATH: 2/4\r\x01Z\r\r`;
    expect(splitText(text)).toMatchObject({
      area: 'gen',
      kludges: [
        ['MSGID', '1:2/3 aa'],
        ['Z', ''],
      ],
      body: quoted.replaceAll('\r', '\n'),
      tear: '--- New',
      origin: ' * Origin: New (1:2/4)',
      seenBy: ['2/4'],
      path: ['2/4'],
    });
    expect(withoutRoute(text)).toMatch(/Mine\r\r--- New\r \* Origin: New \(1:2\/4\)\r\x01Z\r$/);
  });

  test('SEEN-BY nets stick, and points and rubbish are passed over', () => {
    const keys = parseNodeList(['7 1/1 2 x 3.5', '100 21:2/20 99999/1']);
    expect(formatRoute(keys, [])).toBe('SEEN-BY: 1/1 2 100 2/20\r');
  });

  test('SEEN-BY is sorted, PATH is not, and each line fits and starts with a net', () => {
    const few = fc.record({ net: fc.constantFrom(1, 5020, 65535), node: word }).map(nodeKey);
    fc.assert(
      fc.property(fc.array(few, { maxLength: 80, size: 'max' }), (keys) => {
        const text = formatRoute(keys, keys);
        const { seenBy, path } = splitText(`AREA:A\rText\r${text}`);
        expect(parseNodeList(seenBy)).toEqual([...new Set(keys)].sort((a, b) => a - b));
        expect(parseNodeList(path)).toEqual(keys);
        for (const line of text.split('\r').slice(0, -1)) expect(line).toMatch(/^(?=.{1,79}$)\S+ \d+\/\d+/);
      }),
      SEEDED,
    );
  });

  test('netmail is addressed by INTL, FMPT and TOPT, and without them by its header', () => {
    const sent = composeNetmail({ ...LOCAL, address: parseAddress('21:3/7.2') }, parseAddress('2:5020/1.9'));
    const { text } = withVia(sent, LOCAL.address, NOON);
    expect(text).toMatch(/^\x01INTL 2:5020\/1 21:3\/7\r\x01FMPT 2\r\x01TOPT 9\r\x01MSGID: /);
    expect(text).toMatch(/\r\x01Via 21:3\/7 @20300601\.120000\.UTC Lightbar [\d.]+\r$/);
    expect(netmailAddresses(throughPacket(sent), 1)).toEqual({
      from: parseAddress('21:3/7.2'),
      to: parseAddress('2:5020/1.9'),
    });
    expect(netmailAddresses(decode({}), 4)).toEqual({
      from: parseAddress('4:1/100'),
      to: parseAddress('4:3/7'),
    });
  });

  test("an echomail's author is in its origin line, or failing that its MSGID", () => {
    const author = (text) => authorAddress(decode({ text: `AREA:A\r\x01MSGID: 77.gen@21:9/9 aa\r${text}` }));
    expect(author(' * Origin: At 1:1/1 (old) (fsx 21:2/5.1@fsxnet)\r')).toEqual(parseAddress('21:2/5.1'));
    expect(author('No origin\r')).toEqual(parseAddress('21:9/9'));
  });
});

describe('dates', () => {
  test.each([
    ['01 Jun 30  12:00:00', '0000', '2030-06-01T12:00:00Z'],
    ['01 Jun 30  12:00:00', '-0330', '2030-06-01T15:30:00Z'],
    ['01 JUN 99  12:00:00', '+1345', '1999-05-31T22:15:00Z'],
    ['Sat  1 Jun 30 12:00', '0100', '2030-06-01T11:00:00Z'],
    ['01 Jun 101  12:00:00', '0000', '2001-06-01T12:00:00Z'],
    ['01 Jun 30  12:00:00', undefined, '2030-06-01T16:00:00Z'],
    ['01 Jun 30  12:00:00', 'EST', '2030-06-01T16:00:00Z'],
  ])('%s at %s', (date, tzutc, expected) => {
    vi.stubEnv('TZ', 'America/New_York');
    expect(parseDate(date, tzutc)).toBe(Date.parse(expected));
  });

  test.each(['', '31 Feb 30  12:00:00', '01 Mai 30  12:00:00', '01 Jun 30  25:00:00'])(
    '"%s" is no date',
    (date) => {
      expect(parseDate(date)).toBeUndefined();
    },
  );

  test.each(['America/St_Johns', 'Asia/Kathmandu', 'Europe/Berlin'])('any time survives in %s', (zone) => {
    vi.stubEnv('TZ', zone);
    fc.assert(
      fc.property(fc.integer({ min: 1e9, max: 3e9 }), (seconds) => {
        const { date, tzutc } = formatDate(seconds * 1000);
        expect([date.length, parseDate(date, tzutc)]).toEqual([19, seconds * 1000]);
      }),
      SEEDED,
    );
  });
});

describe('charsets', () => {
  test.each([
    ['CHRS: CP437 2', '\x8d\x82\xc9\x10', 'ìé╔►'],
    ['CHRS: CP850 2', '\x9b\xb5', 'øÁ'],
    ['CHRS: CP866 2', '\x8d\xa5\xe2', 'Нет'],
    ['CHRS: +7_FIDO 2', '\x8d\xa5\xe2', 'Нет'],
    ['CHRS: IBMPC 2\r\x01CODEPAGE: 866', '\x8d\xa5\xe2', 'Нет'],
    ['CHRS: LATIN-1 2', '\xe9\xf8', 'éø'],
    ['CHARSET: LATIN-9', '\xa4', '€'],
    ['CHRS: UTF-8 2', utf8('э═ō🙂'), 'э═ō🙂'],
    ['CHRS: KLINGON 2', '\x82', 'é'],
    ['CHRS: ASCII 1', '\x82', 'é'],
  ])('%j governs names, subject and body', (kludge, bytes, text) => {
    const decoded = decode({ from: bytes, to: bytes, subject: bytes, text: `\x01${kludge}\r${bytes}\r` });
    expect(decoded).toMatchObject({ from: text, to: text, subject: text, body: text });
  });

  test("with no CHRS the link's encoding holds, and CP437 where that cannot be", () => {
    expect(decode({ text: '\x8d\xa5\xe2' }, 'cp866').body).toBe('Нет');
    expect(decode({ text: utf8('é') }, 'utf8').body).toBe('é');
    expect(decode({ from: 'Ren\x82' }, 'utf8').from).toBe('René');
  });

  test('byte 8D is a soft CR only before a line feed', () => {
    expect(decode({ text: 'one \x8d\ntwo cos\x8d\r\nthree\r' }).body).toBe('one two così\nthree');
  });

  test.each([
    ['cp437', '╔═ “café” ♥', 'CP437 2', '╔═ "café" ♥'],
    ['cp866', 'Привет', 'CP866 2', 'Привет'],
    ['latin1', 'Grüße', 'LATIN-1 2', 'Grüße'],
    ['windows-1251', 'Привет', 'CP1251 2', 'Привет'],
    ['cp437', 'Dvořák', 'UTF-8 4', 'Dvořák'],
    ['cp437', 'Привет 🙂', 'UTF-8 4', 'Привет 🙂'],
  ])('for a %s link, "%s" goes as %s', (encoding, subject, chrs, arrives) => {
    const decoded = throughPacket(echomail({ encoding, subject, body: subject }));
    expect(decoded).toMatchObject({ subject: arrives, body: arrives });
    expect(decoded.parts.kludges).toContainEqual(['CHRS', chrs]);
  });

  test('long fields are cut between characters', () => {
    const message = composeEchomail(
      { ...LOCAL, from: 'я'.repeat(40), to: '🙂'.repeat(20), subject: '語'.repeat(40) },
      'GEN',
      'я'.repeat(90),
    );
    const strictly = (bytes) => new TextDecoder('utf8', { fatal: true }).decode(Buffer.from(bytes, 'latin1'));
    expect([message.from, message.to, message.subject].map(strictly)).toEqual([
      'я'.repeat(17),
      '🙂'.repeat(8),
      '語'.repeat(23),
    ]);
    expect(strictly(splitText(message.text).origin)).toBe(` * Origin: ${'я'.repeat(29)} (21:3/7)`);
  });

  test('what a caller writes arrives as written, in any encoding', () => {
    const line = fc
      .string({ unit: fc.constantFrom(...'ab -*:éìøНэ═ō語🙂'), maxLength: 12 })
      .map((s) => `x${s}x`);
    const encoding = fc.constantFrom('cp437', 'cp850', 'cp866', 'latin1', 'utf8');
    fc.assert(
      fc.property(fc.array(line, { minLength: 1 }), line, encoding, (lines, subject, encoding) => {
        const body = lines.join('\n');
        fc.pre(!body.includes('---'));
        expect(throughPacket(echomail({ body, subject, encoding }))).toMatchObject({
          body,
          subject,
          writtenAt: NOON,
          msgId: LOCAL.msgId,
        });
      }),
      SEEDED,
    );
  });
});

test("a caller's text cannot forge a control line, however the far end treats byte 8D", () => {
  const pieces = [
    '\x01',
    '☺',
    '\0',
    '\r',
    '\n',
    '\r\n',
    'ì',
    'Н',
    'э',
    '\x8d',
    ' ',
    'x',
    '-',
    '---',
    '--- Forged',
  ];
  pieces.push(
    'AREA:',
    'AR',
    'EA:',
    'SEEN-BY: 1/1',
    'SEEN',
    '-BY:',
    ' * Origin: (1:1/1)',
    '* Origin:',
    'MSGID: 1',
  );
  const text = fc.array(fc.constantFrom(...pieces), { maxLength: 14 }).map((parts) => parts.join(''));
  const fields = fc.record({
    body: text,
    from: text,
    to: text,
    subject: text,
    encoding: fc.constantFrom('cp437', 'cp866', 'latin1', 'utf8'),
  });
  const controlLines = ({ text }, softCr) =>
    text
      .replaceAll('\x8d', softCr)
      .split(/[\r\n]/)
      .filter((line) => /\x01|^AREA:|^SEEN-BY:|^---( |$)|^ ?\* Origin:/.test(line) && !line.includes('CHRS'));
  fc.assert(
    fc.property(fields, (written) => {
      const [arrived, ...more] = readMessages(packetOf(echomail(written)));
      expect(more).toEqual([]);
      expect(arrived.from + arrived.to + arrived.subject).not.toMatch(/[\0\x01\r\n]/);
      for (const softCr of ['\x8d', '', '\r']) {
        expect(controlLines(arrived, softCr)).toEqual(controlLines(echomail({}), softCr));
      }
    }),
    { ...SEEDED, numRuns: 3000 },
  );
});
