import { extname, isAbsolute, join, sep } from 'node:path';
import type { ForeignFunction } from '../../base/runtime/callbacks.ts';
import { stackFiles, toError } from '../../base/runtime/errors.ts';
import type { Verbatim } from '../../base/text/styled.ts';
import { eventRunningNow } from '../../engine/feature/due-time.ts';
import { type Client, visitOf } from '../../engine/menus/client.ts';
import { MenuModule } from '../../engine/menus/menu-module.ts';
import type { LoadedModule, MenuControls, ModuleSource } from '../../engine/menus/module-source.ts';
import { visitRunningNow } from '../../engine/menus/visit.ts';
import type { Routes } from '../../engine/servers/web/routes.ts';
import type { Caller } from '../../engine/session/caller.ts';
import type { Services } from '../../engine/session/services.ts';
import * as api from '../api/index.ts';
import { Compat } from '../compat/compat.ts';
import { FEATURE_CODES, FEATURE_SYSTEM_METHODS } from '../features/built-ins.ts';
import type { Features } from '../features/features.ts';
import { CodeLoader, SOURCE_EXTENSIONS } from './code-loader.ts';
import { Mod } from './mod.ts';
import { findMod, listModFiles, modNameOf } from './mod-files.ts';
import { chooseModule } from './module-choice.ts';

type ModHost = Services & { readonly features: Features; readonly routes: Routes };

// Scripts that events name may lie outside the mods folder.
const NOT_A_MOD = '(board)';

/** A board's modules: the built-in ones, and the mods in its folder. */
export class Mods implements ModuleSource {
  readonly awaitedCodes = new Set<string>();
  readonly #services: ModHost;
  readonly #code: CodeLoader;
  readonly #mods = new Map<string, Mod>();
  readonly #modules = new Map<string, Promise<LoadedModule>>();
  #initializes = false;

  constructor(services: ModHost) {
    const compat = new Compat(services);
    this.#services = services;
    // `lightbar-bbs` is this very engine, wherever the board is and whatever is installed there.
    this.#code = new CodeLoader((request, fromFile) =>
      request === 'lightbar-bbs' ? api : compat.provide(request, fromFile, this.#modOf(fromFile)),
    );
  }

  get all(): readonly Mod[] {
    return [...this.#mods.values()].filter(({ name }) => name !== NOT_A_MOD);
  }

  get #folder(): string {
    return this.#services.setup.config.paths.mods;
  }

  /** Loads every mod. With `initialize: false`, none of their `moduleInitialize` runs. */
  start({ initialize }: { readonly initialize: boolean }): void {
    this.#initializes = initialize;
    this.#startEach(listModFiles(this.#folder));
  }

  /** Resolves when every mod has started, failed, or had its time. */
  async ready(): Promise<void> {
    await Promise.all(this.all.map((mod) => mod.ready));
  }

  /** Starts afresh the mods that these files belong to. Callers who are inside one finish with the old code. */
  async reload(paths: readonly string[]): Promise<void> {
    const folder = this.#folder;
    // Mods keep data beside their code, and writing that must not restart them.
    const isCode = (path: string): boolean => ['', ...SOURCE_EXTENSIONS].includes(extname(path));
    const names = new Set(paths.filter(isCode).flatMap((path) => modNameOf(folder, path) ?? []));
    const present = listModFiles(folder);
    for (const name of names) {
      this.#mods.get(name)?.stop();
      this.#mods.delete(name);
      this.#code.forget((file) => modNameOf(folder, file) === name);
    }
    this.#modules.clear();
    this.#startEach([...present].filter(([name]) => names.has(name)));
  }

  /** Stops every mod, and starts those in the folder that the config now names. */
  restart(): void {
    this.stop();
    this.#mods.clear();
    this.#modules.clear();
    this.#code.forget(() => true);
    this.#startEach(listModFiles(this.#folder));
  }

  stop(): void {
    for (const mod of this.#mods.values()) mod.stop();
  }

  loadModule(spec: string): Promise<LoadedModule> {
    let loading = this.#modules.get(spec);
    if (!loading) {
      loading = this.#load(spec);
      this.#modules.set(spec, loading);
      loading.catch(() => this.#modules.delete(spec));
    }
    return loading;
  }

  async loadMethod(location: string, name: string): Promise<ForeignFunction> {
    return this.loadExport(this.#requireMod(location), name);
  }

  async loadExport(file: string, name: string): Promise<ForeignFunction> {
    await this.#modOf(file).ready;
    const method = (await this.#code.import(file))[name];
    if (typeof method !== 'function') throw new Error(`${file} exports no function named "${name}"`);
    return method as ForeignFunction;
  }

  async runSystemMethod(name: string, caller: Caller, menu: MenuControls): Promise<void> {
    const method = FEATURE_SYSTEM_METHODS.get(name);
    if (!method) throw new Error(`There is no system method "${name}"`);
    await method.run(caller, menu);
  }

  readCode(code: string, client: Client): string | Verbatim | Promise<string | Verbatim> | undefined {
    const builtIn = FEATURE_CODES.get(code);
    if (builtIn) return builtIn.read(visitOf(client).session, this.#services.features.get(builtIn.feature));
    for (const mod of this.#mods.values()) if (mod.codes.has(code)) return mod.readCode(code, client);
    return undefined;
  }

  /** Whether a mod's code is in the error's stack, or started the work for a caller. */
  isToBlame(err: Error): boolean {
    if (visitRunningNow() || err.stack?.includes(this.#folder + sep)) return true;
    return stackFiles(err).some((file) => this.#code.owns(file));
  }

  /** For what nothing caught, as from a mod's own timer. It costs the caller for whom it ran that screen. */
  handleUncaught(thrown: unknown): void {
    const err = toError(thrown);
    const visit = visitRunningNow();
    const named = stackFiles(err).flatMap(
      (file) => (isAbsolute(file) && modNameOf(this.#folder, file)) || [],
    );
    const mod = named.find((name) => name !== 'node_modules') ?? visit?.mod?.name;
    const event = eventRunningNow();
    const place = `${mod ? ` in the mod "${mod}"` : ''}${event ? ` from the event "${event}"` : ''}`;
    if (visit && visit.mod?.name === mod) visit.stack.fail(visit, err);
    else this.#services.log.error({ err, mod, event }, `Uncaught error${place}: ${err.message}`);
  }

  #startEach(mods: Iterable<readonly [string, readonly string[]]>): void {
    for (const [name, files] of mods) this.#modNamed(name).start(files, this.#code, this.#initializes);
  }

  #modOf(file: string): Mod {
    return this.#modNamed(modNameOf(this.#folder, file) ?? NOT_A_MOD);
  }

  #modNamed(name: string): Mod {
    const mod = this.#mods.get(name) ?? new Mod(name, this.#services, this.awaitedCodes);
    this.#mods.set(name, mod);
    return mod;
  }

  #requireMod(name: string): string {
    const file = findMod(this.#folder, name);
    if (!file)
      throw new Error(`There is no mod "${name}": expected ${join(this.#folder, name, `${name}.js`)}`);
    return file;
  }

  async #load(spec: string): Promise<LoadedModule> {
    const {
      name,
      builtIn,
      mod: found,
      mustBeMod,
    } = chooseModule(spec, (each) => findMod(this.#folder, each));
    if (builtIn) {
      const feature = await this.#services.features.open(builtIn.feature);
      return { ModuleClass: (await builtIn.load()) as LoadedModule['ModuleClass'], feature };
    }
    if (!found && !mustBeMod) throw new Error(`Lightbar has no module "${name}"`);
    const file = found ?? this.#requireMod(name);
    const mod = this.#modOf(file);
    await mod.ready;
    const exports = await this.#code.import(file);
    const ModuleClass = exports.getModule ?? exports.default;
    if (typeof ModuleClass !== 'function' || !(ModuleClass.prototype instanceof MenuModule)) {
      throw new Error(`${file} must export a subclass of MenuModule, as its default or as getModule`);
    }
    return { ModuleClass: ModuleClass as LoadedModule['ModuleClass'], mod: { name: mod.name, file } };
  }
}
