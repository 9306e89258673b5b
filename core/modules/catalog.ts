import { ACCOUNT_MODULES } from './account/catalog.ts';
import { AchievementsEarned } from './achievements-earned.ts';
import type { BuiltInModule } from './built-in-module.ts';
import { FIRST_VIEW_ONLY } from './built-in-module.ts';
import { COMMUNITY_MODULES } from './community/catalog.ts';
import { DOOR_MODULES } from './doors/catalog.ts';
import { FILE_MODULES } from './files/catalog.ts';
import { LastCallers } from './last-callers.ts';
import { MESSAGE_MODULES } from './messages/catalog.ts';
import { NewUserApplication } from './nua.ts';
import { Onelinerz } from './onelinerz.ts';
import { ScheduledEvents } from './scheduled-events.ts';
import { WFC_MODULES } from './wfc/catalog.ts';
import { WhosOnline } from './whos-online.ts';

export const BUILT_IN_MODULES: ReadonlyMap<string, BuiltInModule> = new Map(
  Object.entries<BuiltInModule>({
    ...ACCOUNT_MODULES,
    ...COMMUNITY_MODULES,
    ...WFC_MODULES,
    ...MESSAGE_MODULES,
    ...FILE_MODULES,
    ...DOOR_MODULES,
    nua: {
      ModuleClass: NewUserApplication,
      about: 'the new user application',
      forms: { 0: { views: [1, 9, 10, 11] } },
      methods: ['validatePassConfirmMatch', 'submitApplication'],
    },
    last_callers: {
      ModuleClass: LastCallers,
      about: 'the latest logins',
      forms: FIRST_VIEW_ONLY,
      methods: [],
    },
    whos_online: {
      ModuleClass: WhosOnline,
      about: 'who is logged in',
      forms: FIRST_VIEW_ONLY,
      methods: [],
    },
    user_achievements_earned: {
      ModuleClass: AchievementsEarned,
      about: "the caller's achievements",
      forms: FIRST_VIEW_ONLY,
      methods: [],
    },
    onelinerz: {
      ModuleClass: Onelinerz,
      about: 'a wall of one-line messages',
      forms: { 0: { art: 'view', views: [1] }, 1: { art: 'add', views: [1] } },
      methods: ['viewAddScreen', 'addEntry', 'cancelAdd'],
    },
    scheduled_events: {
      ModuleClass: ScheduledEvents,
      about: "the scheduler's events and runs, for sysops",
      forms: { 0: { views: [1, 2] } },
      methods: ['runEvent', 'pauseOrResume'],
    },
  }),
);
