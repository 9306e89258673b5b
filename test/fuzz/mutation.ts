// An input is a string. For a parser of bytes, each character stands for one.
import fc from 'fast-check';

export const MAX_INPUT_LENGTH = 1 << 16;

export const joined = (piece, separator = '', maxLength = 12) =>
  fc.array(piece, { minLength: 1, maxLength, size: 'max' }).map((pieces) => pieces.join(separator));

export const sequence = (...parts) =>
  fc
    .tuple(...parts.map((part) => (typeof part === 'string' ? fc.constant(part) : part)))
    .map((all) => all.join(''));

export const optional = (part) => fc.oneof(fc.constant(''), part);

export const number = fc.oneof(
  fc.nat(30).map(String),
  fc.constantFrom(
    ...'255 256 999 9999 65535 65536 2147483648 9007199254740993 -1 0.5 1e9'.split(' '),
    '9'.repeat(400),
  ),
);

const place = fc.nat(0xffff);
const character = fc.oneof(
  fc.nat(255).map((code) => String.fromCharCode(code)),
  fc.string({ unit: 'binary', maxLength: 2 }),
);

/** Replaces a stretch with other text, with nothing, or with many copies of itself. */
const edit = fc.oneof(
  { weight: 4, arbitrary: fc.record({ at: place, length: fc.nat(2), insert: fc.oneof(character, number) }) },
  { weight: 2, arbitrary: fc.record({ at: place, length: fc.nat(300), insert: fc.constant('') }) },
  {
    weight: 2,
    arbitrary: fc.record({
      at: place,
      length: fc.integer({ min: 1, max: 12 }),
      copies: fc.constantFrom(2, 3, 10, 40, 130, 600, 5000, MAX_INPUT_LENGTH),
    }),
  },
);

function applyEdit(text, { at, length, insert, copies }) {
  const start = at % (text.length + 1);
  const stretch = text.slice(start, start + length);
  const room = Math.max(1, Math.floor((MAX_INPUT_LENGTH - text.length) / length));
  return (
    text.slice(0, start) + (insert ?? stretch.repeat(Math.min(copies, room))) + text.slice(start + length)
  );
}

/** Inputs as the grammar gives them, and the same after a few edits. */
export const mutated = (grammar) =>
  fc.tuple(grammar, fc.array(edit, { maxLength: 3 })).map(([text, edits]) => edits.reduce(applyEdit, text));
