import { locate } from '../../base/config/source-location.ts';
import type { Action, Method } from '../plan.ts';
import type { Block } from './block.ts';

export interface ActionKeys {
  readonly action?: string | readonly string[];
  readonly args?: readonly unknown[];
  readonly parallel?: boolean;
}

export function readMethod<T extends object>(block: Block<T>, key: keyof T & string): Method | undefined {
  // The name follows the last colon, since a Windows path has one too.
  const [, path, name] = /^@method:(.+):([^:/\\\s]+)$/.exec(String(block.values[key]).trim()) ?? [];
  if (!path || !name) return block.refuse(key, ' must be written "@method:path/to/file.js:name".');
  return { kind: 'method', path, name, at: locate(block.values, key) };
}

function readProgram(block: Block<ActionKeys>, program: string): Action | undefined {
  if (program === '') return block.refuse('action', ' needs a program after "@execute:".');
  const args = block.values.args ?? [];
  if (args.some((arg) => typeof arg === 'object' || String(arg).includes('\0'))) {
    return block.refuse('args', ' may hold only text and numbers for a program, with no NUL character.');
  }
  return { kind: 'execute', program, args: args.map(String) };
}

/** Shell lines, or undefined if they are refused. */
export function readLines<T extends object>(block: Block<T>, key: keyof T & string): string[] | undefined {
  const lines = [block.values[key]].flat().map((line) => String(line).trim());
  if (lines.some((line) => line === '' || line.includes('\0'))) {
    return block.refuse(key, ' holds a command that is empty or has a NUL character.');
  }
  const directive = lines.map((line) => /^@\w*:?/.exec(line)?.[0]).find(Boolean);
  if (!directive) return lines;
  return block.refuse(
    key,
    ['@method:', '@execute:'].includes(directive)
      ? ` holds shell commands, so "${directive}" cannot stand in it.`
      : `: "${directive}" is no kind of action. Write "@method:", "@execute:" or a shell command.`,
  );
}

export function readAction(block: Block<ActionKeys>): Action | undefined {
  const { action, args, parallel = false } = block.values;
  if (action === undefined) return block.refuse(undefined, ' has no "action". Add what it is to run.');
  if (typeof action === 'string') {
    const text = action.trim();
    if (parallel) block.warn('parallel', ' has no effect unless "action" is a list.');
    if (text.startsWith('@method:')) return readMethod(block, 'action');
    if (text.startsWith('@execute:')) return readProgram(block, text.slice('@execute:'.length).trim());
  } else if (args)
    return block.refuse('args', ' cannot go with a list of commands. Put them in the commands.');
  const lines = readLines(block, 'action');
  if (!lines) return undefined;
  return args ? readProgram(block, lines.join('')) : { kind: 'shell', lines, parallel };
}
