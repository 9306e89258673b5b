import { constants, copyFileSync, existsSync, mkdirSync, readdirSync } from 'node:fs';
import { join, parse, relative } from 'node:path';
import Hjson from 'hjson';
import { suggestOr } from '../../base/config/suggest.ts';
import { SysopError } from '../../base/runtime/errors.ts';
import { printable } from '../../base/text/width.ts';
import type { BoardOption } from '../../engine/commands/options.ts';
import type { EntryKind } from '../../engine/config/default-menus.ts';
import type { MenuEntry } from '../../engine/config/menu-schema.ts';
import { DEFAULT_MENUS } from '../../host/board/defaults.ts';
import { loadBoardConfig } from '../../host/board/load-board-config.ts';
import { BUILT_IN } from '../../screen/art/art-library.ts';

interface DefaultsFlags extends BoardOption {
  readonly look?: boolean;
  readonly copyArt?: boolean;
}

const KINDS: readonly EntryKind[] = ['menus', 'prompts'];
const LAYOUT = { bracesSameLine: true, multiline: 'off', condense: 100 } as const;

function listDefaults(): void {
  for (const { feature, menus, prompts = [] } of DEFAULT_MENUS.sources) {
    console.log(feature);
    for (const name of menus)
      console.log(`  ${name.padEnd(31)}${DEFAULT_MENUS.entry('menus', name)?.desc ?? ''}`);
    for (const name of prompts) console.log(`  ${name.padEnd(31)}(a prompt)`);
  }
}

function print(tree: object): void {
  console.log(Hjson.stringify(tree, LAYOUT));
}

/** A file that the board has already is kept, as the sysop may have drawn on it. */
function copyArt(entry: Pick<MenuEntry, 'art'>, board: string): void {
  const { paths } = loadBoardConfig(board, {}).value;
  const written = JSON.stringify(entry);
  const lines = DEFAULT_MENUS.sources.flatMap(({ feature, folder }) =>
    readdirSync(join(folder, 'art'))
      .filter((file) => written.includes(`"${BUILT_IN}${feature}/${parse(file).name}"`))
      .map((file) => {
        const copy = join(paths.art, BUILT_IN, feature, file);
        if (existsSync(copy)) return `Kept your ${relative(paths.board, copy)}`;
        mkdirSync(parse(copy).dir, { recursive: true });
        copyFileSync(join(folder, 'art', file), copy, constants.COPYFILE_EXCL);
        return `Wrote ${relative(paths.board, copy)}`;
      }),
  );
  console.log(lines.join('\n') || 'It has no art.');
}

export function defaults(name: string | undefined, flags: DefaultsFlags): void {
  if (name === undefined) {
    if (flags.look || flags.copyArt) throw new SysopError('Name a menu. "lightbar defaults" lists them.');
    listDefaults();
    return;
  }
  const kind = KINDS.find((each) => DEFAULT_MENUS.has(each, name));
  const entry = kind && DEFAULT_MENUS.entry(kind, name);
  if (!kind || !entry) {
    const names = KINDS.flatMap((each) => DEFAULT_MENUS.names(each));
    const fix = suggestOr(name, names, '"lightbar defaults" lists them.');
    throw new SysopError(printable(`There is no default menu "${name}". ${fix}`));
  }
  const { look = '' } = entry;
  if (flags.copyArt) copyArt(entry, flags.board);
  else if (flags.look) print({ customization: { [kind]: { [look]: DEFAULT_MENUS.look(kind, look) ?? {} } } });
  else print({ [kind]: { [name]: entry } });
}
