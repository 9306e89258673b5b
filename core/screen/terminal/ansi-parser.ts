// Splits output into text, controls and escape sequences, by ECMA-48 §5.4 (control sequences) and
// §5.6 (control strings).
import { CONTROL_STRING, MUSIC, OPEN_TUNE, parseParameters, parseSgr } from '../../base/text/escapes.ts';

export interface ControlSequence {
  readonly kind: 'sequence';
  /** Any private prefix, intermediates and the final character, without the numbers: `m`, `?h`, ` D`. */
  readonly name: string;
  /** An omitted number is 0. */
  readonly params: readonly number[];
  readonly source: string;
}

/** What is `unseen` takes no room and does nothing: music, and a control string that breaks off. */
export type AnsiToken =
  | { readonly kind: 'text' | 'control' | 'escape' | 'string' | 'unseen'; readonly source: string }
  | ControlSequence;

const STRING_START = '\\x1b[\\]P_^X][\\x08-\\x0d -~]*';
// In the order tried. Numbered groups are several times faster than named ones.
const TOKEN = new RegExp(
  [
    '([^\\0-\\x1f\\x7f-\\x9f]+)',
    `(${CONTROL_STRING})`,
    `(${MUSIC}|${STRING_START})`,
    '\\x1b\\[([<-?]?)([0-?]{0,256})([ -/]{0,4}[@-~])',
    '(\\x1b(?:[ -/]{1,4}[0-~]|[0-Z\\\\`-~]))',
    '.',
  ].join('|'),
  'sy',
);
// Only a title or a link may hold more than ASCII.
const UNFINISHED = new RegExp(
  `(?:\\x1b(?:\\[[0-?]{0,257}[ -/]{0,4}|\\[${OPEN_TUNE}|\\][^\\x07\\x1b]*\\x1b?|[ -/]{0,4})|${STRING_START}\\x1b?)$`,
  'y',
);

/** A longer control string (a font or an image) that is still unfinished is dropped. */
const MAX_STRING_LENGTH = 1 << 20;

function toToken(match: RegExpExecArray): AnsiToken {
  const { 0: source, 1: text, 2: string, 3: unseen, 4: prefix, 5: numbers = '', 6: final, 7: pair } = match;
  if (text) return { kind: 'text', source };
  if (!final) return { kind: string ? 'string' : unseen ? 'unseen' : pair ? 'escape' : 'control', source };
  const name = prefix + final;
  const params = name === 'm' ? parseSgr(numbers) : parseParameters(numbers);
  return name === 'm' && params.length === 0
    ? { kind: 'unseen', source }
    : { kind: 'sequence', name, params, source };
}

/** Keeps a sequence that was cut between two writes. */
export class AnsiParser {
  #unfinished = '';

  parse(chunk: string): AnsiToken[] {
    return [...this.tokensOf(chunk)];
  }

  /** Parses only as far as it is read. It has to be read to its end before the next chunk. */
  *tokensOf(chunk: string): Generator<AnsiToken> {
    const text = this.#unfinished + chunk;
    let at = 0;
    while (at < text.length) {
      UNFINISHED.lastIndex = at;
      if (text[at] === '\x1b' && UNFINISHED.test(text)) break;
      TOKEN.lastIndex = at;
      const token = toToken(TOKEN.exec(text) as RegExpExecArray);
      at += token.source.length;
      yield token;
    }
    this.#unfinished = text.length - at > MAX_STRING_LENGTH ? '' : text.slice(at);
  }
}
