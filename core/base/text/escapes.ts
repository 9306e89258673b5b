// What the ANSI parser and the readers of coloured text have to agree on.

const NOTE = '[A-GL-PSTa-gl-pst\\d.#<> +-]';
// A tune ends with Ctrl-N, which CP437 text has as its glyph.
const ENDED_TUNE = `[MN|](?:${NOTE}|[;\\r\\n]){0,4096}[\\x0e♫]`;
/** `CSI M` is also "delete line", so with no end in sight it needs a start that only a tune has. */
export const OPEN_TUNE = `(?:[N|]|M(?=M?[FB] ?(?:[TOL]\\d|M[NLS])))${NOTE}{0,4096}`;

/** ANSI music, as the CTerm manual has it. These three are patterns to build regular expressions from. */
export const MUSIC = `\\x1b\\[(?:${ENDED_TUNE}|${OPEN_TUNE})`;
/** A window title, a font or an image (ECMA-48 §5.6). */
export const CONTROL_STRING = '\\x1b[\\]P_^X][^\\x07\\x1b]*(?:\\x07|\\x1b\\\\)';
/** Music, a control string, or a control sequence (ECMA-48 §5.4). */
export const ESCAPE_CODE = `${MUSIC}|${CONTROL_STRING}|\\x1b\\[[0-?]*[ -/]*[@-~]`;

const MAX_PARAMETER = 9999;
const [UNDERLINE, NO_UNDERLINE, TEXT_COLOUR, BACKGROUND, INDEXED, RGB] = [4, 24, 38, 48, 5, 2];

const toNumber = (digits: string): number => Math.min(Number(digits) || 0, MAX_PARAMETER);

/** An omitted number is 0. */
export const parseParameters = (text: string): number[] => (text ? text.split(';').map(toNumber) : []);

/** One attribute in ITU T.416's form, such as `38:2::255:0:0`, as the numbers that semicolons would part. */
function withoutColons(attribute: string): number[] {
  const [code = 0, kind, ...values] = attribute.split(':').map(toNumber);
  if (kind === undefined) return [code];
  if (code === UNDERLINE) return [kind === 0 ? NO_UNDERLINE : UNDERLINE];
  if (code !== TEXT_COLOUR && code !== BACKGROUND) return [];
  if (kind === INDEXED) return [code, kind, values[0] ?? 0];
  // A colour space comes first, though many programs leave it out.
  const [red = 0, green = 0, blue = 0] = values.length > 3 ? values.slice(1) : values;
  return kind === RGB ? [code, kind, red, green, blue] : [];
}

/** The numbers of an SGR sequence. With none in the result it changes nothing: a bare reset gives `[0]`. */
export const parseSgr = (text: string): number[] =>
  text.includes(':') ? text.split(';').flatMap(withoutColons) : text.split(';').map(toNumber);
