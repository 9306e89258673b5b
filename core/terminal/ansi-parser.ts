// Splits output into text, controls and escape sequences, by ECMA-48 §5.4 (control sequences) and
// §5.6 (control strings).

export interface ControlSequence {
  readonly kind: 'sequence';
  /** Any private prefix, intermediates and the final character, without the numbers: `m`, `?h`, ` D`. */
  readonly name: string;
  /** An omitted number is 0. */
  readonly params: readonly number[];
  readonly source: string;
}

export type AnsiToken =
  { readonly kind: 'text' | 'control' | 'escape' | 'string'; readonly source: string } | ControlSequence;

const TOKEN =
  /(?<text>[^\p{Cc}]+)|\x1b\[(?<prefix>[<-?]?)(?<params>[0-?]{0,128})(?<final>[ -/]{0,4}[@-~])|(?<string>\x1b[\]P_^X][^\x07\x1b]*(?:\x07|\x1b\\))|(?<escape>\x1b(?:[ -/]{1,4}[0-~]|[0-OQ-WYZ\\`-~]))|./suy;
const UNFINISHED = /\x1b(?:\[[0-?]{0,129}[ -/]{0,4}|[\]P_^X][^\x07\x1b]*\x1b?|[ -/]{0,4})$/y;

/** A longer control string (a font or an image) that is still unfinished is dropped. */
const LONGEST_STRING = 1 << 20;
const LARGEST_PARAMETER = 9999;

function toToken({ 0: source, groups = {} }: RegExpExecArray): AnsiToken {
  if (groups.text) return { kind: 'text', source };
  if (!groups.final) return { kind: groups.string ? 'string' : groups.escape ? 'escape' : 'control', source };
  const numbers = groups.params ? groups.params.split(/[;:]+?/) : [];
  const params = numbers.map((digits) => Math.min(Number(digits) || 0, LARGEST_PARAMETER));
  return { kind: 'sequence', name: groups.prefix + groups.final, params, source };
}

/** Keeps a sequence that was cut between two writes. */
export class AnsiParser {
  #unfinished = '';

  parse(chunk: string): AnsiToken[] {
    const text = this.#unfinished + chunk;
    const tokens: AnsiToken[] = [];
    let at = 0;
    while (at < text.length) {
      UNFINISHED.lastIndex = at;
      if (text[at] === '\x1b' && UNFINISHED.test(text)) break;
      TOKEN.lastIndex = at;
      const token = toToken(TOKEN.exec(text) as RegExpExecArray);
      tokens.push(token);
      at += token.source.length;
    }
    this.#unfinished = text.length - at > LONGEST_STRING ? '' : text.slice(at);
    return tokens;
  }
}
