import { createRequire } from 'node:module';
import { dirname, sep } from 'node:path';
import { packagePath } from '../../base/runtime/package-files.ts';
import type { BoardOption } from '../../engine/commands/options.ts';

const require = createRequire(import.meta.url);

/** A `tsconfig.json` for the board's folder, which leads an editor or `tsc` to this engine's types. */
export function modTsconfig(board: string): string {
  // What is installed in the board's folder moves with it.
  const fromBoard = (path: string): string =>
    (path.startsWith(board + sep) ? `.${path.slice(board.length)}` : path).replaceAll(sep, '/');
  const { exports } = require(packagePath('package.json')) as { exports: Record<string, { types?: string }> };
  const paths = Object.entries(exports).flatMap(([name, { types }]) =>
    types ? [[`lightbar-bbs${name.slice(1)}`, [fromBoard(packagePath(types))]]] : [],
  );
  const compilerOptions = {
    target: 'ES2023',
    lib: ['ES2023'],
    module: 'preserve',
    strict: true,
    noEmit: true,
    allowJs: true,
    allowImportingTsExtensions: true,
    skipLibCheck: true,
    types: ['node'],
    typeRoots: [fromBoard(dirname(dirname(require.resolve('@types/node/package.json'))))],
    paths: Object.fromEntries(paths),
  };
  return `${JSON.stringify({ compilerOptions, include: ['mods'] }, null, 2)}\n`;
}

export function printTsconfig({ board }: BoardOption): void {
  process.stdout.write(modTsconfig(board));
}
