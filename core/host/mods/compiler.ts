import { createRequire } from 'node:module';
import { extname } from 'node:path';
import type { Jiti } from 'jiti';

const MODULE_SYNTAX = /^\s*(import\s*[{*'"]|import\s+\w+\s*(,|from)|export\s*[{*]|export\s+\w)/m;
const FAILURE_MARK = 'exports.__JITI_ERROR__ = ';

const MAX_COMPILED = 200;

const compiled = new Map<string, string>();
let jiti: Jiti | undefined;

export function needsCompiling(file: string, source: string): boolean {
  const extension = extname(file);
  return extension === '.js' ? MODULE_SYNTAX.test(source) : extension !== '.cjs';
}

/** Keeps each line where it was, so that stack traces are right. The compiler is loaded on first use. */
function compile(file: string, source: string, isAsync: boolean): string {
  jiti ??= (createRequire(import.meta.url)('jiti') as typeof import('jiti')).createJiti(import.meta.url, {
    fsCache: false,
  });
  const code = jiti.transform({ source, filename: file, ts: file.endsWith('ts'), async: isAsync });
  if (!code.startsWith(FAILURE_MARK)) return code;
  const { line, message } = JSON.parse(code.slice(FAILURE_MARK.length)) as { line: number; message: string };
  throw new SyntaxError(`${file}:${line}: ${message.trim()}`);
}

/** A file that has not changed is compiled once, however often its mod is reloaded or a test starts a board. */
export function compileToCommonJs(file: string, source: string, isAsync: boolean): string {
  // Only this puts the file's own path into the code.
  const place = source.includes('import.meta') ? file : extname(file);
  const key = `${place}\0${isAsync}\0${source}`;
  const code = compiled.get(key) ?? compile(file, source, isAsync);
  if (compiled.size >= MAX_COMPILED) compiled.clear();
  compiled.set(key, code);
  return code;
}
