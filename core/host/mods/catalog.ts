import type { BuiltInModule } from '../../engine/feature/built-in-module.ts';
import { FIRST_VIEW_ONLY } from '../../engine/feature/built-in-module.ts';
import { ACCOUNT_MODULES } from '../../features/accounts/screens/catalog.ts';
import { NewUserApplication } from '../../features/accounts/screens/nua.ts';
import { AchievementsEarned } from '../../features/achievements/screens/achievements-earned.ts';
import { COMMUNITY_MODULES } from '../../features/community/screens/catalog.ts';
import { LastCallers } from '../../features/community/screens/last-callers.ts';
import { Onelinerz } from '../../features/community/screens/onelinerz.ts';
import { WhosOnline } from '../../features/community/screens/whos-online.ts';
import { WFC_MODULES } from '../../features/console/screens/catalog.ts';
import { ScheduledEvents } from '../../features/console/screens/scheduled-events.ts';
import { DOOR_MODULES } from '../../features/doors/screens/catalog.ts';
import { FILE_MODULES } from '../../features/files/screens/catalog.ts';
import { MESSAGE_MODULES } from '../../features/messages/screens/catalog.ts';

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
