// The built-in methods of the message base and of network mail.

import { type Diagnostic, errorAt, warningAt } from '../../base/config/diagnostic.ts';
import { locate } from '../../base/config/source-location.ts';
import { type ConfigObject, member } from '../../base/config/tree.ts';
import { splitSauce } from '../../base/text/sauce.ts';
import type { BoardConfig } from '../../engine/config/board-config.ts';
import { BOARD_CODES } from '../../engine/session/predefined-codes.ts';
import { SYSOP_USER_ID } from '../../engine/users/user.ts';
import type { BuiltInMethod } from '../../host/board/maintenance.ts';
import type { Plan } from '../../scheduler/plan.ts';
import { describeFailedCall, type SessionResult } from '../ftn/binkp/session-result.ts';
import { MailEvent, mailMethodOf } from '../ftn/mail-events.ts';
import { occasionOf } from './occasion.ts';
import { findPostArgsProblems, postScheduled } from './scheduled-post.ts';

const TRIM = 'core/message_area.js:trimMessageAreasScheduledEvent';
const POST_NAME = 'messagePostEvent';
const POST = `mods/message_post_evt/message_post_evt.js:${POST_NAME}`;

function failOn(failures: readonly string[]): void {
  if (failures.length > 0) throw new Error(failures.join('\n'));
}

/** A busy line counts too, so that the call is tried again. */
function failOnBadCalls(calls: readonly SessionResult[]): void {
  failOn(calls.filter(({ ok }) => !ok).map(describeFailedCall));
}

const post: BuiltInMethod = async (board, args, context) => {
  const { config, themes } = board.setup;
  const subject = { services: board, theme: themes.get(config.theme.default) };
  const sysop = await board.users.byId(SYSOP_USER_ID);
  await postScheduled({
    args,
    occasion: occasionOf(context),
    messages: board.messages,
    boardFolder: config.paths.board,
    now: board.clock.now(),
    lookUpCode: (code) => BOARD_CODES.get(code)?.read(subject),
    defaultFrom: sysop?.username ?? config.general.boardName,
    stripSauce: (file) => splitSauce(file).picture,
  });
};

export const MESSAGE_METHODS: ReadonlyMap<string, BuiltInMethod> = new Map<string, BuiltInMethod>([
  [TRIM, ({ messages }, _, { signal }) => messages.trim(signal)],
  [POST, post],
  [
    mailMethodOf(MailEvent.Import),
    async ({ mail }, _, { signal }) => failOn((await mail.toss(signal)).failures),
  ],
  [
    mailMethodOf(MailEvent.Export),
    async ({ mail }, _, { signal }) => failOn((await mail.scan(signal)).failures),
  ],
  [mailMethodOf(MailEvent.Deliver), async ({ mail }) => failOnBadCalls(await mail.mailer.deliverWaiting())],
  [
    mailMethodOf(MailEvent.Poll),
    async ({ mail }) => failOnBadCalls((await mail.mailer.pollAll()).filter(({ busy }) => !busy)),
  ],
]);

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
