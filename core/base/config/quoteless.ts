// A quoteless HJSON string runs to the end of its line. These are the signs that it took in more than
// was meant. Messages never quote the value, which may be a password.

/** `//` as in a URL, `#` as in "Node #1" and `/*` as in a file pattern are not comments. */
const COMMENT = /\s\/\/|[^:/]\/\/\s|\s#\s+\D|(?:\s\s|\t)#[A-Za-z]|\s\/\*(?:\s|[A-Za-z][^*]*\*\/)/;
/** Pipe codes and format fields belong on a screen: what holds them is decoration. */
const SCREEN_TEXT = /\|[0-9A-Z]{2}|\{\w/;
const NEXT_PAIR = /^[^\s,]+,\s*"?[a-z]\w*"?:\s/;
const WHOLE_PAIR = /^(?:[\w*-]+|"[^"]*"):(?:\s|$)/;

/** Whether the text has a `closer` that nothing in it opened, and `atEnd`, whether it ends with that. */
export function strayCloser(value: string, closer: '}' | ']'): 'atEnd' | 'inside' | undefined {
  if (!value.includes(closer)) return undefined;
  const opener = closer === '}' ? '{' : '[';
  let open = 0;
  for (let at = 0; at < value.length; at++) {
    if (value[at] === opener) open++;
    else if (value[at] === closer && --open < 0) {
      return /^[\s,\]}]*(?:$|#|\/[/*])/.test(value.slice(at)) ? 'atEnd' : 'inside';
    }
  }
  return undefined;
}

/** A warning if the value took in a comment or a comma. */
export function swallowedText(value: string): string | undefined {
  const comment = COMMENT.exec(value);
  if (comment && !SCREEN_TEXT.test(value.slice(comment.index + 1))) {
    return 'The comment on this line is read as part of the value. Put the value in quotes, or move the comment.';
  }
  if (value.endsWith(',')) {
    return 'The comma that ends this line is read as part of the value. Remove it, or put the value in quotes.';
  }
  if (NEXT_PAIR.test(value)) {
    return 'The comma and the key after it are read as part of the value. Put the value in quotes.';
  }
  return undefined;
}

/** Whether a value found on the line after its key is really the next `key: value`. */
export function looksLikePair(value: string): boolean {
  return WHOLE_PAIR.test(value);
}
