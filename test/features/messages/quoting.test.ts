import fc from 'fast-check';
import { expect, test } from 'vitest';
import { displayWidth } from '../../../core/base/text/width.ts';
import { initialsOf, quoteLines, quoting } from '../../../core/features/messages/quoting.ts';

const quote = (lines, width = 79, from = 'Ada') => quoteLines(lines.join('\n'), { from, width });

test('initials', () => {
  const names = ['Ada', 'ada m. quill', 'X', '-=éMILE=-', '^ Bo *', '***'];
  expect(names.map(initialsOf)).toEqual(['Ad', 'AQ', 'X', 'Ém', 'Bo', '']);
});

test('paragraphs are wrapped anew, and stay apart', () => {
  expect(
    quote([
      'Hi! Welcome to the board.',
      '',
      'This second paragraph is long enough that the editor has to wrap it onto another',
      'line by itself.',
    ]),
  ).toEqual([
    ' Ad> Hi! Welcome to the board.',
    ' Ad>',
    ' Ad> This second paragraph is long enough that the editor has to wrap it onto',
    ' Ad> another line by itself.',
  ]);
});

test('earlier quotes keep their marks on every line', () => {
  const lines = [
    'Cy said...',
    ' Cy> Di> one two three four',
    ' Cy> Di> five',
    ' Cy>',
    'Cy>> six',
    '> seven',
    'x>y here',
  ];
  expect(quote(lines, 28, 'Bo Diddle')).toEqual([
    ' BD> Cy said...',
    ' BD> Cy> Di> one two three',
    ' BD> Cy> Di> four five',
    ' BD> Cy>',
    ' BD> Cy>> six',
    ' BD> > seven',
    ' BD> x>y here',
  ]);
});

test('lists, tables and signatures keep their lines', () => {
  const lines = [
    'Bring:',
    '- tea',
    '2. cups',
    '  indented',
    'a   b',
    '---',
    'More',
    '-- ',
    'Ada',
    'Springfield',
  ];
  expect(quote(lines)).toEqual(lines.map((line) => ` Ad> ${line}`.trimEnd()));
});

test('control, tear and origin lines and escape sequences are left out', () => {
  const lines = [
    '\x01MSGID: 1:2/3 4',
    '',
    '\x1b[1;31mRed\x1b[2Ctext\x07',
    '',
    '--- Tosser 1.0',
    ' * Origin: Here (1:2/3)',
  ];
  expect(quote([...lines, 'SEEN-BY: 2/3', '\x01PATH: 2/3', ''])).toEqual([' Ad> Red  text']);
  expect(quote(['', '---'])).toEqual([]);
});

test('every line fits, and no letter is lost', () => {
  const unit = fc.constantFrom(
    'q',
    '漢',
    'q'.repeat(90),
    ' ',
    '    ',
    '\n',
    '\t',
    ' > ',
    '\n> > > > > > > > ',
  );
  const letters = (text) => text.replace(/[^q漢]/g, '');
  const property = fc.property(
    fc.string({ unit, size: 'medium' }),
    fc.integer({ min: 16, max: 80 }),
    (body, width) => {
      const lines = quote([body], width);
      expect(lines.filter((line) => !line.startsWith(' Ad>') || displayWidth(line) > width)).toEqual([]);
      expect(letters(lines.join(''))).toBe(letters(body));
    },
  );
  fc.assert(property, { seed: 6 });
});

test('repeats are spelt out, and music and titles are dropped', () => {
  expect(quote(['-\x1b[4b\x1b[NT90CDE♫\x1b]0;title\x07 end'])).toEqual([' Ad> ----- end']);
});

test.each([
  ['lines', 'some words\n'.repeat(20_000)],
  ['blank lines', `a${'\n'.repeat(220_000)}b`],
  ['one paragraph', 'some words '.repeat(20_000)],
  ['one word', 'x'.repeat(220_000)],
])('a long message of %s is quoted in many steps', (_, body) => {
  expect([...quoting(body, { from: 'Ada', width: 79 })].length).toBeGreaterThan(20);
});
