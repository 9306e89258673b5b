import type { ForeignFunction } from '../../base/runtime/callbacks.ts';
import type { Verbatim } from '../../base/text/styled.ts';
import type { Caller } from '../session/caller.ts';
import type { Client } from './client.ts';
import type { MenuModule, MenuModuleOptions } from './menu-module.ts';

export interface LoadedModule {
  readonly ModuleClass: new (options: MenuModuleOptions) => MenuModule;
  /** For a built-in module, what its feature's `open` gave. */
  readonly feature?: unknown;
  /** Undefined for a built-in module. */
  readonly mod?: { readonly name: string; readonly file: string };
}

/** What a feature's system method can do with the menu that called it. */
export interface MenuControls {
  reload(): Promise<void>;
}

/** Finds the code that menus name. Each load rejects, saying why, when there is none. */
export interface ModuleSource {
  /** `spec` is a menu's `module`. */
  loadModule(spec: string): Promise<LoadedModule>;
  /** For `@method:location:name`. */
  loadMethod(location: string, name: string): Promise<ForeignFunction>;
  /** For a `@systemMethod` that is a feature's. */
  runSystemMethod(name: string, caller: Caller, menu: MenuControls): Promise<void>;
  /** The value of an MCI code that a feature or a mod supplies; undefined if none does. It never rejects. */
  readCode(code: string, client: Client): string | Verbatim | Promise<string | Verbatim> | undefined;
  /** The codes that are known to answer with a promise. */
  readonly awaitedCodes: ReadonlySet<string>;
}
