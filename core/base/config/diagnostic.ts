import { isAbsolute, relative, sep } from 'node:path';
import { SysopError } from '../runtime/errors.ts';
import type { SourceLocation } from './source-location.ts';

export interface Diagnostic {
  severity: 'error' | 'warning';
  file: string;
  line: number;
  /** The cause and the likely fix. */
  message: string;
  /** Set where the board runs on without the part at fault: the message, less what that costs. */
  flaw?: string;
}

export interface Loaded<T> {
  value: T;
  /** Every file that was read or looked for: a change to any of them calls for a reload. */
  files: string[];
  diagnostics: Diagnostic[];
}

/** Stands in for a place when a value came from code and not from a file. */
export const NOWHERE: SourceLocation = { file: '(settings)', line: 1 };

export function errorAt({ file, line }: SourceLocation = NOWHERE, message: string): Diagnostic {
  return { severity: 'error', file, line, message };
}

export function warningAt({ file, line }: SourceLocation = NOWHERE, message: string): Diagnostic {
  return { severity: 'warning', file, line, message };
}

/** An error that the board survives at some `cost`. A warning stays as it is. */
export function survived(
  diagnostic: Diagnostic,
  cost?: string,
  severity: Diagnostic['severity'] = 'warning',
): Diagnostic {
  if (diagnostic.severity !== 'error') return diagnostic;
  const flaw = diagnostic.flaw ?? diagnostic.message;
  return { ...diagnostic, severity, flaw, message: cost ? `${flaw} Until then, ${cost}.` : flaw };
}

export function hasErrors(diagnostics: readonly Diagnostic[]): boolean {
  return diagnostics.some(({ severity }) => severity === 'error');
}

/** In order of file and line, with each fault once however many references lead to it. */
export function tidyDiagnostics(diagnostics: readonly Diagnostic[]): Diagnostic[] {
  const distinct = new Map<string, Diagnostic>();
  for (const each of diagnostics) {
    const key = `${each.file}:${each.line}: ${each.message}`;
    if (distinct.get(key)?.severity !== 'error') distinct.set(key, each);
  }
  return [...distinct.values()].sort((a, b) => {
    if (a.file === b.file) return a.line - b.line;
    return a.file < b.file ? -1 : 1;
  });
}

/** A file inside `relativeTo` is named from there. */
export function shortName(file: string, relativeTo?: string): string {
  const short = relativeTo !== undefined && isAbsolute(file) ? relative(relativeTo, file) : file;
  return short === '' || short.startsWith(`..${sep}`) ? file : short;
}

/** `FILE:LINE: error: message`, on one line. */
export function formatDiagnostic(diagnostic: Diagnostic, relativeTo?: string): string {
  const { file, line, severity, message } = diagnostic;
  const name = shortName(file, relativeTo);
  // Names come from files, and must not be able to drive the sysop's terminal.
  return `${name}:${line}: ${severity}: ${message}`.replace(/\p{Cc}/gu, '?');
}

export class ConfigError extends SysopError {
  override readonly name: string = 'ConfigError';
  /** The errors, and the warnings found with them. */
  readonly diagnostics: Diagnostic[];
  /** The files to watch for the mend. */
  readonly files: string[];

  constructor(diagnostics: readonly Diagnostic[], files: readonly string[] = []) {
    const tidy = tidyDiagnostics(diagnostics);
    super(tidy.map((each) => formatDiagnostic(each)).join('\n'));
    this.diagnostics = tidy;
    this.files = [...new Set(files)];
  }
}

/** Ends a load: gives its result, or if there is none throws all that was found. */
export function loadedOrThrow<T>(
  value: T | undefined,
  files: readonly string[],
  diagnostics: readonly Diagnostic[],
): Loaded<T> {
  if (value === undefined) throw new ConfigError(diagnostics, files);
  return { value, files: [...new Set(files)], diagnostics: tidyDiagnostics(diagnostics) };
}
