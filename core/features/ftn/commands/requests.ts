import { defineRequests } from '../../../engine/commands/request.ts';

export const MAIL_REQUESTS = defineRequests(
  () => import('./answers.ts'),
  ['tossMail', 'scanMail', 'pollLinks', 'readMailStatus'],
);
