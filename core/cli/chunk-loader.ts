// Loads the bundle's files with the bytecode that the build saved beside them. Node has no such cache before 22.
import { readFileSync, writeFileSync } from 'node:fs';
import { createRequire, Module } from 'node:module';
import { dirname, join } from 'node:path';
import { Script } from 'node:vm';

const hostRequire = createRequire(import.meta.url);
const scripts = new Map<string, Script>();

const isOwnChunk = (request: string): boolean => request.startsWith('./') && request !== './import-url.cjs';
const cacheOf = (file: string): string => `${file}.cache`;

/** V8 ignores a cache that is cut short or that another version of it made, and compiles the source. */
function readCache(file: string): Buffer | undefined {
  try {
    return readFileSync(cacheOf(file));
  } catch {
    return undefined;
  }
}

/** It goes into Node's own list of modules, so a package that imports `lightbar-bbs` gets the same classes. */
export function loadChunk(file: string): unknown {
  const known = hostRequire.cache[file];
  if (known) return known.exports;
  const source = `(function (exports, require, module, __filename, __dirname) {${readFileSync(file, 'utf8')}\n})`;
  const script = new Script(source, { filename: file, cachedData: readCache(file) });
  const module = Object.assign(new Module(file), { filename: file });
  const folder = dirname(file);
  const require = (request: string): unknown =>
    isOwnChunk(request) ? loadChunk(join(folder, request)) : hostRequire(request);
  scripts.set(file, script);
  hostRequire.cache[file] = module;
  try {
    script.runInThisContext()(module.exports, require, module, file, folder);
  } catch (error) {
    delete hostRequire.cache[file];
    throw error;
  }
  module.loaded = true;
  return module.exports;
}

/** For the build: keeps the bytecode of every function that has run so far. */
export function saveCaches(): void {
  for (const [file, script] of scripts) writeFileSync(cacheOf(file), script.createCachedData());
}
