import { defineFeature } from '../../engine/feature/feature.ts';
import { addUserCommands } from './commands/declare.ts';
import { USER_REQUESTS } from './commands/requests.ts';
import { ACCOUNT_DEFAULTS, ACCOUNT_MODULES } from './screens/catalog.ts';

/** Applying, a user's settings and second factor, and the list of users. */
export const accounts = defineFeature({
  name: 'accounts',
  open: (context) => context,
  modules: ACCOUNT_MODULES,
  defaults: ACCOUNT_DEFAULTS,
  importParts: async () => [
    (await import('./import/users.ts')).usersPart,
    (await import('./import/statistics.ts')).statisticsPart,
  ],
  commands: addUserCommands,
  requests: USER_REQUESTS,
});
