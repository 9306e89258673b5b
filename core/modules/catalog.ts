import type { LoadedModule } from '../menus/module-source.ts';
import { AchievementsEarned } from './achievements-earned.ts';
import { LastCallers } from './last-callers.ts';
import { NewUserApplication } from './nua.ts';
import { Onelinerz } from './onelinerz.ts';
import { WhosOnline } from './whos-online.ts';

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

export const BUILT_IN_MODULES: ReadonlyMap<string, BuiltInModule> = new Map(
  Object.entries<BuiltInModule>({
    nua: {
      ModuleClass: NewUserApplication,
      about: 'the new user application',
      forms: { 0: { views: [1, 9, 10, 11] } },
      methods: ['validatePassConfirmMatch', 'submitApplication'],
    },
    last_callers: {
      ModuleClass: LastCallers,
      about: 'the latest logins',
      forms: { 0: { views: [1] } },
      methods: [],
    },
    whos_online: {
      ModuleClass: WhosOnline,
      about: 'who is logged in',
      forms: { 0: { views: [1] } },
      methods: [],
    },
    user_achievements_earned: {
      ModuleClass: AchievementsEarned,
      about: "the caller's achievements",
      forms: { 0: { views: [1] } },
      methods: [],
    },
    onelinerz: {
      ModuleClass: Onelinerz,
      about: 'a wall of one-line messages',
      forms: { 0: { art: 'view', views: [1] }, 1: { art: 'add', views: [1] } },
      methods: ['viewAddScreen', 'addEntry', 'cancelAdd'],
    },
  }),
);
