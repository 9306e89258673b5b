// The scheduled events of the message base.

import { type Diagnostic, errorAt, warningAt } from '../../base/config/diagnostic.ts';
import { locate } from '../../base/config/source-location.ts';
import { type ConfigObject, member } from '../../base/config/tree.ts';
import { splitSauce } from '../../base/text/sauce.ts';
import type { BoardConfig } from '../../engine/config/board-config.ts';
import { dueTimeOf } from '../../engine/feature/due-time.ts';
import type { FeatureMethod } from '../../engine/feature/feature.ts';
import { SYSOP_USER_ID } from '../../engine/users/user.ts';
import type { Plan } from '../../scheduler/plan.ts';
import type { Messages } from './open.ts';
import { findPostArgsProblems, postScheduled } from './scheduled-post.ts';

const TRIM = 'core/message_area.js:trimMessageAreasScheduledEvent';
const POST_NAME = 'messagePostEvent';
const POST = `mods/message_post_evt/message_post_evt.js:${POST_NAME}`;

const post: FeatureMethod<Messages> = async ({ base, context }, args, run) => {
  const config = context.config();
  const sysop = await context.users.byId(SYSOP_USER_ID);
  await postScheduled({
    args,
    dueTime: dueTimeOf(run),
    messages: base,
    boardFolder: config.paths.board,
    now: context.clock.now(),
    lookUpCode: context.lookUpCode,
    defaultFrom: sysop?.username ?? config.general.boardName,
    stripSauce: (file) => splitSauce(file).picture,
  });
};

export const MESSAGE_METHODS: Readonly<Record<string, FeatureMethod<Messages>>> = {
  [TRIM]: ({ base }, _, { signal }) => base.trim(signal),
  [POST]: post,
};

const isPost = (action: unknown): boolean =>
  typeof action === 'string' && action.trim().endsWith(`:${POST_NAME}`);

/** Trimming, and for each scheduled post the retry that gets it out after a failure or a crash. */
export function messageEventsOf({ eventScheduler }: BoardConfig): ConfigObject {
  const posts = Object.entries(member(eventScheduler, 'events') ?? {}).filter(([, event]) =>
    isPost(member(event, 'action')),
  );
  return {
    trimMessageAreas: { schedule: 'every 24 hours', action: `@method:${TRIM}` },
    ...Object.fromEntries(
      posts.map(([name]) => [name, { retry: { delay: '5 seconds', interrupted: true } }]),
    ),
  };
}

export function findBadPosts(config: BoardConfig, plan: Plan): Diagnostic[] {
  return plan.events.flatMap(({ name, enabled, action, args }) => {
    if (!enabled || action.kind !== 'method' || action.name !== POST_NAME) return [];
    return findPostArgsProblems(args, config).map(({ severity, index, message }) => {
      return (severity === 'error' ? errorAt : warningAt)(
        locate(args, index) ?? action.at,
        `The event "${name}": ${message}`,
      );
    });
  });
}
