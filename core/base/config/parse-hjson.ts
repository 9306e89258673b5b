import Hjson from 'hjson';
import { type Diagnostic, errorAt, warningAt } from './diagnostic.ts';
import type { Outline } from './hjson-outline.ts';
import { scanHjson } from './hjson-scanner.ts';
import { setLocation } from './source-location.ts';
import type { ConfigObject } from './tree.ts';

function attachLocations(container: ConfigObject, outline: Outline, file: string, line: number): void {
  setLocation(container, undefined, { file, line });
  for (const [key, written] of outline.members) {
    const { spelling } = written;
    setLocation(container, key, { file, line: written.line, ...(spelling && { spelling }) });
    if (written.outline) attachLocations(container[key] as ConfigObject, written.outline, file, written.line);
  }
}

/** Parses text with LF line ends to values that know their places. No `value` means a syntax error. */
export function parseHjson(text: string, file: string): { value?: ConfigObject; diagnostics: Diagnostic[] } {
  // The scan comes first: `hjson` has no depth limit, obeys `__proto__` and quotes the text in its errors.
  const scan = scanHjson(text);
  const warnings = scan.warnings.map(({ line, message }) => warningAt({ file, line }, message));
  if ('errors' in scan) {
    const errors = scan.errors.map(({ line, message }) => errorAt({ file, line }, message));
    return { diagnostics: [...errors, ...warnings] };
  }
  const escapes = new Set(scan.hexEscapes);
  const valid = text.replace(/\\x/g, (found, at: number) => (escapes.has(at) ? '\\u00' : found));
  // Most of a menu file is indentation, which `hjson` is slow to pass. Only multiline text depends on it.
  const value: ConfigObject = Hjson.parse(valid.includes("'''") ? valid : valid.replace(/\n[ \t]+/g, '\n'));
  attachLocations(value, scan.outline, file, scan.outline.line);
  return { value, diagnostics: warnings };
}
