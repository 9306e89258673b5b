import iconv from 'iconv-lite';
import { expect, test } from 'vitest';
import { decodeText } from '../../../core/base/text/decode-text.ts';
import { withSauce } from '../../support/sauce.ts';

test.each(['╔══╗ ░▒▓█', 'Señor', 'für', '20°', 'дом', 'Kapı', 'że', 'שלום', 'سلام', '日本', '🙂'])(
  '%s is found to be UTF-8, with or without a byte order mark or SAUCE',
  (text) => {
    for (const bytes of [Buffer.from(text), Buffer.from(`\ufeff${text}`)])
      for (const file of [bytes, withSauce(bytes, { font: 'IBM VGA' })])
        expect(decodeText(file)).toMatchObject({ text, encoding: 'utf8' });
  },
);

test.each(['plain', '╔══╗ ░▒▓█', '█▓ ▄░ ▀▒', '╔╗\r\n╚╝', '┌┐\r\n└ ┘', 'Menu─┐', '─┤ hi', 'café'])(
  '%j stays CP437, even where it is valid UTF-8',
  (text) => expect(decodeText(iconv.encode(text, 'cp437'))).toMatchObject({ text, encoding: 'cp437' }),
);

test.each([
  ['Amiga Topaz 1', 'latin1', '¬° Ø'],
  ['Amiga mOsOul', 'latin1', 'Ø¬'],
  ['IBM VGA 866', 'cp866', 'Привет'],
  ['IBM VGA50 866', 'cp866', 'сон'],
  ['IBM EGA43 850', 'cp850', 'Øre'],
  ['IBM VGA 819', 'latin1', 'Øre'],
  ['IBM VGA MIK', 'mik', 'Здравей'],
  ['IBM VGA 999', 'cp437', '░▒▓'],
  ['Amiga Topaz 2+', 'utf8', '¬° Ø'],
])('with the font %s, %s is read', (font, encoding, text) => {
  expect(decodeText(withSauce(iconv.encode(text, encoding), { font }))).toMatchObject({ text, encoding });
});

test.each([
  ['an end-of-file mark alone', Buffer.from('text\x1a\x1a')],
  ['comments', withSauce('text', { comments: 3 })],
  ['no end-of-file mark', withSauce('text', { comments: 2, mark: '' })],
  ['padding', Buffer.concat([withSauce('text', { mark: '' }), Buffer.alloc(100, 0x1a)])],
  ['UTF-16', iconv.encode('text', 'utf16')],
])('only the text is left of a file with %s', (_, file) => expect(decodeText(file).text).toBe('text'));

test('a given encoding overrules the guess, and a fallback only replaces CP437', () => {
  expect(decodeText(Buffer.from('é'), { encoding: 'cp437' }).text).toBe('├⌐');
  expect(decodeText(Buffer.from('é'), { fallback: 'cp866' }).text).toBe('é');
  expect(decodeText(Buffer.from([0x80]), { fallback: 'cp866' }).text).toBe('А');
});
