import type { ForeignFunction } from '../runtime/callbacks.ts';
import type { MenuModule, MenuModuleOptions } from './menu-module.ts';

export interface LoadedModule {
  readonly ModuleClass: new (options: MenuModuleOptions) => MenuModule;
  /** Where a mod came from; undefined for a built-in module. */
  readonly file?: string;
}

/** Finds the code that menus name. Each call rejects, saying why, when there is none. */
export interface ModuleSource {
  /** `spec` is a menu's `module`. */
  loadModule(spec: string): Promise<LoadedModule>;
  /** For `@method:location:name`. */
  loadMethod(location: string, name: string): Promise<ForeignFunction>;
}
