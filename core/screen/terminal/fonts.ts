import { codePageOfFont } from '../../base/text/decode-text.ts';
import { type Encoding, findEncoding } from './encoding.ts';

// SyncTERM's font numbers (CTerm manual, "CSI Ps1 ; Ps2 sp D"), with the names that menus and SAUCE use.
// Names are compared without case or punctuation.
const FONTS: readonly (readonly [number, ...string[]])[] = [
  [0, 'cp437', 'IBM VGA', 'IBM VGA50', 'IBM VGA25G', 'IBM EGA', 'IBM EGA43', 'IBM VGA 437', 'IBM PC', 'PC'],
  [0, 'cp437 art', 'IBM PC art', 'MS-DOS art', 'PC art'],
  [1, 'cp1251'],
  [2, 'koi8_r'],
  [3, 'iso8859_2'],
  [4, 'iso8859_4'],
  [6, 'iso8859_9'],
  [7, 'haik8'],
  [8, 'iso8859_8'],
  [9, 'koi8_u'],
  [10, 'iso8859_15'],
  [12, 'koi8_r_b'],
  [14, 'iso8859_5'],
  [15, 'armscii_8'],
  [18, 'cp850', 'IBM VGA 850'],
  [19, 'cp865', 'cp885', 'IBM VGA 865'],
  [21, 'iso8859_7'],
  [22, 'koi8_r_c'],
  [24, 'iso8859_1', 'latin1'],
  [25, 'cp866', 'IBM VGA 866'],
  [26, 'cp437_thin'],
  [29, 'cp866_u'],
  [31, 'cp1131'],
  [32, 'c64_upper', 'C64 PETSCII unshifted'],
  [33, 'c64_lower', 'C64 PETSCII shifted'],
  [34, 'c128_upper'],
  [35, 'c128_lower'],
  [36, 'atari', 'Atari ST', 'Atari ATASCII'],
  [37, 'pot_noodle', 'P0T-NOoDLE', 'Amiga P0T-NOoDLE'],
  [38, 'mo_soul', 'Amiga mOsOul'],
  [39, 'microknight_plus', 'Amiga MicroKnight+'],
  [40, 'topaz_plus', 'Topaz 2+', 'Amiga Topaz 1+', 'Amiga Topaz 2+'],
  [41, 'microknight', 'Amiga MicroKnight'],
  [42, 'topaz', 'Amiga Topaz 1', 'Amiga Topaz 2'],
];

const simplify = (name: string): string =>
  name
    .toLowerCase()
    .replace('+', 'plus')
    .replace(/[^a-z0-9]/g, '');

const NUMBERS = new Map(FONTS.flatMap(([number, ...names]) => names.map((name) => [simplify(name), number])));

export const DEFAULT_FONT = 0;
export const FONT_NAMES: readonly string[] = FONTS.map(([, name = '']) => name);

export function findFont(name: string): number | undefined {
  return NUMBERS.get(simplify(name)) ?? NUMBERS.get(simplify(codePageOfFont(name) ?? ''));
}

/** Which character each of a font's bytes shows, if that is a code page that we know. */
export function encodingOfFont(font: number): Encoding | undefined {
  const names = FONTS.find(([number]) => number === font)?.slice(1) as string[] | undefined;
  const [name = ''] = names ?? [];
  // `koi8_r_b` and `cp866_u` are other cuts of a code page.
  return (
    findEncoding(codePageOfFont(names?.at(-1) ?? '') ?? name) ?? findEncoding(name.replace(/_[a-z]+$/, ''))
  );
}
