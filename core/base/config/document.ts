import { realpathSync } from 'node:fs';
import { basename, dirname, resolve } from 'node:path';
import {
  ConfigError,
  type Diagnostic,
  errorAt,
  hasErrors,
  type Loaded,
  tidyDiagnostics,
  warningAt,
} from './diagnostic.ts';
import { type LoadContext, resolveDirectives } from './directives.ts';
import type { Environment } from './environment.ts';
import { MAX_FILES } from './limits.ts';
import { parseHjson } from './parse-hjson.ts';
import { readText } from './read-text.ts';
import { locate, type SourceLocation, setLocation } from './source-location.ts';
import { type ConfigObject, fillGaps, isContainer } from './tree.ts';

export type { Loaded } from './diagnostic.ts';
export type { ConfigObject } from './tree.ts';

export interface LoadOptions {
  /** For `@environment`. The default is the process's own. */
  env?: Environment;
  /**
   * For finding further mistakes, never for running a board: a value at fault is left out and the load goes
   * on. Its error is added here.
   */
  salvaged?: Diagnostic[];
}

export interface DocumentOptions extends LoadOptions {
  /** Values for what no file sets. References can point at them. */
  defaults?: ConfigObject;
  /** The setting that names this file: the place to report it if it cannot be read. */
  namedAt?: SourceLocation;
  /** Stands in for the file's contents. */
  text?: string;
}

/** Gathers a file and its includes, in the order in which they win. */
class Gatherer {
  readonly trees: ConfigObject[] = [];
  readonly #seen = new Set<string>();
  readonly #context: LoadContext;

  constructor(context: LoadContext) {
    this.#context = context;
  }

  addFile(file: string, namedAt: SourceLocation, includers: readonly string[]): void {
    this.#context.files.push(file);
    const read = readText(file);
    if ('problem' in read) {
      this.#report(namedAt, `${file} ${read.problem}`);
      return;
    }
    const real = realpathSync(file);
    if (includers.includes(real)) {
      const circle = [...includers.slice(includers.indexOf(real)), real].map((each) => basename(each));
      this.#report(namedAt, `Includes go in a circle: ${circle.join(' > ')}. Remove this one.`);
    } else if (!this.#seen.has(real)) {
      this.#seen.add(real);
      if (this.#seen.size > MAX_FILES) {
        const message = `Over ${MAX_FILES} files are included. Join some of them.`;
        throw new ConfigError([errorAt(namedAt, message)], this.#context.files);
      }
      this.#context.diagnostics.push(...read.diagnostics);
      if (read.text.trim() === '') {
        const message = 'This file is empty, as a failed save leaves it. Restore it, or write {} in it.';
        this.#context.diagnostics.push(warningAt({ file, line: 1 }, message));
      }
      this.addText(read.text, file, [...includers, real]);
    }
  }

  addText(text: string, file: string, includers: readonly string[]): void {
    const { value, diagnostics } = parseHjson(text, file);
    for (const diagnostic of diagnostics) this.#context.diagnostics.push(diagnostic);
    if (!value) return;
    this.trees.push(value);

    const { includes = [] } = value;
    if (!Array.isArray(includes)) {
      this.#report(locate(value, 'includes'), '"includes" must be a list of files. Put [ ] round it.');
      return;
    }
    // The document's own list is the main file's.
    if (this.trees.length > 1) Reflect.deleteProperty(value, 'includes');
    for (const [index, name] of includes.entries()) {
      const at = locate(includes, index) ?? { file, line: 1 };
      if (typeof name === 'string') this.addFile(resolve(dirname(file), name), at, includers);
      else this.#report(at, 'An include must be the name of a file. Put it in quotes.');
    }
  }

  #report(at: SourceLocation | undefined, message: string): void {
    this.#context.diagnostics.push(errorAt(at, message));
  }
}

/** A copy whose blocks all lie at `at`, with no key counted as written. */
function placeDefaults(value: unknown, at: SourceLocation): unknown {
  if (!isContainer(value)) return value;
  const copy = Array.isArray(value)
    ? value.map((item) => placeDefaults(item, at))
    : Object.fromEntries(Object.entries(value).map(([key, child]) => [key, placeDefaults(child, at)]));
  setLocation(copy, undefined, at);
  return copy;
}

/**
 * Loads an HJSON file with its includes and directives, as a frozen tree that `locate` knows.
 * Throws `ConfigError` when there is no tree to give. A reference to nothing is an error among the
 * diagnostics, and stays in the tree as it was written.
 */
export function loadDocument(path: string, options: DocumentOptions = {}): Loaded<ConfigObject> {
  const file = resolve(path);
  const top = { file, line: 1 };
  const env = options.env ?? process.env;
  const context: LoadContext = { env, folder: dirname(file), files: [], diagnostics: [] };

  const gatherer = new Gatherer(context);
  if (options.text === undefined) gatherer.addFile(file, options.namedAt ?? top, []);
  else {
    context.files.push(file);
    gatherer.addText(options.text, file, []);
  }
  if (hasErrors(context.diagnostics)) throw new ConfigError(context.diagnostics, context.files);

  let tree = gatherer.trees.reduce((earlier, later) => fillGaps(earlier, later, 'objects and arrays'));
  if (options.defaults)
    tree = fillGaps(tree, placeDefaults(options.defaults, top) as ConfigObject, 'objects');
  const value = resolveDirectives(tree, context);
  return { value, files: [...new Set(context.files)], diagnostics: tidyDiagnostics(context.diagnostics) };
}
