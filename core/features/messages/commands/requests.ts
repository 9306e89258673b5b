import { defineRequests } from '../../../engine/commands/request.ts';

export const MESSAGE_REQUESTS = defineRequests(
  () => import('./answers.ts'),
  ['findMessages', 'listMessages', 'readMessages', 'postMessage'],
);
