import type { Diagnostic } from '../../base/config/diagnostic.ts';
import type { BoardConfig } from '../config/board-config.ts';
import type { MenuEntry } from '../config/menu-schema.ts';
import type { MenuModule, MenuModuleOptions } from '../menus/menu-module.ts';

export interface ModuleForm {
  /** Its key in the menu's `config.art`; undefined for the menu's own `art`. */
  readonly art?: string;
  /** The ids of the views that its art must have. */
  readonly views: readonly number[];
}

/** The forms of a module that needs only view 1 of the menu's own art. */
export const FIRST_VIEW_ONLY: BuiltInModule['forms'] = { 0: { views: [1] } };

export interface BuiltInOptions<State> extends MenuModuleOptions {
  /** What its feature's `open` gave. */
  readonly feature: State;
}

/** A menu that runs a built-in module. */
export interface MenuUse {
  readonly name: string;
  readonly module: string;
  readonly entry: MenuEntry;
}

/** A built-in module, with what it needs of a menu, so that a menu can be checked without loading it. */
export interface BuiltInModule<State = unknown> {
  load(): Promise<new (options: BuiltInOptions<State>) => MenuModule>;
  readonly about: string;
  readonly forms: Readonly<Record<number, ModuleForm>>;
  readonly methods: readonly string[];
  /** By the setting that can name another, each menu that it needs. A default serves where the board has none. */
  readonly opens?: Readonly<Record<string, string>>;
  /** Whether these settings keep it from ever opening those. */
  opensNone?(config: MenuEntry['config']): boolean;
  /** The menus that it opens only if the board has them, and those that only ENiGMA½'s module opens. */
  readonly mayOpen?: readonly string[];
  /** What else is wrong with a menu that runs it. */
  check?(menu: MenuUse, config: BoardConfig): Diagnostic[];
}
