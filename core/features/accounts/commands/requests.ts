import { defineRequests } from '../../../engine/commands/request.ts';

export const USER_REQUESTS = defineRequests(
  () => import('./answers.ts'),
  [
    'checkNewName',
    'addUser',
    'listUsers',
    'showUser',
    'setPassword',
    'changeGroups',
    'lockUser',
    'unlockUser',
    'activateUser',
    'removeSecondFactor',
    'removeSshKey',
    'removeUser',
    'listCallers',
  ],
);
