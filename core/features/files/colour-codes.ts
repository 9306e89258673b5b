// Descriptions were written for whichever board they were first uploaded to, in that engine's colour codes.
import { memoize } from '../../base/runtime/memo.ts';
import { PIPE_COLOURS } from '../../base/text/markup.ts';

const BACKGROUND = 16;
const CODES_REMEMBERED = 256;
/** WWIV's ten stock colours, as DOS attributes. */
const WWIV_COLOURS = [0x07, 0x0b, 0x0e, 0x05, 0x1f, 0x02, 0x8c, 0x09, 0x01, 0x03];
/** In ANSI's order. */
const SYNCHRONET_COLOURS = 'KRGYBMCW';
const SYNCHRONET_MODES: Readonly<Record<string, number>> = { H: 1, I: 5, N: 0, '-': 0, _: 0 };

const sgr = (...parameters: readonly number[]): string => `\x1b[${parameters.join(';')}m`;
const pipeColour = (number: number): readonly number[] => PIPE_COLOURS[number]?.sgr ?? [];
const dosColour = (attribute: number): string =>
  sgr(...pipeColour(attribute & 0xf), ...pipeColour(BACKGROUND + (attribute >> 4)));

function synchronetCode(code: string): string {
  if (/\d/.test(code)) return Number(code) < 8 ? sgr(40 + Number(code)) : '';
  const colour = SYNCHRONET_COLOURS.indexOf(code);
  const parameter = colour >= 0 ? 30 + colour : SYNCHRONET_MODES[code];
  return parameter === undefined ? '' : sgr(parameter);
}

/** The pattern's first group goes to the function. */
type Codes = readonly [pattern: RegExp, toAnsi: (code: string) => string];

/** Codes that clear, pause or beep are dropped. */
const CODES: readonly Codes[] = [
  // PCBoard's @X1F and Wildcat's @1F@. In PCBoard, 00 and FF save and restore the colour. jo@x25.org is no code.
  [
    /(?!@x[\w.-]{0,64}\.[a-z]{2})@[Xx]([0-9A-Fa-f]{2})/g,
    (hex) => (/00|FF/.test(hex) ? '' : dosColour(Number.parseInt(hex, 16))),
  ],
  [/@([0-9A-F]{2})@/g, (hex) => dosColour(Number.parseInt(hex, 16))],
  [/@(CLS|CLREOL|BEEP|PAUSE|MORE|WAIT|POFF|PON|QOFF|QON|NOSTOP|AUTOMORE)@/g, () => ''],
  [/\x03(\d)/g, (digit) => dosColour(WWIV_COLOURS[Number(digit)] as number)],
  [/\|#(\d)/g, (digit) => dosColour(WWIV_COLOURS[Number(digit)] as number)],
  [/\x01([!-~])/g, synchronetCode],
];

const PIPE_CODES: Codes = [/\|([0-2]\d|3[01])/g, (number) => sgr(...pipeColour(Number(number)))];
const PIPE_COMMANDS: Codes = [/\|(CR|CL|PA)/g, (code) => (code === 'CR' ? '\n' : '')];
// Bars also frame numbers, as in |01/10| and |12 files|, so one code at least must be beyond doubt.
const SURE_PIPE_CODE = /\|(?:0\d(?![\d/.:-]\d|\|(?!\d)| of )|(?:1\d|2[0-3])(?:[^\s\d/.,:%|-]|\|[0-2]\d))/;

/** The same text with ANSI's colour codes in place of PCBoard's, Wildcat's, WWIV's, Synchronet's and Renegade's. */
export function withAnsiColours(text: string): string {
  const codes = SURE_PIPE_CODE.test(text) ? [PIPE_CODES, PIPE_COMMANDS, ...CODES] : CODES;
  return codes.reduce((done, [pattern, toAnsi]) => {
    const remembered = memoize(CODES_REMEMBERED, (code: string) => toAnsi(code.toUpperCase()));
    return done.replace(pattern, (_, code: string) => remembered(code));
  }, text);
}
