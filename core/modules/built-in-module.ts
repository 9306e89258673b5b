import type { LoadedModule } from '../menus/module-source.ts';

export interface ModuleForm {
  /** Its key in the menu's `config.art`; undefined for the menu's own `art`. */
  readonly art?: string;
  /** The ids of the views that its art must have. */
  readonly views: readonly number[];
}

/** A built-in module, with what it needs of a menu, so that a menu can be checked without running it. */
export interface BuiltInModule extends LoadedModule {
  readonly about: string;
  readonly forms: Readonly<Record<number, ModuleForm>>;
  readonly methods: readonly string[];
}
