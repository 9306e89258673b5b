// Each target has a `grammar` of likely inputs and a `check(input, cut)` that throws on a fault; `cut` is the
// size of the pieces in which a stream arrives. One that keeps state between pieces also has `open`, which gives
// a function to feed it, and `keeps`, the most bytes that it may hold.
import assert from 'node:assert/strict';
import fc from 'fast-check';
import { checkAcs, findAcsProblem } from '../../core/base/acs/acs.ts';
import { ACS_CODES } from '../../core/base/acs/codes.ts';
import { format, NUMBER_TRANSFORMS, TEXT_TRANSFORMS } from '../../core/base/text/format.ts';
import { findFormatProblem } from '../../core/base/text/format-problem.ts';
import { splitSauce } from '../../core/base/text/sauce.ts';
import { plainText } from '../../core/base/text/styled.ts';
import { MAX_SUBNEGOTIATION, TelnetParser } from '../../core/engine/servers/telnet-stream.ts';
import { localName, parseFile } from '../../core/features/ftn/binkp/file-names.ts';
import { commandFrame, dataFrame, FrameReader } from '../../core/features/ftn/binkp/frames.ts';
import { SessionError } from '../../core/features/ftn/binkp/session-error.ts';
import { authorAddress, decodeMessage, netmailAddresses } from '../../core/features/ftn/packet/decode.ts';
import { readHeader, writeHeader } from '../../core/features/ftn/packet/header.ts';
import { joinPacket, packMessage, readMessages } from '../../core/features/ftn/packet/packet.ts';
import { PacketError } from '../../core/features/ftn/packet/packet-error.ts';
import { describeSchedule } from '../../core/scheduler/when/describe.ts';
import { ScheduleError } from '../../core/scheduler/when/schedule-error.ts';
import { parseArt } from '../../core/screen/art/art.ts';
import { drawArt } from '../../core/screen/art/drawing.ts';
import { AnsiParser } from '../../core/screen/terminal/ansi-parser.ts';
import { Interpreter } from '../../core/screen/terminal/interpreter.ts';
import { isKeyName, KeyDecoder } from '../../core/screen/terminal/key-decoder.ts';
import { createProfile } from '../../core/screen/terminal/profile.ts';
import { Screen } from '../../core/screen/terminal/screen.ts';
import * as shared from './generators.ts';
import { joined, number, optional, sequence } from './mutation.ts';

const NOW = Date.parse('2030-01-01T12:10:00Z');
const oneOf = (words) => fc.constantFrom(...(typeof words === 'string' ? words.split(' ') : words));
const toBytes = (text) => Buffer.from(text, 'latin1');
const toText = (bytes) => Buffer.from(bytes).toString('latin1');
const ignore = () => {};

function inPieces(text, cut) {
  const size = Math.max(cut, Math.ceil(text.length / 64));
  return Array.from({ length: Math.ceil(text.length / size) }, (_, at) =>
    text.slice(at * size, (at + 1) * size),
  );
}

function unlessRefused(Refusal, read) {
  try {
    read();
  } catch (error) {
    if (!(error instanceof Refusal)) throw error;
  }
}

function telnetFeed(hearData = ignore, hear = ignore) {
  const parser = new TelnetParser({
    onData: (data) => hearData(toText(data)),
    onNegotiation: (verb, option) => hear(`<${verb} ${option}>`),
    onSubnegotiation(option, parameters) {
      assert.ok(parameters.length <= MAX_SUBNEGOTIATION);
      hear(`<${option} ${toText(parameters)}>`);
    },
  });
  return (text) => parser.write(toBytes(text));
}

const telnet = {
  grammar: joined(shared.telnetItem.map(({ wire }) => toText(wire))),
  open: telnetFeed,
  keeps: 1 << 10,
  check(input, cut) {
    const [whole, split] = [[input], inPieces(input, cut)].map((pieces) => {
      const [data, commands] = [[], []];
      pieces.forEach(telnetFeed(data.push.bind(data), commands.push.bind(commands)));
      return [data.join(''), commands];
    });
    assert.deepEqual(split, whole);
  },
};

const controlSequence = sequence(
  '\x1b[',
  optional(oneOf('? = < 38;5; 48;2;')),
  joined(optional(number), ';', 3),
  oneOf([...'ABCDEFGHJKLMPRSTXZ@`bdfhlmmmnrstu~', ' D']),
);
const controlString = sequence('\x1b', oneOf('] P _ ^ X'), fc.string(), oneOf(['\x07', '\x1b\\', '']));
const ansiText = joined(
  fc.oneof(
    controlSequence,
    controlSequence,
    controlString,
    shared.ansiBit,
    oneOf(['日😀', '\u0301', '\t', '\b', '\r\n', '\x1b7', '\x1b8', '\x1bM', 'text']),
  ),
);

const keys = {
  grammar: joined(fc.oneof(shared.keyGarbage, controlSequence, controlString)),
  open() {
    const decoder = new KeyDecoder({ key: ignore, cursorReport: ignore });
    return (text) => decoder.write(text);
  },
  keeps: 1 << 10,
  check(input, cut) {
    const names = [];
    const decoder = new KeyDecoder({
      key: ({ ch, key }) => names.push(key?.name ?? ch),
      cursorReport: (...place) => assert.ok(place.every(Number.isFinite)),
    });
    for (const piece of inPieces(input.toWellFormed(), cut)) decoder.write(piece);
    decoder.expire();
    decoder.write('z');
    assert.equal(names.at(-1), 'z');
    assert.deepEqual(
      [...new Set(names)].filter((name) => name.length > 2 && !isKeyName(name)),
      [],
    );
  },
};

function ansiFeed(screen = new Screen(createProfile('utf8', 'xterm'), 40, 8)) {
  const interpreter = new Interpreter(screen, { width: undefined, wrapsAtOnce: false, clearHomes: false });
  const parser = new AnsiParser();
  screen.clear();
  return (text) => {
    for (const token of parser.parse(text)) interpreter.apply(token);
    screen.takeOutput();
  };
}

const ansi = {
  grammar: ansiText,
  open: ansiFeed,
  keeps: 2 << 20,
  check(input, cut) {
    const screen = new Screen(createProfile(cut % 2 ? 'utf8' : 'cp437'), 40, 8);
    inPieces(input, cut).forEach(ansiFeed(screen));
    assert.ok(screen.snapshot().rows.length <= 8);
    assert.ok(screen.row >= 0 && screen.row <= 8, `the cursor is on row ${screen.row}`);
  },
};

const sauceRecord = fc
  .tuple(
    fc.nat(3),
    fc.oneof(fc.nat(200), shared.word),
    fc.nat(2),
    fc.nat(255),
    oneOf(['IBM VGA', 'Amiga Topaz 1', 'IBM VGA 866', 'constructor', '']),
  )
  .map(([fileType, width, comments, flags, font]) => {
    const record = Buffer.alloc(128);
    record.write('SAUCE00');
    record.set([1, fileType, width & 255, width >> 8], 94);
    record.set([comments, flags, ...toBytes(font)], 104);
    return `\x1a${comments ? `COMNT${' '.repeat(64 * comments)}` : ''}${toText(record)}`;
  });
const mciCode = sequence(
  '%',
  oneOf('TL VM BN ET XY CF'),
  optional(number),
  optional(sequence('(', joined(number, ',', 2), ')')),
);

const sauce = {
  grammar: sequence(joined(fc.oneof(shared.artBit, controlSequence, mciCode)), optional(sauceRecord)),
  check(input, cut) {
    const file = toBytes(input);
    const { picture, sauce: record } = splitSauce(file);
    assert.ok(file.subarray(0, picture.length).equals(picture));
    assert.ok((record?.width ?? 1) >= 1 && (record?.width ?? 1) <= 1000);
    const screen = new Screen(createProfile('cp437'), 60, 8);
    screen.clear();
    drawArt(parseArt(file, cut % 2 ? 'cp437' : 'utf8'), screen);
    screen.takeOutput();
  },
};

const VALUES = { a: 'Ada 日本', n: -1234.5, big: 1e308, nan: Number.NaN, none: null, o: { list: [1] } };
const field = sequence(
  '{',
  oneOf([...Object.keys(VALUES), 'o.list.0', 'o.__proto__', 'constructor', 'BN']),
  optional(sequence('!', oneOf([...TEXT_TRANSFORMS.keys(), ...NUMBER_TRANSFORMS.keys(), 'valueOf']))),
  optional(
    sequence(
      ':',
      optional(oneOf('< ^ 日> 0= + # 0')),
      optional(number),
      optional(oneOf(', .0 .3 .999')),
      optional(oneOf([...'bcdeEfFgGnosxX%'])),
    ),
  ),
  '}',
);

const formats = {
  grammar: joined(fc.oneof(field, oneOf(['{a', ' }']), shared.formatBit, controlSequence)),
  check(input) {
    findFormatProblem(input);
    const text = plainText(format(input, VALUES, (code) => (code === 'BN' ? 'Board' : undefined)));
    assert.doesNotMatch(text, /\x1b|\x9b/);
    // A field is at least five characters, and at most 999 columns wide.
    assert.ok(text.length <= 400 * input.length);
  },
};

const acsValue = fc.oneof(number, sequence('[', joined(fc.oneof(number, oneOf('users "a" é')), ',', 3), ']'));
const { condition } = fc.letrec((tie) => ({
  condition: fc.oneof(
    { maxDepth: 4 },
    sequence(oneOf(Object.keys(ACS_CODES)), optional(acsValue)),
    sequence(oneOf('( !('), tie('condition'), ')'),
    sequence(tie('condition'), oneOf(['&', '|', ' ', '']), tie('condition')),
  ),
}));

const acs = {
  grammar: fc.oneof(condition, joined(shared.acsPiece)),
  check(input) {
    const passes = checkAcs(input, shared.stranger);
    assert.equal(typeof passes, 'boolean');
    assert.ok(!(passes && findAcsProblem(input)?.severity === 'error'));
  },
};

const unit = oneOf('second minutes hours day weeks month years');
const scheduleClause = fc.oneof(
  sequence('every ', number, ' ', unit),
  sequence(number, ' times per ', unit),
  sequence('at ', number, ':', oneOf('00 30 59'), optional(oneOf([' am', ' pm']))),
  sequence(oneOf(['on the ', 'after the ', 'before the ']), number, 'th ', unit),
  sequence(oneOf(['on ', 'except on ', 'also on ', 'in ', 'of ']), oneOf('mon sun feb dec 2031 1970')),
  shared.scheduleWord,
);
const cronField = fc.oneof(
  oneOf('* * * ? L 5L 5#2 15W mon feb'),
  number,
  sequence(oneOf('*/ 1- 1, 0-5/'), number),
);

const schedules = {
  grammar: fc.oneof(
    joined(scheduleClause, ' ', 4),
    fc.array(cronField, { minLength: 5, maxLength: 6 }).map((fields) => fields.join(' ')),
  ),
  check: (input, cut) =>
    unlessRefused(ScheduleError, () => {
      const timezone = cut % 2 ? 'UTC' : 'Europe/Berlin';
      const times = describeSchedule(input, { from: NOW, timezone, count: 3 }).next.map(Date.parse);
      assert.ok(
        times.every((time, at) => time > (times[at - 1] ?? NOW)),
        'times must rise',
      );
    }),
};

const addressText = sequence(number, ':', number, '/', number, optional(sequence('.', number)));
const messageLine = fc.oneof(
  sequence(oneOf(['\x01MSGID: ', '\x01REPLY: ', '\x01INTL 1:2/3 ', '\x01Via ']), addressText, ' 0000abcd'),
  sequence(oneOf(['\x01FMPT ', '\x01TOPT ', '\x01TZUTC: ', '\x01CODEPAGE: ']), number),
  sequence('\x01CHRS: ', oneOf('UTF-8 CP866 LATIN-1 IBMPC UTF-16 base64 constructor'), ' 2'),
  sequence(oneOf(['SEEN-BY: ', '\x01PATH: ']), number, '/', joined(number, ' ', 4)),
  sequence(' * Origin: A board (', addressText, ')'),
  oneOf(['AREA:GEN', '--- tear', '']),
  shared.raw(40),
);
const message = fc
  .tuple(shared.packed, joined(messageLine, '\r'), sequence(number, ' Jun ', number, '  12:00:', number))
  .map(([fields, text, date]) => packMessage({ ...fields, text, date }));
const header = fc.record({
  type: oneOf('2 2+ 2.2'),
  from: shared.address,
  to: shared.address,
  password: shared.raw(8),
});

const packets = {
  grammar: fc
    .tuple(header, fc.array(message, { maxLength: 3 }))
    .map(([fields, messages]) => toText(joinPacket(writeHeader(fields, NOW), messages))),
  check: (input) =>
    unlessRefused(PacketError, () => {
      const bytes = toBytes(input);
      readHeader(bytes);
      for (const each of readMessages(bytes)) {
        const decoded = decodeMessage(each, 'cp437');
        authorAddress(decoded);
        assert.ok(netmailAddresses(decoded, 21).to.point <= 0xffff);
        assert.ok(!Number.isNaN(decoded.writtenAt));
      }
    }),
};

const fileName = joined(oneOf(['a.pkt', '..', '/', '\\', '\\x2f', '\\00', 'con', '\xff']), '', 4);
const frame = fc.oneof(
  fc
    .tuple(shared.binkpCommand, sequence(fileName, ' ', joined(number, ' ', 3)))
    .map((parts) => commandFrame(...parts)),
  fc.uint8Array().map((bytes) => dataFrame(Buffer.from(bytes))),
);

const binkp = {
  grammar: joined(frame.map(toText)),
  open() {
    const reader = new FrameReader();
    return (text) => reader.push(toBytes(text));
  },
  keeps: 1 << 17,
  check(input, cut) {
    const frames = binkp.open()(input);
    assert.deepEqual(inPieces(input, cut).flatMap(binkp.open()), frames);
    for (const text of new Set(frames.flatMap((each) => each.text ?? [])))
      unlessRefused(SessionError, () => {
        const { name, size, time, offset } = parseFile(text);
        assert.ok([size, time, offset].every(Number.isSafeInteger));
        assert.doesNotMatch(localName(name), /[/\\\0]|^\.{0,2}$/);
      });
  },
};

export const TARGETS = { telnet, keys, ansi, sauce, formats, acs, schedules, packets, binkp };
