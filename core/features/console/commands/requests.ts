import { defineRequests } from '../../../engine/commands/request.ts';

export const CONSOLE_REQUESTS = defineRequests(() => import('./answers.ts'), ['openConsole']);
