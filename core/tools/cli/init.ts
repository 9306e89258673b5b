import { lstatSync, mkdirSync, readdirSync, readFileSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { dirname, join, resolve } from 'node:path';
import { reasonOf } from '../../base/runtime/disk-faults.ts';
import { SysopError } from '../../base/runtime/errors.ts';
import { packagePath } from '../../base/runtime/package-files.ts';
import { forShell } from '../../engine/commands/terminal-text.ts';
import { modTsconfig } from './mod-tsconfig.ts';

interface BoardFile {
  /** From the board's folder. */
  readonly path: string;
  readonly content: Buffer | string;
  readonly mode?: number;
}

const WHOLE_FOLDERS = ['config/menus', 'art', 'mods', 'doors'];
const NOT_FOR_GIT = ['config/security/', 'db/', 'logs/', 'backups/', 'mail/', 'drop/', 'node_modules/'];
// The sysop will put passwords in it.
const PRIVATE_FILE = 'config/config.hjson';

function filesUnder(folder: string): string[] {
  return readdirSync(packagePath(folder), { withFileTypes: true }).flatMap((entry) => {
    if (/^\.(?!gitkeep$)/.test(entry.name) || entry.name === 'node_modules') return [];
    const path = `${folder}/${entry.name}`;
    return entry.isDirectory() ? filesUnder(path) : entry.isFile() ? [path] : [];
  });
}

/** A checkout is a board too, so what is copied is named: its keys, data and logs stay behind. */
function boardFiles(board: string): BoardFile[] {
  const settings = readdirSync(packagePath('config')).filter((name) => name.endsWith('.hjson'));
  const shipped = [...settings.map((name) => `config/${name}`), ...WHOLE_FOLDERS.flatMap(filesUnder)];
  return shipped
    .map((path): BoardFile => {
      const source = packagePath(path);
      const mode = path === PRIVATE_FILE ? 0o600 : statSync(source).mode & 0o100 ? 0o777 : 0o666;
      return { path, content: readFileSync(source), mode };
    })
    .concat(
      { path: 'tsconfig.json', content: modTsconfig(board) },
      { path: '.gitignore', content: `${NOT_FOR_GIT.join('\n')}\n` },
    );
}

const isTaken = (path: string): boolean => lstatSync(path, { throwIfNoEntry: false }) !== undefined;
const topOf = ({ path }: BoardFile): string => path.replace(/\/.*/, '');

/** Writes all of the board or none of it. Gives the names of the sysop's own files, which were kept. */
function writeBoard(board: string): string[] {
  const all = boardFiles(board);
  const taken = [...new Set(all.map(topOf))].filter((name) => isTaken(join(board, name)));
  const inTheWay = taken.filter((name) => all.some(({ path }) => path.startsWith(`${name}/`)));
  if (inTheWay.length > 0)
    throw new SysopError(
      `${board} already has ${inTheWay.join(', ')}, so nothing was written. Name a new folder.`,
    );
  const files = all.filter(({ path }) => !taken.includes(path));
  try {
    for (const { path, content, mode } of files) {
      mkdirSync(dirname(join(board, path)), { recursive: true });
      writeFileSync(join(board, path), content, { flag: 'wx', mode });
    }
  } catch (error) {
    for (const name of new Set(files.map(topOf))) rmSync(join(board, name), { recursive: true, force: true });
    throw error;
  }
  return taken;
}

export function init(folder: string): void {
  const board = resolve(folder);
  let kept: string[];
  try {
    kept = writeBoard(board);
  } catch (cause) {
    if (!(cause instanceof Error && 'syscall' in cause)) throw cause;
    throw new SysopError(`A board cannot be written in ${board}: ${reasonOf(cause, board)}`, { cause });
  }
  const command = process.env.npm_command === 'exec' ? 'npx lightbar' : 'lightbar';
  const steps = [...(board === process.cwd() ? [] : [`cd ${forShell(board)}`]), `${command} start`];
  console.log(`Wrote a board in ${board}.${kept.length > 0 ? ` Kept your ${kept.join(' and ')}.` : ''} Start it with:

${steps.map((step) => `  ${step}`).join('\n')}

Then call it and apply: the first account becomes the sysop.
Its name and ports are in ${PRIVATE_FILE}. The manual is in ${packagePath('docs')}.`);
}
