// From a door's settings to a program, its arguments and its environment. No shell has a part in it.

import { constants } from 'node:fs';
import { basename, delimiter, dirname, resolve } from 'node:path';
import { findProgram, isUsable } from '../../base/programs/find-program.ts';
import { SysopError } from '../../base/runtime/errors.ts';
import { fillField, parseTemplate } from '../../base/text/format.ts';
import { plainText, verbatim } from '../../base/text/styled.ts';
import type { BoardConfig } from '../../engine/config/board-config.ts';
import { boardPath } from '../../engine/config/board-paths.ts';
import type { User } from '../../engine/users/user.ts';
import type { DoorSettings } from './settings.ts';

export interface DoorPrograms {
  readonly cwd: string;
  readonly cmd: string;
  readonly preCmd: string | undefined;
}

/** All that a door gets of the board's own environment, which may hold passwords. */
const INHERITED = ['HOME', 'USER', 'LOGNAME', 'LANG', 'LC_ALL', 'TZ', 'TMPDIR', 'SystemRoot', 'TEMP'];

export function doorEnvironment({ env }: DoorSettings): Record<string, string> {
  const inherited = INHERITED.flatMap((name) => (process.env[name] ? [[name, process.env[name]]] : []));
  // A board that systemd starts may have no Node on its PATH.
  const folders = [process.env.PATH ?? [], dirname(process.execPath)].flat();
  return { ...Object.fromEntries(inherited), PATH: folders.join(delimiter), ...env };
}

/** Throws a `SysopError` that names what is missing. */
export function findPrograms(door: DoorSettings, paths: BoardConfig['paths']): DoorPrograms {
  const base = boardPath(paths, door.cwd ?? '.');
  if (!isUsable(base, 'isDirectory')) throw new SysopError(`The folder "${door.cwd}" was not found`);
  const isBare = (name: string): boolean => basename(name) === name;
  const find = (name: string): string => {
    const folders = (doorEnvironment(door).PATH ?? '').split(delimiter);
    const places = isBare(name)
      ? folders.map((folder) => resolve(base, folder, name))
      : [boardPath(paths, name, base)];
    const program = findProgram(places);
    if (program) return program;
    if (findProgram(places, constants.F_OK)) throw new SysopError(`"${name}" is not executable`);
    throw new SysopError(`"${name}" was not found${name.includes(' ') ? '; arguments go in "args"' : ''}`);
  };
  const cmd = find(door.cmd);
  return {
    cmd,
    preCmd: door.preCmd === undefined ? undefined : find(door.preCmd),
    cwd: door.cwd !== undefined || isBare(door.cmd) ? base : dirname(cmd),
  };
}

/** Text that names one thing inside a folder, and that no program takes for an option. */
export function plainName(name: string): string {
  return name.replace(/[/?<>\\:*|"\p{Cc}]/gu, '').replace(/^[- ]+|[. ]+$/g, '');
}

/** A name that had to change gets the user's id, so that it cannot become another user's. */
export function argumentName({ username, userId }: User): string {
  const name = plainName(username);
  return name && name === username ? name : `${name || 'user'}=${userId}`;
}

/** Fills the fields of each argument. What a value holds is never read for fields or colour codes. */
export function fillArguments(
  args: readonly string[],
  values: Readonly<Record<string, string | number>>,
): string[] {
  const fields = Object.fromEntries(
    Object.entries(values).map(([name, value]) => [
      name,
      typeof value === 'string' ? verbatim(value) : value,
    ]),
  );
  return args.map((arg) =>
    parseTemplate(arg)
      .map((part) => (typeof part === 'string' ? part : plainText(fillField(part, fields) ?? [part.source])))
      .join(''),
  );
}
