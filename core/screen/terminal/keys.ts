// The keys that a caller can press, their names in menu files, and what terminals send for them.

export interface Key {
  /** With its modifiers, always in this order: `ctrl + meta + shift + left arrow`. */
  readonly name: string;
  readonly ctrl: boolean;
  readonly meta: boolean;
  readonly shift: boolean;
}

/** Digits, punctuation and non-ASCII text have no `key`. Keys sent as an escape sequence have no `ch`. */
export interface KeyPress {
  readonly ch: string | undefined;
  readonly key: Key | undefined;
}

// The bits of xterm's modifier parameter, less one (ctlseqs, "PC-Style Function Keys").
const SHIFT = 1;
const ALT = 2;
const CTRL = 4;
const META = 8;

/** What follows the ESC, for each key. */
const SEQUENCES: Readonly<Record<string, readonly string[]>> = {
  'up arrow': ['[A', 'OA'],
  'down arrow': ['[B', 'OB'],
  'right arrow': ['[C', 'OC'],
  'left arrow': ['[D', 'OD'],
  clear: ['[E', 'OE'],
  home: ['[H', 'OH', '[1~', '[7~'],
  end: ['[F', 'OF', '[4~', '[8~', '[K'],
  insert: ['[2~', '[@'],
  delete: ['[3~'],
  'page up': ['[5~', '[[5~', '[V'],
  'page down': ['[6~', '[[6~', '[U'],
  f1: ['OP', '[11~', '[[A', '[P'],
  f2: ['OQ', '[12~', '[[B', '[Q'],
  f3: ['OR', '[13~', '[[C'],
  f4: ['OS', '[14~', '[[D', '[S'],
  f5: ['Ot', '[15~', '[[E'],
  f6: ['[17~'],
  f7: ['[18~'],
  f8: ['[19~'],
  f9: ['[20~'],
  f10: ['[21~'],
  f11: ['[23~'],
  f12: ['[24~'],
};

/** Every named key, without modifiers. Menus may name `line feed`, though it arrives as `return`. */
export const KEY_NAMES: readonly string[] = Object.freeze([
  ...['return', 'line feed', 'escape', 'tab', 'space', 'backspace'],
  ...Object.keys(SEQUENCES),
]);

/** True when a menu's `keys` entry names a key, or a character that is matched as it is. */
export function isKeyName(name: string): boolean {
  const base = name.replace(/^(ctrl \+ )?(meta \+ )?(shift \+ )?/, '');
  if (KEY_NAMES.includes(base) || /^[a-z]$/.test(base) || /^meta \+ \d$/.test(name)) return true;
  return /^[^A-Z ]$/u.test(name);
}

function press(ch: string | undefined, base?: string, modifiers = 0): KeyPress {
  if (base === undefined) return Object.freeze({ ch, key: undefined });
  const ctrl = (modifiers & CTRL) !== 0;
  const meta = (modifiers & (ALT | META)) !== 0;
  const shift = (modifiers & SHIFT) !== 0;
  const name = `${ctrl ? 'ctrl + ' : ''}${meta ? 'meta + ' : ''}${shift ? 'shift + ' : ''}${base}`;
  return Object.freeze({ ch, key: Object.freeze({ name, ctrl, meta, shift }) });
}

export const RETURN = press('\r', 'return');
export const ESCAPE = press('\x1b', 'escape');
export const DEL_AS_DELETE = press('\x7f', 'delete');

const NAMED_CHARACTERS: Readonly<Record<string, KeyPress>> = {
  '\b': press('\b', 'backspace'),
  '\t': press('\t', 'tab'),
  '\n': RETURN,
  '\r': RETURN,
  '\x1b': ESCAPE,
  ' ': press(' ', 'space'),
  '\x7f': press('\x7f', 'backspace'),
};

function asciiPress(ch: string): KeyPress {
  if (/[\x01-\x1a]/.test(ch)) return press(ch, String.fromCharCode(ch.charCodeAt(0) + 0x60), CTRL);
  if (/[a-z]/.test(ch)) return press(ch, ch);
  return /[A-Z]/.test(ch) ? press(ch, ch.toLowerCase(), SHIFT) : press(ch);
}

function metaPress(ch: string): KeyPress | undefined {
  if (/[a-z0-9]/.test(ch)) return press(undefined, ch, ALT);
  if (/[A-Z]/.test(ch)) return press(undefined, ch.toLowerCase(), ALT | SHIFT);
  if (ch === '\b' || ch === '\x7f') return press(undefined, 'backspace', ALT);
  return ch === ' ' ? press(ch, 'space', ALT) : undefined;
}

const ASCII = Array.from({ length: 0x80 }, (_, code) => String.fromCharCode(code));
const ASCII_PRESSES = ASCII.map((ch) => NAMED_CHARACTERS[ch] ?? asciiPress(ch));
const META_PRESSES = ASCII.map(metaPress);

export function keyForCharacter(code: number): KeyPress {
  return ASCII_PRESSES[code] ?? { ch: String.fromCodePoint(code), key: undefined };
}

/** The key that Alt and this character make, if it has a name. */
export function keyForMeta(code: number): KeyPress | undefined {
  return META_PRESSES[code];
}

/** The forms that `sequence` takes while modifiers are held, each with its modifier bits. */
function* modifiedForms(sequence: string): Generator<[string, number]> {
  const number = /^\[(\d+)~$/.exec(sequence)?.[1];
  const letter = /^\[([A-Z])$/.exec(sequence)?.[1];
  for (let bits = 0; bits <= (SHIFT | ALT | CTRL | META); bits++) {
    if (number) yield [`[${number};${bits + 1}~`, bits];
    if (letter) yield [`[1;${bits + 1}${letter}`, bits];
  }
  // rxvt changes the last character instead.
  if (number) {
    yield [`[${number}$`, SHIFT];
    yield [`[${number}^`, CTRL];
  } else if (letter && letter <= 'E') {
    yield [`[${letter.toLowerCase()}`, SHIFT];
    yield [`O${letter.toLowerCase()}`, CTRL];
  }
}

const SEQUENCE_PRESSES = new Map<string, KeyPress>([
  ['[Z', press(undefined, 'tab', SHIFT)],
  ['OM', RETURN],
]);
for (const [name, sequences] of Object.entries(SEQUENCES)) {
  const presses: KeyPress[] = [];
  for (const sequence of sequences) {
    for (const [form, bits] of [[sequence, 0] as const, ...modifiedForms(sequence)]) {
      presses[bits] ??= press(undefined, name, bits);
      SEQUENCE_PRESSES.set(form, presses[bits]);
    }
  }
}

/** `sequence` is what followed the ESC. */
export function keyForSequence(sequence: string): KeyPress | undefined {
  return SEQUENCE_PRESSES.get(sequence);
}
