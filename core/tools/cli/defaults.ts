import { constants, copyFileSync, existsSync, mkdirSync, readdirSync } from 'node:fs';
import { join, parse, relative } from 'node:path';
import Hjson from 'hjson';
import { formatDiagnostic, warningAt } from '../../base/config/diagnostic.ts';
import { locate } from '../../base/config/source-location.ts';
import { suggestOr } from '../../base/config/suggest.ts';
import { SysopError } from '../../base/runtime/errors.ts';
import { printable } from '../../base/text/width.ts';
import type { BoardOption } from '../../engine/commands/options.ts';
import type { EntryKind } from '../../engine/config/default-menus.ts';
import type { MenuEntry } from '../../engine/config/menu-schema.ts';
import { DEFAULT_MENUS } from '../../host/board/defaults.ts';
import { loadBoardConfig } from '../../host/board/load-board-config.ts';
import { loadScreens } from '../../host/board/load-screens.ts';
import { BUILT_IN } from '../../screen/art/art-library.ts';

interface DefaultsFlags extends BoardOption {
  readonly look?: boolean;
  readonly copyArt?: boolean;
}

const KINDS: readonly EntryKind[] = ['menus', 'prompts'];
const LAYOUT = { bracesSameLine: true, multiline: 'off', condense: 100 } as const;

function listDefaults(sources = DEFAULT_MENUS.sources): void {
  for (const { feature, menus, prompts = [] } of sources) {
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

/** It goes to standard error, as the output is often saved to a file. */
function tellOfOwnEntry(kind: EntryKind, name: string, board: string): void {
  try {
    const own = loadScreens(board, {}, []).screens.menus[kind];
    if (!Object.hasOwn(own, name)) return;
    const message = `The board has its own ${kind.slice(0, -1)} "${name}", which hides the default. A copy of the default, its look or its art may change nothing until you remove that one.`;
    console.error(formatDiagnostic(warningAt(locate(own, name), message), process.cwd()));
  } catch (error) {
    // The defaults can be read without a board, or beside a broken one.
    if (!(error instanceof SysopError)) throw error;
  }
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
    const features = DEFAULT_MENUS.sources.filter(({ feature }) => feature === name);
    if (features.length > 0) {
      if (flags.look || flags.copyArt)
        throw new SysopError(
          `"${name}" is a group of menus. Name one that "lightbar defaults ${name}" lists.`,
        );
      listDefaults(features);
      return;
    }
    const names = KINDS.flatMap((each) => DEFAULT_MENUS.names(each));
    const fix = suggestOr(name, names, '"lightbar defaults" lists them.');
    throw new SysopError(printable(`There is no default menu "${name}". ${fix}`));
  }
  tellOfOwnEntry(kind, name, flags.board);
  const { look = '' } = entry;
  if (flags.copyArt) copyArt(entry, flags.board);
  else if (flags.look) print({ customization: { [kind]: { [look]: DEFAULT_MENUS.look(kind, look) ?? {} } } });
  else print({ [kind]: { [name]: entry } });
}
