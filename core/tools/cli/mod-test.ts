import { spawnSync } from 'node:child_process';
import { existsSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { SysopError } from '../../base/runtime/errors.ts';
import { packagePath } from '../../base/runtime/package-files.ts';
import type { BoardOption } from '../../engine/commands/options.ts';
import { loadBoardConfig } from '../../host/board/load-board-config.ts';

/** Runs Node's own test runner in the board's folder, with `lightbar-bbs` resolving to this engine. */
export function testMod(name: string, { board }: BoardOption): void {
  const folder = join(loadBoardConfig(board).value.paths.mods, name);
  const tests = existsSync(folder) ? readdirSync(folder).filter((file) => /\.test\.[cm]?js$/.test(file)) : [];
  if (tests.length === 0)
    throw new SysopError(`There is no test in ${folder}. Name one like ${name}.test.mjs.`);
  const hook = JSON.stringify(pathToFileURL(packagePath('dist/tools/cli/resolve-hook.js')).href);
  const register = `data:text/javascript,${encodeURIComponent(`import { register } from 'node:module'; register(${hook});`)}`;
  const args = [
    '--import',
    register,
    '--test',
    '--test-reporter=spec',
    ...tests.map((file) => join(folder, file)),
  ];
  // Not by `Programs`: the tests run in the foreground, on the modder's own terminal and environment.
  process.exitCode = spawnSync(process.execPath, args, { cwd: board, stdio: 'inherit' }).status ?? 1;
}
