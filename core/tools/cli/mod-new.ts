import { existsSync, mkdirSync, readdirSync, readFileSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { dirname, join, relative } from 'node:path';
import { failureOn } from '../../base/runtime/disk-faults.ts';
import { SysopError } from '../../base/runtime/errors.ts';
import { packagePath } from '../../base/runtime/package-files.ts';
import type { BoardOption } from '../../engine/commands/options.ts';
import { forShell } from '../../engine/commands/terminal-text.ts';
import { loadBoardConfig } from '../../host/board/load-board-config.ts';
import { findMod } from '../../host/mods/mod-files.ts';

const TEMPLATE = packagePath('misc/new-mod');
const MOD_NAME = /^[a-z][a-z0-9]*([_-][a-z0-9]+)*$/;
const MAX_NAME_LENGTH = 40;

/** What stands for the new mod's name in the template, in each of its spellings. */
function spellings(name: string): Readonly<Record<string, string>> {
  const words = name.split(/[_-]/);
  const capitalised = words.map((word) => word.charAt(0).toUpperCase() + word.slice(1));
  return {
    new_mod: name,
    'new-mod': words.join('-'),
    NewMod: capitalised.join(''),
    newMod: [words[0], ...capitalised.slice(1)].join(''),
    'New mod': [capitalised[0], ...words.slice(1)].join(' '),
  };
}

export function newMod(name: string, { board }: BoardOption): void {
  if (!MOD_NAME.test(name) || name.length > MAX_NAME_LENGTH) {
    throw new SysopError(
      `A mod's name is up to ${MAX_NAME_LENGTH} small letters, digits and underscores, such as tip_jar.`,
    );
  }
  const { mods } = loadBoardConfig(board).value.paths;
  const folder = join(mods, name);
  if (existsSync(folder) || findMod(mods, name))
    throw new SysopError(`There is already a mod named ${name} in ${mods}.`);

  const names = spellings(name);
  const rename = (text: string): string =>
    text.replace(new RegExp(Object.keys(names).join('|'), 'g'), (word) => names[word] ?? word);
  try {
    for (const file of readdirSync(TEMPLATE, { recursive: true, encoding: 'utf8' })) {
      if (statSync(join(TEMPLATE, file)).isDirectory()) continue;
      const target = join(folder, rename(file));
      mkdirSync(dirname(target), { recursive: true });
      // Latin-1 leaves the bytes of the art as they are.
      writeFileSync(target, rename(readFileSync(join(TEMPLATE, file), 'latin1')), 'latin1');
    }
  } catch (cause) {
    rmSync(folder, { recursive: true, force: true });
    throw failureOn(folder, `Cannot write ${folder}`, cause);
  }
  const where = board === process.cwd() ? '' : ` --board ${forShell(board)}`;
  console.log(`Wrote ${relative(process.cwd(), folder)}.

  See it:   lightbar preview ${names.newMod}${where}
  Test it:  lightbar mod test ${name}${where}

To put it on the board, give a menu's key or item this action: @menu:${names.newMod}`);
}
