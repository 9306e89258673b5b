import { existsSync, readFileSync, statSync } from 'node:fs';
import { createRequire, Module } from 'node:module';
import { dirname, extname, join, resolve, sep } from 'node:path';
import { pathToFileURL } from 'node:url';
import { runInThisContext } from 'node:vm';
import { errorCode } from '../../base/runtime/errors.ts';
import { compileToCommonJs, needsCompiling } from './compiler.ts';

export type Exports = Record<string, unknown>;

/** Answers a request that the board itself supplies, such as `lightbar-bbs`; undefined for any other. */
export type Provider = (request: string, fromFile: string) => unknown;

interface CompilableModule extends NodeJS.Module {
  _compile(source: string, filename: string): void;
}

interface Entry {
  readonly module: NodeJS.Module;
  ready?: Promise<unknown>;
}

export const SOURCE_EXTENSIONS: readonly string[] = ['.js', '.cjs', '.mjs', '.ts', '.mts'];

const hostRequire = createRequire(import.meta.url);
const isFile = (path: string): boolean => existsSync(path) && statSync(path).isFile();

/** The source file that a path means, with or without its extension. */
export function findSource(path: string): string | undefined {
  const stems = [path, join(path, 'index')];
  // TypeScript lets `./x.js` mean `./x.ts`.
  const guesses = [
    path,
    path.replace(/\.(m?)js$/, '.$1ts'),
    ...stems.flatMap((stem) => SOURCE_EXTENSIONS.map((ext) => stem + ext)),
  ];
  return guesses.find((guess) => SOURCE_EXTENSIONS.includes(extname(guess)) && isFile(guess));
}

/**
 * Loads a board's own code. Node's loader will not do: it would read a CommonJS mod as an ES module below
 * any `"type": "module"`, could not find the engine from a board elsewhere, and never forgets a file.
 * Packages, in `node_modules`, are left to Node.
 */
export class CodeLoader {
  readonly #provide: Provider;
  readonly #modules = new Map<string, Entry>();
  /** The imports under way. Files start side by side, so no one chain of them shows every circle. */
  readonly #waits = new Set<{ readonly importer: string | undefined; readonly file: string }>();

  /** Of every file loaded, and the folder of every package asked for, even if it is a link to elsewhere. */
  readonly #places = new Set<string>();

  constructor(provide: Provider) {
    this.#provide = provide;
  }

  /** Loads a file once. An ES module may use top-level `await`. */
  async import(file: string, importer?: string): Promise<Exports> {
    const isCircular = importer !== undefined && this.#isWaitingFor(file, importer);
    const wait = { importer, file };
    if (!isCircular) this.#waits.add(wait);
    try {
      const entry = this.#modules.get(file) ?? this.#evaluate(file, true);
      if (!isCircular) await entry.ready;
      return entry.module.exports;
    } finally {
      this.#waits.delete(wait);
    }
  }

  /** Whether the board's own code is, or has loaded, this file. */
  owns(file: string): boolean {
    return [...this.#places].some((place) => file === place || file.startsWith(place + sep));
  }

  /** These files are read again when they are next asked for. */
  forget(isStale: (file: string) => boolean): void {
    for (const file of this.#modules.keys()) if (isStale(file)) this.#modules.delete(file);
  }

  #isWaitingFor(file: string, other: string): boolean {
    return (
      file === other ||
      [...this.#waits].some((wait) => wait.importer === file && this.#isWaitingFor(wait.file, other))
    );
  }

  /** `mayWait` is false under `require`. */
  #evaluate(file: string, mayWait: boolean): Entry {
    const source = readFileSync(file, 'utf8').replace(/^\ufeff/, '');
    const module = Object.assign(new Module(file), { filename: file }) as CompilableModule;
    module.paths = createRequire(file).resolve.paths('') ?? [];
    module.require = (request: string): unknown => this.#require(request, file);
    const entry: Entry = { module };
    const drop = (error: unknown): never => {
      if (this.#modules.get(file) === entry) this.#modules.delete(file);
      throw error;
    };
    this.#modules.set(file, entry);
    this.#places.add(file);
    try {
      if (needsCompiling(file, source)) entry.ready = this.#runCompiled(module, source, mayWait)?.catch(drop);
      else module._compile(source, file);
    } catch (error) {
      drop(error);
    }
    return entry;
  }

  #runCompiled(module: NodeJS.Module, source: string, mayWait: boolean): Promise<unknown> | undefined {
    const file = module.filename;
    const code = compileToCommonJs(file, source, mayWait);
    const parameters = 'exports, require, module, __filename, __dirname, jitiImport, jitiESMResolve';
    const run = runInThisContext(`(${mayWait ? 'async ' : ''}function (${parameters}) {${code}\n})`, {
      filename: file,
    });
    const load = (request: string): Promise<unknown> => this.#import(request, file);
    const locate = (request: string): string => pathToFileURL(createRequire(file).resolve(request)).href;
    return run(module.exports, module.require, module, file, dirname(file), load, locate);
  }

  #ownSource(request: string, fromFile: string): string | undefined {
    const path = /^\.{0,2}\/|^\.\.?$/.test(request) ? resolve(dirname(fromFile), request) : undefined;
    const isPackage =
      path?.includes(`${sep}node_modules${sep}`) && !fromFile.includes(`${sep}node_modules${sep}`);
    return path === undefined || isPackage ? undefined : findSource(path);
  }

  #require(request: string, fromFile: string): unknown {
    const provided = this.#provide(request, fromFile);
    if (provided !== undefined) return provided;
    const file = this.#ownSource(request, fromFile);
    if (file) return (this.#modules.get(file) ?? this.#evaluate(file, false)).module.exports;
    return hostRequire(this.#resolvePackage(request, fromFile));
  }

  async #import(request: string, fromFile: string): Promise<unknown> {
    const provided = this.#provide(request, fromFile);
    if (provided !== undefined) return provided;
    const file = this.#ownSource(request, fromFile);
    if (file) return this.import(file, fromFile);
    try {
      return hostRequire(this.#resolvePackage(request, fromFile));
    } catch (error) {
      // Some packages can only be imported.
      if (!/^ERR_(REQUIRE_|PACKAGE_PATH_NOT_EXPORTED)/.test(errorCode(error) ?? '')) throw error;
      const { createJiti } = await import('jiti');
      const url = createJiti(fromFile, { fsCache: false }).esmResolve(request);
      return { __esModule: true, ...(await import(url)) };
    }
  }

  /** The mod's own packages come first, then the engine's. */
  #resolvePackage(request: string, fromFile: string): string {
    try {
      const file = createRequire(fromFile).resolve(request);
      if (SOURCE_EXTENSIONS.includes(extname(file))) this.#places.add(dirname(file));
      return file;
    } catch (error) {
      if (errorCode(error) !== 'MODULE_NOT_FOUND' || request.startsWith('.')) throw error;
      try {
        return hostRequire.resolve(request);
      } catch {
        throw error;
      }
    }
  }
}
