// Inputs that the fuzzer and the parsers' own property tests both draw on.
import fc from 'fast-check';
import { ACS_CODES } from '../../core/base/acs/codes.ts';
import { DO, DONT, escapeData, IAC, SB, SE, WILL, WONT } from '../../core/engine/servers/telnet-stream.ts';

export const telnetByte = fc.oneof(fc.constantFrom(IAC, SB, SE, WILL, DONT, 0), fc.nat(255));
export const telnetVerb = fc.constantFrom(WILL, WONT, DO, DONT);
const doubled = (bytes) => bytes.flatMap((value) => (value === IAC ? [IAC, IAC] : value));
export const telnetItem = fc.oneof(
  fc.array(telnetByte).map((data) => ({ wire: [...escapeData(Buffer.from(data))], data })),
  fc.tuple(telnetVerb, telnetByte).map((command) => ({ wire: [IAC, ...command], command })),
  fc.integer({ min: 241, max: 249 }).map((command) => ({ wire: [IAC, command] })),
  fc
    .array(telnetByte, { minLength: 1 })
    .map((body) => ({ wire: [IAC, SB, ...doubled(body), IAC, SE], command: [SB, ...body] })),
);

export const keyGarbage = fc.string({
  unit: fc.constantFrom(...'\x1b\x1b\x1b[[O]P_\\M;1$~AaR \r\n\0\x07\x7fé😀'),
});

export const ansiBit = fc.constantFrom(...'\x1b[]1;?m \\\x07P\né\x9b');

export const artBit = fc.constantFrom(
  '\x1b[',
  ...'5;HJmC\n',
  '%TL1',
  '%BN(',
  'SAUCE00',
  '\x1a',
  'x'.repeat(50),
);

export const formatBit = fc.constantFrom(...'|{}', '04', 'BN', 'CF', ...'a:!.9', '\x1b[', ...'m\x9b日\u0301');

export const acsPiece = fc.constantFrom(
  ...'!&|()[], 7a\0é',
  ...Object.keys(ACS_CODES),
  'ZZ',
  'TW1',
  '__proto__',
);

const SCHEDULE_WORDS = `every every at on the of in after before except also and , - between starting first last other twice
  per times 0 1 2 5 31st 60 2031 4:00 pm mon fri feb day days week month minutes hour instance finish * */5 L 5#2 @ ( constructor`;
export const scheduleWord = fc.constantFrom(...SCHEDULE_WORDS.split(/\s+/));

export const word = fc.integer({ min: 0, max: 0xffff });
const netNode = fc.record({ net: word, node: word });
export const address = fc.record({ zone: word, net: fc.nat(0xfffe), node: word, point: word });
const byte = fc.integer({ min: 1, max: 255 }).map((code) => String.fromCharCode(code));
export const raw = (maxLength) => fc.string({ unit: byte, maxLength });
export const packed = fc.record({
  origin: netNode,
  destination: netNode,
  attributes: word,
  cost: word,
  date: raw(19),
  to: raw(35),
  from: raw(35),
  subject: raw(71),
  text: raw(200),
});

export const binkpCommand = fc.constantFrom(...'NUL ADR PWD FILE OK EOB GOT ERR BSY GET SKIP'.split(' '));

export const stranger = {
  user: undefined,
  authFactor: 0,
  node: 3,
  isLocal: false,
  isSecure: false,
  encoding: 'cp437',
  terminalType: 'ansi-bbs',
  termWidth: 80,
  termHeight: 25,
  themeId: 'harbour',
  now: new Date('2030-01-11T12:30:00').getTime(),
  isServiceEnabled: (name) => ['telnet', 'ssh'].includes(name),
};
