import { createRequire } from 'node:module';
import { extname } from 'node:path';
import type { Jiti } from 'jiti';

const MODULE_SYNTAX = /^\s*(import\s*[{*'"]|import\s+\w+\s*(,|from)|export\s*[{*]|export\s+\w)/m;
const FAILURE_MARK = 'exports.__JITI_ERROR__ = ';

let jiti: Jiti | undefined;

export function needsCompiling(file: string, source: string): boolean {
  const extension = extname(file);
  return extension === '.js' ? MODULE_SYNTAX.test(source) : extension !== '.cjs';
}

/** Keeps each line where it was, so that stack traces are right. The compiler is loaded on first use. */
export function compileToCommonJs(file: string, source: string, isAsync: boolean): string {
  jiti ??= (createRequire(import.meta.url)('jiti') as typeof import('jiti')).createJiti(import.meta.url, {
    fsCache: false,
  });
  const code = jiti.transform({ source, filename: file, ts: file.endsWith('ts'), async: isAsync });
  if (!code.startsWith(FAILURE_MARK)) return code;
  const { line, message } = JSON.parse(code.slice(FAILURE_MARK.length)) as { line: number; message: string };
  throw new SyntaxError(`${file}:${line}: ${message.trim()}`);
}
