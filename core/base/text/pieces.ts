// Long text a little at a time, where splitting it all at once would hold up other callers.

const PIECE_LENGTH = 2048;

/** Short runs of the text, never cut inside a character. */
export function* piecesOf(text: string): Generator<string> {
  for (let start = 0; start < text.length; ) {
    const last = start + PIECE_LENGTH - 1;
    const end = last + ((text.codePointAt(last) ?? 0) > 0xffff ? 2 : 1);
    yield text.slice(start, end);
    start = end;
  }
}

/** What `split` gives for a global pattern, each part with the separator that follows it; the last has none. */
export function* splitLazily(text: string, separator: RegExp): Generator<[part: string, separator: string]> {
  let start = 0;
  for (const { 0: found, index } of text.matchAll(separator)) {
    yield [text.slice(start, index), found];
    start = index + found.length;
  }
  yield [text.slice(start), ''];
}
