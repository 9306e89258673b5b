import { type Encoding, findEncoding } from './encoding.ts';

/** What the engine has to know of a terminal in order to draw on it. */
export interface Profile {
  /** The same for all terminals that get the same bytes. */
  readonly id: string;
  readonly encoding: Encoding;
  /**
   * An ANSI-BBS terminal has bold and blink in place of bright colours, wraps as soon as the last column
   * is written, homes on a clear, and sends 0x7F for Delete. The others behave as xterm does.
   */
  readonly isAnsiBbs: boolean;
  /** SyncTERM can change fonts and turn wrapping off. */
  readonly isSyncTerm: boolean;
}

export interface TerminalSettings {
  readonly utf8TermList: readonly string[];
  readonly cp437TermList: readonly string[];
}

const UTF8_FAMILIES = ['xterm', 'tmux', 'alacritty', 'foot', 'putty', 'wezterm', 'st', 'vte'];

/** True for terminals that normally use UTF-8. `screen-256color` counts as `screen`. */
export function isUnixTerminal(type: string, settings: TerminalSettings): boolean {
  if (settings.cp437TermList.includes(type)) return false;
  const isOf = (family: string): boolean => type === family || type.split(/[-.]/)[0] === family;
  return type.startsWith('xterm') || UTF8_FAMILIES.some(isOf) || settings.utf8TermList.some(isOf);
}

export function createProfile(encodingName: string, terminalType = ''): Profile {
  const encoding = findEncoding(encodingName);
  if (!encoding) throw new Error(`"${encodingName}" is not UTF-8 or a known single-byte code page`);
  const isAnsiBbs = encoding.name !== 'utf8';
  const isSyncTerm = isAnsiBbs && terminalType === 'syncterm';
  return { id: isSyncTerm ? `${encoding.name} syncterm` : encoding.name, encoding, isAnsiBbs, isSyncTerm };
}
