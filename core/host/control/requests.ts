import { defineRequests } from '../../engine/commands/request.ts';

/** The engine's own. Each feature lists its requests in its manifest. */
export const HOST_REQUESTS = defineRequests(
  () => import('./answers.ts'),
  [
    'stop',
    'howToCall',
    'backUp',
    'listEvents',
    'listRuns',
    'runEvent',
    'pauseEvent',
    'resumeEvent',
    'listBans',
    'addBan',
    'removeBan',
  ],
);
