import { defineRequests } from '../../../engine/commands/request.ts';

export const FILE_REQUESTS = defineRequests(
  () => import('./answers.ts'),
  ['findFileAreas', 'scanFileArea', 'listFileAreas', 'findFiles', 'describeFiles', 'removeFiles'],
);
