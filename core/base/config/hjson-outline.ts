/** The shape of one block or list as it was written: all that the `hjson` package does not tell. */
export interface Outline {
  /** Empty for a file with no outer braces. */
  readonly closer: '}' | ']' | '';
  readonly line: number;
  /** The indent of the line that opens it. */
  readonly indent: number;
  /** By key or index. Of a repeated key, the last. */
  readonly members: Map<string, { line: number; outline?: Outline; spelling?: string }>;
  readonly children: Outline[];
  /** `indent` is known only when the closing bracket starts its line. */
  end?: { line: number; indent: number | undefined };
  /** The line of a quoteless value that may have taken in the closing bracket. */
  swallowedAt?: number;
}

export interface Finding {
  line: number;
  message: string;
}

export const SWALLOWED_CLOSER =
  'A value without quotes runs to the end of its line, so it takes in the closing bracket here. ' +
  'Put the value in quotes.';

function skew({ end, indent }: Outline): number {
  return (end?.indent ?? indent) - indent;
}

/**
 * A missing bracket shows only far below, but on the way each enclosing block is closed by the
 * bracket of the one outside it, which is indented less. The innermost such block is the culprit.
 */
export function blameUnclosed(open: Outline): Finding {
  const thief = open.children.findLast((child) => skew(child) < 0 && child.end?.indent === open.indent);
  if (thief) return blameUnclosed(thief);
  if (open.swallowedAt !== undefined) return { line: open.swallowedAt, message: SWALLOWED_CLOSER };
  const kind = open.closer === ']' ? 'list' : 'block';
  return { line: open.line, message: `The ${kind} that opens here is not closed. Add its "${open.closer}".` };
}

/** The mirror of `blameUnclosed`: a bracket too many closes a block that is indented less than it is. */
export function blameExtraCloser(parent: Outline, line: number): Finding {
  const early = parent.children.findLast((child) => skew(child) > 0);
  if (early?.end) return blameExtraCloser(early, early.end.line);
  return { line, message: 'This closing bracket is one too many. Remove it, or add the opening one above.' };
}
