const COLOURS = ['black', 'red', 'green', 'yellow', 'blue', 'magenta', 'cyan', 'white'];

const SGR_NAMES: Readonly<Record<string, number>> = {
  ...{
    reset: 0,
    bold: 1,
    dim: 2,
    blink: 5,
    fastBlink: 6,
    negative: 7,
    hidden: 8,
    normal: 22,
    steady: 25,
    positive: 27,
  },
  ...Object.fromEntries(
    COLOURS.flatMap((name, i) => [[name, 30 + i] as const, [`${name}BG`, 40 + i] as const]),
  ),
};

/** The end of each control sequence, after its numbers. */
const SEQUENCES: Readonly<Record<string, string>> = {
  ...{ up: 'A', down: 'B', forward: 'C', right: 'C', back: 'D', left: 'D', nextLine: 'E', prevLine: 'F' },
  ...{ horizAbsolute: 'G', goto: 'H', gotoAlt: 'f', savePos: 's', restorePos: 'u', queryPos: '6n' },
  ...{ eraseData: 'J', eraseLine: 'K', insertLine: 'L', deleteLine: 'M', scrollUp: 'S', scrollDown: 'T' },
  ...{ setScrollRegion: 'r', hideCursor: '?25l', showCursor: '?25h', disableVT100LineWrapping: '?7l' },
  ...{ blinkToBrightIntensity: '?33h', blinkNormal: '?33l', clearScreen: '2J', goHome: 'H' },
};

/** Takes names or numbers, in a list or one by one. */
function sgr(...styles: unknown[]): string {
  const params = styles.flat().map((style) => (typeof style === 'number' ? style : SGR_NAMES[String(style)]));
  return styles.length > 0 ? `\x1b[${params.filter((param) => param !== undefined).join(';')}m` : '';
}

export const ansiTerm: object = {
  ...Object.fromEntries(Object.keys(SGR_NAMES).map((name) => [name, (): string => sgr(name)])),
  ...Object.fromEntries(
    Object.entries(SEQUENCES).map(([name, end]) => [
      name,
      (...numbers: number[]): string => `\x1b[${numbers.map(Math.round).join(';')}${end}`,
    ]),
  ),
  sgr,
  normal: (): string => sgr('normal', 'reset'),
  resetScreen: (): string => '\x1b[H\x1b[0m\x1b[2J',
};
