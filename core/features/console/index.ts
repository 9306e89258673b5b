import { defineFeature } from '../../engine/feature/feature.ts';
import { community } from '../community/index.ts';
import { messages } from '../messages/index.ts';
import { addConsoleCommand } from './commands/declare.ts';
import { CONSOLE_REQUESTS } from './commands/requests.ts';
import { CONSOLE_DEFAULTS, CONSOLE_MODULES } from './screens/catalog.ts';

/** The sysop's screens: who is on, the log, and the scheduler's events. */
export const sysopConsole = defineFeature({
  name: 'console',
  needs: [community, messages],
  open: (context) => context,
  modules: CONSOLE_MODULES,
  defaults: CONSOLE_DEFAULTS,
  commands: addConsoleCommand,
  requests: CONSOLE_REQUESTS,
});
