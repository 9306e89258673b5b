import { accessSync, constants, statSync } from 'node:fs';

const SUFFIXES = process.platform === 'win32' ? ['', '.exe', '.com'] : [''];

/** Whether there is such a thing, which the board may use as `mode` says: by default, run or enter. */
export function isUsable(
  path: string,
  kind: 'isFile' | 'isDirectory',
  mode: number = constants.X_OK,
): boolean {
  try {
    accessSync(path, mode);
    return statSync(path)[kind]();
  } catch {
    return false;
  }
}

/** The first of these paths that holds a program. On Windows, a path may leave out the extension. */
export function findProgram(paths: readonly string[], mode?: number): string | undefined {
  return paths
    .flatMap((path) => SUFFIXES.map((suffix) => path + suffix))
    .find((file) => isUsable(file, 'isFile', mode));
}
