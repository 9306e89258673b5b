// Reports for the sysop's terminal. They hold what commands wrote, so nothing in them may act on it.
import { styleText } from 'node:util';
import { displayWidth, printable } from '../../base/text/width.ts';

export type Line = string | { readonly text: string; readonly isFailure: boolean };

export const oneLine = (text: string): string => printable(text.replace(/\s*[\n\t]\s*/g, ' '));

export function indented(text: string, indent: string): string[] {
  const trimmed = text.trimEnd();
  return trimmed === '' ? [] : trimmed.split('\n').map((line) => indent + line.replaceAll('\t', '    '));
}

/** Only on a terminal, and not if NO_COLOR is set. */
export function coloured(colour: 'red' | 'yellow', text: string): string {
  const hasColour = process.stdout.isTTY && !process.env.NO_COLOR;
  return hasColour ? styleText(colour, text, { validateStream: false }) : text;
}

/** A word as it has to be typed in a command that a report suggests. */
export const forShell = (word: string): string =>
  /^[\w./:+-]+$/.test(word) ? word : `'${word.replaceAll("'", "'\\''")}'`;

export function printLines(lines: readonly Line[]): void {
  const shown = lines.map((line) => {
    const { text, isFailure } = typeof line === 'string' ? { text: line, isFailure: false } : line;
    const safe = printable(text).trimEnd();
    return isFailure ? coloured('red', safe) : safe;
  });
  console.log(shown.join('\n'));
}

/** JSON leaves C1 controls and the marks that reverse text as they are. */
export function safeJson(value: unknown, indent?: number): string {
  const escaped = (char: string): string => `\\u${char.charCodeAt(0).toString(16).padStart(4, '0')}`;
  return JSON.stringify(value, undefined, indent).replace(/[\x7f-\x9f\u2028-\u202e\u2066-\u2069]/g, escaped);
}

export function printJson(value: unknown): void {
  console.log(safeJson(value, 2));
}

/** One line for each row, with its cells in columns. */
export function alignColumns(rows: readonly (readonly string[])[], separator: string = '  '): string[] {
  const cleaned = rows.map((row) => row.map(oneLine));
  const widths: number[] = [];
  for (const row of cleaned)
    for (const [column, cell] of row.entries())
      widths[column] = Math.max(widths[column] ?? 0, displayWidth(cell));
  const pad = (cell: string, column: number): string =>
    cell + ' '.repeat((widths[column] ?? 0) - displayWidth(cell));
  return cleaned.map((row) => row.map(pad).join(separator));
}
