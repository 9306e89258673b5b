import { basename, join, relative, resolve, sep } from 'node:path';
import { parseAssetSpec } from '../menus/asset-spec.ts';
import { MenuModule } from '../menus/menu-module.ts';
import type { LoadedModule, ModuleSource } from '../menus/module-source.ts';
import { BUILT_IN_MODULES } from '../modules/catalog.ts';
import type { ForeignFunction } from '../runtime/callbacks.ts';
import { CodeLoader, findSource } from './code-loader.ts';

/** `mods/NAME.js`, else `mods/NAME/NAME.js`, with any source extension. */
export function findMod(modsFolder: string, name: string): string | undefined {
  return findSource(resolve(modsFolder, name)) ?? findSource(join(resolve(modsFolder, name), basename(name)));
}

/** A board's modules: the built-in ones, and the mods in its folder. */
export class Mods implements ModuleSource {
  readonly #folder: () => string;
  readonly #code: CodeLoader;
  readonly #loaded = new Map<string, Promise<LoadedModule>>();

  /** `api` is what `lightbar-bbs` gives a mod: this very engine, wherever the board is. */
  constructor(folder: () => string, api: object) {
    this.#folder = folder;
    this.#code = new CodeLoader((request) => (request === 'lightbar-bbs' ? api : undefined));
  }

  loadModule(spec: string): Promise<LoadedModule> {
    let loading = this.#loaded.get(spec);
    if (!loading) {
      loading = this.#load(spec);
      this.#loaded.set(spec, loading);
      loading.catch(() => this.#loaded.delete(spec));
    }
    return loading;
  }

  /** Forgets the mods that these files belong to, so that the next caller gets them as they are now. */
  async reload(paths: readonly string[]): Promise<void> {
    const folder = this.#folder();
    for (const path of paths) this.#code.forget(join(folder, relative(folder, path).split(sep)[0] ?? ''));
    this.#loaded.clear();
  }

  loadMethod(location: string, name: string): Promise<ForeignFunction> {
    return this.loadExport(this.#requireMod(location), name);
  }

  async loadExport(file: string, name: string): Promise<ForeignFunction> {
    const exports = await this.#code.import(file);
    const method = exports[name];
    if (typeof method !== 'function') throw new Error(`${file} exports no function named "${name}"`);
    return method as ForeignFunction;
  }

  #requireMod(name: string): string {
    const file = findMod(this.#folder(), name);
    if (!file)
      throw new Error(`There is no mod "${name}": expected ${join(this.#folder(), name, `${name}.js`)}`);
    return file;
  }

  async #load(spec: string): Promise<LoadedModule> {
    const { type, name } = parseAssetSpec(spec);
    // Older boards name their mods bare, or with @module:.
    const mayBeMod =
      type === 'userModule' || (type !== 'systemModule' && findMod(this.#folder(), name) !== undefined);
    const builtIn =
      type === 'userModule' || (type === 'module' && mayBeMod) ? undefined : BUILT_IN_MODULES.get(name);
    if (builtIn) return builtIn;
    if (!mayBeMod) throw new Error(`Lightbar has no module "${name}"`);
    const file = this.#requireMod(name);
    const exports = await this.#code.import(file);
    const ModuleClass = exports.getModule ?? exports.default;
    if (typeof ModuleClass !== 'function' || !(ModuleClass.prototype instanceof MenuModule)) {
      throw new Error(`${file} must export a subclass of MenuModule, as its default or as getModule`);
    }
    return { ModuleClass: ModuleClass as LoadedModule['ModuleClass'], file };
  }
}
