import { readdirSync } from 'node:fs';
import { parse, relative } from 'node:path';
import { suggestOr } from '../../base/config/suggest.ts';

function artNamesIn(folder: string): string[] {
  try {
    return readdirSync(folder).flatMap((file) => (file.endsWith('.hjson') ? [] : parse(file).name));
  } catch {
    return [];
  }
}

/** The last of `folders` serves every theme, so that is the one to name. */
export function missingArt(spec: string, folders: readonly string[], board: string): string {
  const name = spec.replace(/^@art:/, '');
  const fix = `Put it in the theme's folder, or in ${relative(board, folders.at(-1) ?? board)}.`;
  return `There is no art "${name}". ${suggestOr(name, folders.flatMap(artNamesIn), fix)}`;
}
