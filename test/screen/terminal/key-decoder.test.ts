import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { isKeyName, KEY_NAMES, KeyDecoder } from '../../../core/screen/terminal/key-decoder.ts';
import { keyGarbage } from '../../fuzz/generators.ts';

function decoding() {
  const presses = [];
  const seen = [];
  const decoder = new KeyDecoder({
    key(press) {
      presses.push(press);
      seen.push(press.key?.name ?? press.ch);
    },
    cursorReport: (row, col) => seen.push(`cursor ${row},${col}`),
  });
  return { decoder, presses, seen };
}

/** The names of the keys in these writes, once the line has gone quiet. */
function decode(...writes) {
  const { decoder, seen } = decoding();
  for (const text of writes) decoder.write(text);
  decoder.expire();
  return seen;
}

const KEYS = [
  ['a', 'a'],
  ['Q', 'shift + q'],
  ['\x13', 'ctrl + s'],
  ['7', '7'],
  ['é', 'é'],
  ['😀', '😀'],
  [' ', 'space'],
  ['\t', 'tab'],
  ['\b', 'backspace'],
  ['\r', 'return'],
  ['\r\n', 'return'],
  ['\r\0', 'return'],
  ['\x1b[Z', 'shift + tab'],
  ['\x1b[A', 'up arrow'],
  ['\x1bOD', 'left arrow'],
  ['\x1b[1;5D', 'ctrl + left arrow'],
  ['\x1b[1;8C', 'ctrl + meta + shift + right arrow'],
  ['\x1b[3;2~', 'shift + delete'],
  ['\x1b[3$', 'shift + delete'],
  ['\x1bOa', 'ctrl + up arrow'],
  ['\x1b[H', 'home'],
  ['\x1b[1~', 'home'],
  ['\x1b[K', 'end'],
  ['\x1b[F', 'end'],
  ['\x1b[4~', 'end'],
  ['\x1b[@', 'insert'],
  ['\x1b[2~', 'insert'],
  ['\x1b[3~', 'delete'],
  ['\x1b[V', 'page up'],
  ['\x1b[U', 'page down'],
  ['\x1b[6~', 'page down'],
  ['\x1bOP', 'f1'],
  ['\x1b[11~', 'f1'],
  ['\x1b[1;2P', 'shift + f1'],
  ['\x1b[[E', 'f5'],
  ['\x1bOt', 'f5'],
  ['\x1b[24~', 'f12'],
  ['\x1b[24;80R', 'cursor 24,80'],
  ['\x1b[1;2R', 'cursor 1,2'],
];

const REPLIES = [
  '\x1b[=67;84;101;114;109;1;326c',
  '\x1b[?64;1;2;6;9;15;18;21;22c',
  '\x1b[=6;0n',
  '\x1b[4;2$y',
  '\x1b[99~',
  '\x1bOz',
  '\x1b[200~',
  '\x1b[201~',
  '\x1b[<0;10;5M',
  '\x1b[M ab',
  '\x1b]11;rgb:0000/0000/0000\x07',
  '\x1b]lwindow title\x1b\\',
  '\x1bP>|XTerm(379)\x1b\\',
  '\x1b_SyncTERM:VER;1.8\x1b\\',
];

describe('keys', () => {
  test.each(KEYS)('%j is %s', (text, name) => expect(decode(text)).toEqual([name]));

  test('a press has a character, a key or both, as mods expect', () => {
    const { decoder, presses } = decoding();
    decoder.write('A5 \n\x01\x1bb\x1b[A');
    const key = (name, held = {}) => ({ name, ctrl: false, meta: false, shift: false, ...held });
    expect(presses).toEqual([
      { ch: 'A', key: key('shift + a', { shift: true }) },
      { ch: '5', key: undefined },
      { ch: ' ', key: key('space') },
      { ch: '\r', key: key('return') },
      { ch: '\x01', key: key('ctrl + a', { ctrl: true }) },
      { ch: undefined, key: key('meta + b', { meta: true }) },
      { ch: undefined, key: key('up arrow') },
    ]);
  });

  test('presses are shared and frozen', () => {
    const { decoder, presses } = decoding();
    decoder.write('aa');
    expect(presses[0]).toBe(presses[1]);
    expect([presses[0], presses[0].key].map(Object.isFrozen)).toEqual([true, true]);
  });

  test('0x7F is Backspace or Delete, as the terminal needs', () => {
    const { decoder, seen } = decoding();
    decoder.write('\x7f');
    decoder.deleteIsBackspace = false;
    decoder.write('\x7f\b');
    expect(seen).toEqual(['backspace', 'delete', 'backspace']);
  });

  test('each Enter counts once', () => {
    expect(decode('\r', '\n', '\r', '\0', '\r\r\n\n\n')).toEqual(Array(6).fill('return'));
  });
});

describe('escape', () => {
  test.each([
    [['\x1b'], ['escape']],
    [['\x1b\x1b'], ['escape', 'escape']],
    [['\x1b\x1b[A'], ['escape', 'up arrow']],
    [['\x1b\r\n'], ['escape', 'return']],
    [['\x1b\x03'], ['escape', 'ctrl + c']],
    [['\x1b?'], ['escape', '?']],
    [['\x1bé'], ['escape', 'é']],
    [['\x1bq'], ['meta + q']],
    [['\x1bO'], ['meta + shift + o']],
    [['\x1b\x7f'], ['meta + backspace']],
    [
      ['\x1b', 'q'],
      ['escape', 'q'],
    ],
    [
      ['\x1b', 'O'],
      ['escape', 'shift + o'],
    ],
    [
      ['\x1b', 'Pa'],
      ['escape', 'shift + p', 'a'],
    ],
  ])('%j is %j', (writes, names) => expect(decode(...writes)).toEqual(names));

  test('the wait is short for a lone ESC and longer inside a sequence', () => {
    const { decoder, seen } = decoding();
    const patience = ['a', '\x1b', '[', 'B'].map((text) => {
      decoder.write(text);
      return decoder.patienceMs;
    });
    expect(patience).toEqual([undefined, 60, 250, undefined]);
    expect(seen).toEqual(['a', 'down arrow']);
  });
});

describe('what is not a key', () => {
  test.each(REPLIES)('%j is swallowed', (text) => expect(decode(`a${text}b`)).toEqual(['a', 'b']));

  test.each(['\x1b[1', '\x1b[', '\x1b]0;title', '\x1bP1$r'])('unfinished %j spares the next key', (text) => {
    const { decoder, seen } = decoding();
    decoder.write(text);
    decoder.expire();
    decoder.write('A');
    expect(seen).toEqual(['shift + a']);
    expect(decode(text, '\r')).toEqual(['return']);
    expect(decode(text, '\x1b[B')).toEqual(['down arrow']);
  });

  test('a long sequence is swallowed whole, and an endless one is abandoned', () => {
    expect(decode(`\x1b[${'1;'.repeat(500)}Ab`)).toEqual(['b']);
    expect(decode(`\x1b]${'x'.repeat(4096)}ab`)).toEqual(['a', 'b']);
  });
});

test('isKeyName knows what a menu can bind', () => {
  const good = [...KEY_NAMES, 'q', 'shift + q', 'ctrl + left arrow', 'ctrl + meta + a', '1', '?', 'é'];
  const bad = [
    '',
    ' ',
    'Q',
    'enter',
    'esc',
    'up',
    'f13',
    'shift+q',
    'shift + ',
    'shift + ctrl + a',
    'ctrl + ?',
  ];
  expect(good.filter((name) => !isKeyName(name))).toEqual([]);
  expect(bad.filter(isKeyName)).toEqual([]);
});

describe('properties', () => {
  const seeded = { seed: 2, numRuns: 500 };

  test('any split of the input gives the same keys', () => {
    const tokens = fc.array(fc.constantFrom(...KEYS, ...REPLIES.map((text) => [text])));
    const property = fc.property(tokens, fc.infiniteStream(fc.boolean()), (sent, cuts) => {
      const writes = [''];
      for (const ch of sent.map(([text]) => text).join('')) {
        if (cuts.next().value) writes.push('');
        writes[writes.length - 1] += ch;
      }
      expect(decode(...writes)).toEqual(sent.flatMap(([, name]) => name ?? []));
    });
    fc.assert(property, seeded);
  });

  test('garbage gives only keys that have names, and leaves the decoder working', () => {
    const property = fc.property(fc.array(keyGarbage), (writes) => {
      const { decoder, presses, seen } = decoding();
      for (const text of writes) decoder.write(text);
      decoder.expire();
      expect(decoder.patienceMs).toBeUndefined();
      decoder.write('z');
      expect(seen.at(-1)).toBe('z');
      expect(presses.filter(({ ch, key }) => !isKeyName(key?.name ?? ch))).toEqual([]);
    });
    fc.assert(property, seeded);
  });
});
