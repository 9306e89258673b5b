import Hjson from 'hjson';
import {
  blameExtraCloser,
  blameUnclosed,
  type Finding,
  type Outline,
  SWALLOWED_CLOSER,
} from './hjson-outline.ts';
import { MAX_DEPTH } from './limits.ts';
import { looksLikePair, strayCloser, swallowedText } from './quoteless.ts';

// Follows the grammar of the `hjson` package token for token, but keeps places and builds no values.
// No message quotes a value, or text that failed to parse: either may be a password.

const BLANK = /[\0- ]*/y;
const BARE_KEY = /[^\0- {}[\],:]*/y;
const REST_OF_LINE = /[^\n]*/y;
const STRING_RUN = { '"': /[^"\\\n]*/y, "'": /[^'\\\n]*/y };
const ESCAPE = /\\(?:["'\\/bfnrt]|u[0-9a-fA-F]{4})/y;
const HEX_ESCAPE = /\\x[0-9a-fA-F]{2}/y;
/** Unlike a quoteless string, these end at a comma, a bracket or a comment. */
const KEYWORD = /(?:true|false|null)[^\S\n]*(?=[,}\]#\n]|\/[/*]|$)/y;
const NUMBER = /-?(?:0|[1-9]\d*)(?:\.\d*)?(?:[eE][+-]?\d+)?[\0-\t\v- ]*(?=[,}\]#\n]|\/[/*]|$)/y;
const HASH_AND_DIGIT = /#\d[^\n]*/y;
const INVISIBLE = /^[\s\u200b]|[\s\u200b]$/;
/** A key that holds a colon, as an address does, and so is cut short there. */
const KEY_WITH_COLON = /([\w*.-]+(?::[\w*./@-]+)+)[ \t]*:[ \t]*(?:[{[][ \t]*(?:$|#|\/\/|\w+[ \t]*:)|$)/my;
/** Where a block follows, what stands before it is a key and no secret. */
const KEY_WITH_SPACE = /(\w[\w.*@/-]*(?:[ ,]+[\w.*@/-]+)+)[ \t]*:[ \t]*[{[]/y;
const ADDRESS_KEY = /([\d*]+:[\d*]+(?:\/[\d*]+(?:\.[\d*]+)?)?(?:@[\w.-]+)?)[ \t]*:\s/y;
const TAB_WIDTH = 4;

const NO_VALUE = 'This key has no value. Give it one (in quotes if it starts with # or //), or write "".';
const NOT_A_BLOCK =
  'Expected "key: value" after the "{". If this is text that starts with "{", put it in quotes.';
const NOT_AN_ESCAPE = 'HJSON has no \\x, so it is read as \\u00. Write that, or \\\\ for a backslash.';
const CUT_AT_COMMA = 'Text that starts with a number ends at its first comma. Put the value in quotes.';
const CUT_AT_HASH =
  'After a number, "#" starts a comment. If it is part of the text, put the value in quotes.';
const OPEN_COMMENT = 'The comment that opens here hides the rest of the file. Close it with */.';

/** `hexEscapes` holds the offset of each `\x`. */
export type Scan = { warnings: Finding[] } & (
  | { outline: Outline; hexEscapes: number[] }
  | { errors: Finding[] }
);

type Written = { outline?: Outline; spelling?: string };

class SyntaxFault extends Error {
  readonly finding: Finding;

  constructor(finding: Finding) {
    super(finding.message);
    this.finding = finding;
  }
}

class Scanner {
  readonly warnings: Finding[] = [];
  /** Traps that change the file's structure. If it then fails to parse, they are the cause. */
  readonly suspects: Finding[] = [];
  readonly hexEscapes: number[] = [];
  readonly #text: string;
  #at = 0;
  #line = 1;
  #lineStart = 0;
  /** The last line that had a number or a keyword as a value. */
  #literalLine = 0;
  #lineEnd: number;
  #indent: { line: number; width: number; end: number } = { line: 0, width: 0, end: 0 };

  constructor(text: string) {
    this.#text = text;
    this.#lineEnd = text.indexOf('\n');
  }

  document(): Outline {
    const first = this.#skipBlank();
    if (first === '[') this.#fail('The file must hold keys and values, not a list. Start it with "{".');
    if (first !== '{')
      return this.#members({ closer: '', line: 1, indent: -1, members: new Map(), children: [] }, 1);

    const root = this.#container(1);
    const end = root.end?.line ?? 1;
    if (this.#skipBlank() === '') return root;
    if (root.end?.indent === root.indent && !this.#text.includes('}', this.#at)) {
      this.#fail(`Nothing may follow the file's last "}", on line ${end}. Move this above it, or remove it.`);
    }
    throw new SyntaxFault(
      blameExtraCloser(root, root.end?.indent === root.indent && this.#sees('}') ? this.#line : end),
    );
  }

  #container(depth: number): Outline {
    if (depth > MAX_DEPTH)
      this.#fail(`Blocks are nested more than ${MAX_DEPTH} deep. Look for unclosed ones.`);
    const closer = this.#sees('{') ? '}' : ']';
    const indent = this.#lineIndent().width;
    this.#at++;
    return this.#members({ closer, line: this.#line, indent, members: new Map(), children: [] }, depth);
  }

  #members(outline: Outline, depth: number): Outline {
    for (let next = this.#skipBlank(); next !== outline.closer; next = this.#skipBlank()) {
      const inList = outline.closer === ']';
      if (next === '' || next === '}' || next === ']' || (!inList && (next === '{' || next === '['))) {
        throw new SyntaxFault(this.#blameBracket(outline, next));
      }
      const line = this.#line;
      const key = inList ? String(outline.members.size) : this.#key(outline);
      const earlier = outline.members.get(key);
      if (earlier) {
        const message = `"${key}" is also on line ${earlier.line}, and only this one counts. Remove or rename one.`;
        this.warnings.push({ line, message });
      }
      outline.members.set(key, { line, ...this.#value(outline, line, depth) });
      if (this.#skipBlank() === ',') this.#at++;
    }
    outline.end = { line: this.#line, indent: this.#leadingIndent() };
    this.#at++;
    return outline;
  }

  #blameBracket(open: Outline, found: string): Finding {
    const indent = this.#leadingIndent();
    const isInside = found !== '' && (open.closer === '' || (indent ?? open.indent) > open.indent);
    if (!isInside) return blameUnclosed(open);
    if (found === '}' || found === ']') return blameExtraCloser(open, this.#line);
    return { line: this.#line, message: `This "${found}" has no key. Put "name:" before it.` };
  }

  #key(parent: Outline): string {
    const line = this.#line;
    const start = this.#at;
    let key: string;
    if (this.#sees('"') || this.#sees("'")) {
      this.#quoted();
      key = Hjson.parse(`[${this.#text.slice(start, this.#at)}]`)[0];
      this.#skipBlank();
    } else {
      key = this.#take(BARE_KEY);
      if (INVISIBLE.test(key)) this.#fail('This line holds a no-break or zero-width space. Type it afresh.');
      if (key === '')
        this.#fail(`A key is missing before this "${this.#text[start]}". Add one, or remove it.`);
      this.#take(BLANK);
      this.#suspectBareKey(start, line);
    }
    if (!this.#sees(':')) {
      if (this.#literalLine === line) this.#fail(CUT_AT_COMMA, line);
      if (parent.closer && parent.line === line) this.#fail(NOT_A_BLOCK, line);
      this.#fail('Expected "key: value" here. Add the colon, or put quotes round a key with spaces.', line);
    }
    if (key === '__proto__') this.#fail('"__proto__" cannot be a key. Choose another name.', line);
    this.#at++;
    return key;
  }

  #suspectBareKey(start: number, line: number): void {
    if (this.#sees(': ')) return;
    for (const pattern of [ADDRESS_KEY, KEY_WITH_COLON, KEY_WITH_SPACE]) {
      pattern.lastIndex = start;
      const [written, key] = pattern.exec(this.#text) ?? [];
      if (!written || !key) continue;
      const isBlock =
        /[{[]/.test(written) || /^\s*\{/.test(this.#text.slice(pattern.lastIndex, pattern.lastIndex + 200));
      if (pattern === KEY_WITH_COLON && !isBlock) continue;
      const holds = pattern === KEY_WITH_SPACE ? 'a space or a comma' : 'a colon';
      this.suspects.push({ line, message: `A key that holds ${holds} needs quotes. Write "${key}".` });
      return;
    }
  }

  #value(parent: Outline, keyLine: number, depth: number): Written | undefined {
    const first = this.#skipBlank();
    if (first === '{' || first === '[') {
      const child = this.#container(depth + 1);
      parent.children.push(child);
      return { outline: child };
    }
    if (first === '' && parent.closer === '') {
      // With no brace to miss, `hjson` reads the end of the file as empty text.
      this.warnings.push({ line: keyLine, message: NO_VALUE });
      return undefined;
    }
    if (first === '' || first === '}' || first === ']') this.#fail(NO_VALUE, keyLine);
    if (first === ',' || first === ':')
      this.#fail(`A value cannot start with "${first}". Remove it, or use quotes.`);

    if (this.#sees("'''")) this.#multiline();
    else if (first === '"' || first === "'") this.#quoted(true);
    else {
      const literal = this.#literal();
      if (literal) {
        this.#literalLine = this.#line;
        if (this.#take(HASH_AND_DIGIT)) this.warnings.push({ line: this.#line, message: CUT_AT_HASH });
        return literal;
      }
      this.#quoteless(parent, keyLine);
    }
    return undefined;
  }

  #literal(): Written | undefined {
    const start = this.#at;
    if (this.#take(KEYWORD)) return {};
    const spelling = this.#take(NUMBER).trim();
    const number = Number.parseFloat(spelling);
    if (Number.isFinite(number)) return String(number) === spelling ? {} : { spelling };
    this.#at = start;
    return undefined;
  }

  #quoteless(parent: Outline, keyLine: number): void {
    const line = this.#line;
    const value = this.#take(REST_OF_LINE).trim();
    const stray = parent.closer === '' ? undefined : strayCloser(value, parent.closer);
    if (line > keyLine && looksLikePair(value)) {
      this.suspects.push({ line: keyLine, message: `${NO_VALUE} As it is, line ${line} becomes its value.` });
    } else if (stray && parent.line === line) {
      this.suspects.push({ line, message: SWALLOWED_CLOSER });
    } else {
      if (stray === 'atEnd') parent.swallowedAt ??= line;
      const message = swallowedText(value);
      if (message) this.warnings.push({ line, message });
    }
  }

  #quoted(isValue = false): void {
    const quote = this.#sees('"') ? '"' : "'";
    this.#at++;
    do this.#take(STRING_RUN[quote]);
    while (this.#take(ESCAPE) || (isValue && this.#hexEscape()));
    if (this.#sees('\\'))
      this.#fail('A backslash inside quotes starts an escape. Write \\\\ for a backslash.');
    if (!this.#sees(quote)) this.#fail(`The quote on this line is not closed. Add the closing ${quote}.`);
    this.#at++;
  }

  /** Not HJSON, but some releases of ENiGMA½ have it in their stock menus. */
  #hexEscape(): boolean {
    const at = this.#at;
    if (!this.#take(HEX_ESCAPE)) return false;
    this.hexEscapes.push(at);
    this.warnings.push({ line: this.#line, message: NOT_AN_ESCAPE });
    return true;
  }

  #multiline(): void {
    const end = this.#text.indexOf("'''", this.#at + 3);
    if (end < 0) this.#fail("The text that opens here with ''' is not closed. Add the closing '''.");
    this.#moveTo(end + 3);
  }

  /** Passes spaces and comments, and gives the character after them: empty at the end. */
  #skipBlank(): string {
    for (;;) {
      this.#pass(BLANK);
      const next = this.#text.charAt(this.#at);
      if (next !== '#' && next !== '/') return next;
      if (next === '#' || this.#sees('//')) this.#pass(REST_OF_LINE);
      else if (this.#sees('/*')) {
        const end = this.#text.indexOf('*/', this.#at + 2);
        if (end < 0) this.suspects.push({ line: this.#line, message: OPEN_COMMENT });
        this.#moveTo(end < 0 ? this.#text.length : end + 2);
      } else return next;
    }
  }

  #sees(token: string): boolean {
    return this.#text.startsWith(token, this.#at);
  }

  #pass(pattern: RegExp): void {
    pattern.lastIndex = this.#at;
    if (pattern.test(this.#text)) this.#moveTo(pattern.lastIndex);
  }

  #take(pattern: RegExp): string {
    const start = this.#at;
    this.#pass(pattern);
    return this.#text.slice(start, this.#at);
  }

  #moveTo(at: number): void {
    this.#at = at;
    while (this.#lineEnd >= 0 && this.#lineEnd < at) {
      this.#line++;
      this.#lineStart = this.#lineEnd + 1;
      this.#lineEnd = this.#text.indexOf('\n', this.#lineStart);
    }
  }

  #lineIndent(): { width: number; end: number } {
    if (this.#indent.line !== this.#line) {
      let [width, end] = [0, this.#lineStart];
      for (; this.#text[end] === ' ' || this.#text[end] === '\t'; end++) {
        width += this.#text[end] === ' ' ? 1 : TAB_WIDTH - (width % TAB_WIDTH);
      }
      this.#indent = { line: this.#line, width, end };
    }
    return this.#indent;
  }

  /** The line's indent, if the next character is its first. */
  #leadingIndent(): number | undefined {
    const { width, end } = this.#lineIndent();
    return end === this.#at ? width : undefined;
  }

  #fail(message: string, line: number = this.#line): never {
    throw new SyntaxFault({ line, message });
  }
}

/** Finds the line of every key and item in HJSON text with LF line ends, or the line that breaks it. */
export function scanHjson(text: string): Scan {
  const scanner = new Scanner(text);
  const { warnings, suspects, hexEscapes } = scanner;
  try {
    const outline = scanner.document();
    return { outline, hexEscapes, warnings: [...warnings, ...suspects] };
  } catch (error) {
    if (!(error instanceof SyntaxFault)) throw error;
    return { errors: suspects.length > 0 ? suspects : [error.finding], warnings };
  }
}
