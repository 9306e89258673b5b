import { printable } from '../../base/text/width.ts';

/** In characters: a node message, the reason for a page, a line of chat, a rumour. */
export const MAX_TYPED_LINE_LENGTH = 255;

/** What a caller typed, as one trimmed line within the limit, whatever the form allowed. */
export function typedLine(text: unknown): string {
  return [...printable(String(text ?? '')).trim()].slice(0, MAX_TYPED_LINE_LENGTH).join('');
}
