import type { LoadedModule } from '../menus/module-source.ts';

export interface ModuleForm {
  /** Its key in the menu's `config.art`; undefined for the menu's own `art`. */
  readonly art?: string;
  /** The ids of the views that its art must have. */
  readonly views: readonly number[];
}

/** The forms of a module that needs only view 1 of the menu's own art. */
export const FIRST_VIEW_ONLY: BuiltInModule['forms'] = { 0: { views: [1] } };

/** A built-in module, with what it needs of a menu, so that a menu can be checked without running it. */
export interface BuiltInModule extends LoadedModule {
  readonly about: string;
  readonly forms: Readonly<Record<number, ModuleForm>>;
  readonly methods: readonly string[];
}
