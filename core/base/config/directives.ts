import { resolve } from 'node:path';
import { ConfigError, type Diagnostic, errorAt, warningAt } from './diagnostic.ts';
import { type Environment, readEnvironment } from './environment.ts';
import { MAX_DEPTH, MAX_VALUES } from './limits.ts';
import { readText } from './read-text.ts';
import { locate, type SourceLocation, setLocation, shareLocations } from './source-location.ts';
import { suggestOr } from './suggest.ts';
import { type ConfigObject, isContainer, member } from './tree.ts';

const DIRECTIVE = /^@(reference|environment|file):(.*)$/s;

/** The kind of directive that a value is. In a loaded tree, it is one that gave no value. */
export function directiveKind(value: unknown): string | undefined {
  return typeof value === 'string' ? DIRECTIVE.exec(value)?.[1] : undefined;
}

/** What a load is given, and the lists that it adds to. */
export interface LoadContext {
  readonly env: Environment;
  /** Where `@file` paths start. */
  readonly folder: string;
  readonly files: string[];
  readonly diagnostics: Diagnostic[];
}

interface Expansion {
  value: ConfigObject;
  /** Values and levels, as if every reference were a copy. */
  size: number;
  height: number;
}

/** Has a directive's place take on the spelling of the number that it gives. */
type SpellAs = (spelling: string | undefined) => void;

const PENDING = Symbol('pending');
const TOO_DEEP = `References and blocks are nested more than ${MAX_DEPTH} deep here. Flatten them.`;
const CYCLE = 'This @reference leads back to itself. Point it at a value outside the circle.';

/** Each directive is followed once and each block expanded once, so the work is linear in the files. */
class Resolver {
  readonly #root: ConfigObject;
  readonly #context: LoadContext;
  readonly #followed = new Map<ConfigObject, Map<string, unknown>>();
  readonly #expanded = new Map<ConfigObject, Expansion | typeof PENDING>();
  /** Blocks that came from a variable. Their text is data, never a directive. */
  readonly #literal = new Set<ConfigObject>();

  constructor(root: ConfigObject, context: LoadContext) {
    this.#root = root;
    this.#context = context;
  }

  /** `via` is the last reference on the way here, which takes the blame for a cycle. */
  expand(container: ConfigObject, depth: number, via: SourceLocation | undefined): Expansion {
    const known = this.#expanded.get(container);
    if (known === PENDING) this.#fail(via, CYCLE);
    if (depth + (known?.height ?? 1) - 1 > MAX_DEPTH) this.#fail(via ?? locate(container), TOO_DEEP);
    if (known) return known;
    this.#expanded.set(container, PENDING);

    let copy: Record<string, unknown> | undefined;
    const expansion = { value: container, size: 1, height: 1 };
    for (const key of Object.keys(container)) {
      const value = this.#follow(container, key, 1);
      const from = value === container[key] ? via : locate(container, key);
      const child = isContainer(value) ? this.expand(value, depth + 1, from) : undefined;
      const filled = child ? child.value : value;
      if (filled !== container[key]) {
        copy ??= shareLocations(Object.assign(Array.isArray(container) ? [] : {}, container), container);
        copy[key] = filled;
      }
      expansion.size += child?.size ?? 1;
      expansion.height = Math.max(expansion.height, (child?.height ?? 0) + 1);
      if (expansion.size > MAX_VALUES) {
        const message = `With references filled in, there are over ${MAX_VALUES} values by here. Use fewer.`;
        this.#fail(locate(container, key), message);
      }
    }
    expansion.value = Object.freeze(copy ?? container);
    this.#expanded.set(container, expansion);
    return expansion;
  }

  /** A member, or what it stands for if it is a directive. A block comes back not yet expanded. */
  #follow(container: ConfigObject, key: string, hops: number): unknown {
    const written = container[key];
    const directive = typeof written === 'string' ? DIRECTIVE.exec(written) : null;
    if (!directive || this.#literal.has(container)) return written;

    const at = locate(container, key);
    const followed = this.#followed.get(container) ?? new Map<string, unknown>();
    this.#followed.set(container, followed);
    if (followed.get(key) === PENDING) this.#fail(at, CYCLE);
    if (hops > MAX_DEPTH) this.#fail(at, TOO_DEEP);
    if (!followed.has(key)) {
      followed.set(key, PENDING);
      const spec = (directive[2] ?? '').trim();
      let value: unknown;
      const spellAs = (spelling: string | undefined): void => {
        if (at && spelling !== undefined) setLocation(container, key, { ...at, spelling });
      };
      if (directive[1] === 'reference') value = this.#reference(spec, at, hops, spellAs);
      else value = directive[1] === 'file' ? this.#file(spec, at) : this.#environment(spec, at, spellAs);
      followed.set(key, value === undefined ? written : value);
    }
    return followed.get(key);
  }

  #reference(path: string, at: SourceLocation | undefined, hops: number, spellAs: SpellAs): unknown {
    const keys = path.replace(/\[(\d+)\]/g, '.$1').split('.');
    let value: unknown = this.#root;
    for (const [index, key] of keys.entries()) {
      if (
        !isContainer(value) ||
        member(value, key) === undefined ||
        (Array.isArray(value) && key === 'length')
      ) {
        const parent = index === 0 ? 'the top level' : `"${keys.slice(0, index).join('.')}"`;
        const fix = suggestOr(
          key,
          isContainer(value) ? Object.keys(value) : [],
          'Add it, or correct the path.',
        );
        this.#context.diagnostics.push(
          errorAt(at, `This @reference fails: ${parent} has no "${key}". ${fix}`),
        );
        return undefined;
      }
      const holder: ConfigObject = value;
      value = this.#follow(holder, key, hops + 1);
      spellAs(locate(holder, key)?.spelling);
    }
    return value;
  }

  #environment(spec: string, at: SourceLocation | undefined, spellAs: SpellAs): unknown {
    const read = readEnvironment(spec, this.#context.env);
    if ('value' in read && typeof read.value === 'number') spellAs(read.text.trim());
    if ('value' in read) return this.#markLiteral(read.value, at);
    this.#context.diagnostics.push(warningAt(at, `This @environment is left as it is. ${read.problem}`));
    return undefined;
  }

  #markLiteral(value: unknown, at: SourceLocation | undefined): unknown {
    if (isContainer(value)) {
      this.#literal.add(value);
      setLocation(value, undefined, at);
      for (const child of Object.values(value)) this.#markLiteral(child, at);
    }
    return value;
  }

  #file(name: string, at: SourceLocation | undefined): string | undefined {
    const { folder, files, diagnostics } = this.#context;
    const file = resolve(folder, name);
    files.push(file);
    const read = readText(file);
    if ('problem' in read) {
      diagnostics.push(warningAt(at, `This @file is left as it is: ${file} ${read.problem}`));
      return undefined;
    }
    diagnostics.push(...read.diagnostics);
    return read.text.trim();
  }

  #fail(at: SourceLocation | undefined, message: string): never {
    throw new ConfigError([...this.#context.diagnostics, errorAt(at, message)], this.#context.files);
  }
}

/** `root`, frozen, with every `@reference`, `@environment` and `@file` filled in. */
export function resolveDirectives(root: ConfigObject, context: LoadContext): ConfigObject {
  return new Resolver(root, context).expand(root, 1, undefined).value;
}
