import { basename, extname, win32 } from 'node:path';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import {
  escapeName,
  formatFile,
  identify,
  localName,
  parseFile,
} from '../../../core/features/ftn/binkp/file-names.ts';
import {
  commandFrame,
  dataFrame,
  FrameReader,
  MAX_FRAME_BYTES,
} from '../../../core/features/ftn/binkp/frames.ts';
import { passwordFor } from '../../../core/features/ftn/binkp/passwords.ts';
import { SessionError } from '../../../core/features/ftn/binkp/session-error.ts';
import { binkpCommand } from '../../fuzz/generators.ts';

const check = (...args) => fc.assert(fc.property(...args), { seed: 1026, numRuns: 300 });
const bytes = (options) => fc.uint8Array(options).map((array) => Buffer.from(array));
const wireText = bytes({ maxLength: 300 }).map((each) => each.toString('latin1').replaceAll('\0', ''));
const cuts = fc.array(fc.nat(400));

function readInPieces(stream, lengths) {
  const reader = new FrameReader();
  let at = 0;
  return [...lengths, stream.length].flatMap((length) => {
    at += length;
    return reader.push(stream.subarray(at - length, at));
  });
}

test('frames have the bytes that FTS-1026 gives them', () => {
  expect([...commandFrame('OK')]).toEqual([0x80, 1, 4]);
  expect([...commandFrame('SKIP', 'a')]).toEqual([0x80, 2, 10, 0x61]);
  expect([...dataFrame(Buffer.alloc(MAX_FRAME_BYTES)).subarray(0, 2)]).toEqual([0x7f, 0xff]);
  expect(() => dataFrame(Buffer.alloc(MAX_FRAME_BYTES + 1))).toThrow(RangeError);
  expect(new FrameReader().push(Buffer.from([0x80, 0, 0, 0, 0x80, 3, 0, 0x61, 0, 0x80, 1, 99]))).toEqual([
    { type: 'NUL', text: 'a' },
    { type: 'unknown', text: '' },
  ]);
});

test('frames come back as they were written, however the stream is cut', () => {
  const data = bytes({ minLength: 1, maxLength: 600 }).map((data) => ({ type: 'data', data }));
  check(
    fc.array(fc.oneof(fc.record({ type: binkpCommand, text: wireText }), data)),
    cuts,
    (frames, lengths) => {
      const written = frames.map((each) =>
        each.data ? dataFrame(each.data) : commandFrame(each.type, each.text),
      );
      expect(readInPieces(Buffer.concat(written), lengths)).toEqual(frames);
    },
  );
});

test('any bytes give the same frames, whole or in pieces', () => {
  const likely = fc.array(fc.oneof(fc.constantFrom(0, 0x80, 1, 2), fc.nat(255)), { size: 'medium' });
  check(likely, fc.array(fc.nat(5)), (numbers, lengths) => {
    const stream = Buffer.from(numbers);
    expect(readInPieces(stream, lengths)).toEqual(readInPieces(stream, []));
  });
});

test('a file command is read into whole numbers, or refused', () => {
  const word = fc.oneof(wireText, fc.bigInt().map(String), fc.integer({ min: -2, max: 9 }).map(String));
  check(fc.array(word, { maxLength: 5 }), (words) => {
    let file: ReturnType<typeof parseFile>;
    try {
      file = parseFile(words.join(' '));
    } catch (error) {
      return void expect(error).toBeInstanceOf(SessionError);
    }
    expect([file.size, file.time, file.offset].every(Number.isSafeInteger)).toBe(true);
    expect(file.size >= 0 && file.offset >= -1).toBe(true);
  });
});

test('any name crosses as one word', () => {
  check(fc.string({ unit: 'grapheme', minLength: 1 }), fc.nat(), (name, size) => {
    const text = formatFile({ name: escapeName(name), size, time: 7 });
    expect(text).toMatch(/^[!-~]+ \d+ 7$/);
    expect(Buffer.from(identify(parseFile(text)), 'latin1').toString()).toBe(`${name} ${size} 7`);
  });
});

test('no name in a frame is more than a plain file name', () => {
  const pieces = fc.constantFrom(
    '..',
    '.',
    '/',
    '\\',
    '\\x2f',
    '\\2f',
    '\\x5c',
    '\\x2e',
    '\\x00',
    'c:',
    '.pkt',
  );
  check(fc.array(fc.oneof(pieces, wireText), { minLength: 1 }), (parts) => {
    const name = localName(parts.join('') || 'a');
    expect([basename(name), win32.basename(name)]).toEqual([name, name]);
    expect(name).toMatch(/^[^.\p{Cc}]\P{Cc}*$/u);
    expect(Buffer.byteLength(name)).toBeLessThanOrEqual(255 - '-01234567'.length);
  });
  expect(extname(localName(`${'a'.repeat(900)}.pkt`))).toBe('.pkt');
  expect(['a\\x20b.SU0', 'a\\20b', 'NUL.pkt'].map(localName)).toEqual(['a b.SU0', 'a b', '_NUL.pkt']);
});

test('the response to a challenge is that of the example in FTS-1027', () => {
  const offer = new Set(['NR', 'CRAM-SHA1/MD5-f0315b074d728d483d6887d0182fc328']);
  expect(passwordFor({ password: 'tanstaaftanstaaf' }, offer)).toBe(
    'CRAM-MD5-56be002162a4a15ba7a9064f0c93fd00',
  );
});
