// expression = term [ ["&" | "|"] expression ]
// term       = ["!"] ( check | "(" expression ")" )
// check      = CAPITAL CAPITAL [ digits | "[" value { "," value } "]" ]

export const MAX_ACS_LENGTH = 1024;
export const MAX_ACS_NESTING = 32;

export interface AcsCheck {
  readonly kind: 'check';
  readonly code: string;
  /** `ID1` and `ID[1]` both hold one value. */
  readonly values: readonly string[];
}

export type AcsExpression =
  | AcsCheck
  | { readonly kind: 'not'; readonly operand: AcsExpression }
  | { readonly kind: 'and' | 'or'; readonly left: AcsExpression; readonly right: AcsExpression };

export class AcsSyntaxError extends Error {}

const SPACES = /\s*/y;
const CODE = /[A-Z]{2}/y;
const DIGITS = /\d+/y;
const LIST_VALUE = /[\p{L}\p{N}_+.-]+/uy;

class Parser {
  readonly #text: string;
  #at = 0;

  constructor(text: string) {
    this.#text = text;
  }

  whole(): AcsExpression {
    const expression = this.#expression(0);
    if (this.#peek() !== undefined) throw new AcsSyntaxError(`the ")" at column ${this.#at + 1} has no "("`);
    return expression;
  }

  #expression(depth: number): AcsExpression {
    const left = this.#term(depth);
    const next = this.#peek();
    if (next === undefined || next === ')') return left;
    if (next === '&' || next === '|') this.#at++;
    return { kind: next === '|' ? 'or' : 'and', left, right: this.#expression(depth) };
  }

  #term(depth: number): AcsExpression {
    const negated = this.#accept('!');
    const operand = this.#accept('(') ? this.#group(depth + 1) : this.#check();
    return negated ? { kind: 'not', operand } : operand;
  }

  #group(depth: number): AcsExpression {
    if (depth > MAX_ACS_NESTING) throw new AcsSyntaxError(`parentheses may nest ${MAX_ACS_NESTING} deep`);
    const inner = this.#expression(depth);
    return this.#accept(')') ? inner : this.#expected('")"');
  }

  #check(): AcsCheck {
    const code = this.#match(CODE) ?? this.#expected('a code of two capitals, as in GM[users],');
    if (this.#text[this.#at] === '[') return { kind: 'check', code, values: this.#list() };
    const digits = this.#match(DIGITS);
    return { kind: 'check', code, values: digits === undefined ? [] : [digits] };
  }

  #list(): string[] {
    const values: string[] = [];
    this.#accept('[');
    do {
      this.#match(SPACES);
      values.push(this.#match(LIST_VALUE) ?? this.#expected('a name or number'));
    } while (this.#accept(','));
    return this.#accept(']') ? values : this.#expected('"," or "]"');
  }

  #peek(): string | undefined {
    this.#match(SPACES);
    return this.#text[this.#at];
  }

  #accept(character: string): boolean {
    if (this.#peek() !== character) return false;
    this.#at++;
    return true;
  }

  #match(pattern: RegExp): string | undefined {
    pattern.lastIndex = this.#at;
    const found = pattern.exec(this.#text)?.[0];
    this.#at += found?.length ?? 0;
    return found;
  }

  #expected(what: string): never {
    const where = this.#at < this.#text.length ? `column ${this.#at + 1}` : 'the end';
    throw new AcsSyntaxError(`expected ${what} at ${where}`);
  }
}

/** Throws `AcsSyntaxError`. */
export function parseAcs(text: string): AcsExpression {
  if (text.length > MAX_ACS_LENGTH)
    throw new AcsSyntaxError(`it is longer than ${MAX_ACS_LENGTH} characters`);
  return new Parser(text).whole();
}
