import type { z } from 'zod';
import { type Diagnostic, errorAt, hasErrors, warningAt } from '../../base/config/diagnostic.ts';
import { locate, type SourceLocation } from '../../base/config/source-location.ts';
import { type DeepReadonly, formatPath, type KeyPath } from '../../base/config/tree.ts';
import { validate } from '../../base/config/validate.ts';
import { parseLength } from '../when/phrases.ts';
import { ScheduleError } from '../when/schedule-error.ts';

export type Values<Schema extends z.ZodType> = DeepReadonly<z.output<Schema>>;

/** A block of settings that has the right shape, and the faults found in what it says. */
export class Block<T extends object> {
  readonly values: T;
  readonly #path: KeyPath;
  readonly #diagnostics: Diagnostic[];
  readonly #firstOwn: number;

  constructor(values: T, path: KeyPath, diagnostics: Diagnostic[]) {
    this.values = values;
    this.#path = path;
    this.#diagnostics = diagnostics;
    this.#firstOwn = diagnostics.length;
  }

  /** Undefined if `tree` has the wrong shape. Either way, what is found is added to `diagnostics`. */
  static of<Schema extends z.ZodType<object>>(
    schema: Schema,
    tree: unknown,
    path: KeyPath,
    diagnostics: Diagnostic[],
    at?: SourceLocation,
  ): Block<Values<Schema> & object> | undefined {
    const { value, diagnostics: found } = validate(schema, tree, { path, at });
    diagnostics.push(...found);
    return value && new Block(value as Values<Schema> & object, path, diagnostics);
  }

  /** Whether nothing in it has been refused. */
  get isSound(): boolean {
    return !hasErrors(this.#diagnostics.slice(this.#firstOwn));
  }

  inner<Inner extends object>(key: keyof T & string, values: Inner): Block<Inner> {
    return new Block(values, [...this.#path, key], this.#diagnostics);
  }

  /** `problem` finishes a sentence that starts with the key's path. */
  refuse(key: (keyof T & string) | undefined, problem: string): undefined {
    this.#diagnostics.push(errorAt(locate(this.values, key), `${this.#name(key)}${problem}`));
    return undefined;
  }

  warn(key: keyof T & string, problem: string): void {
    this.#diagnostics.push(warningAt(locate(this.values, key), `${this.#name(key)}${problem}`));
  }

  /** What `parse` makes of a key's value. Undefined if the key is absent, or if it is refused. */
  read<Key extends keyof T & string, Result>(
    key: Key,
    parse: (value: NonNullable<T[Key]>) => Result,
  ): Result | undefined {
    const value = this.values[key];
    if (value === undefined || value === null) return undefined;
    try {
      return parse(value);
    } catch (error) {
      if (error instanceof ScheduleError) return this.refuse(key, `: ${error.message}.`);
      throw error;
    }
  }

  /** A length of time, in milliseconds. */
  length(key: keyof T & string): number | undefined {
    return this.read(key, (value) => parseLength(String(value)));
  }

  #name(key: string | undefined): string {
    return formatPath(key === undefined ? this.#path : [...this.#path, key]);
  }
}
