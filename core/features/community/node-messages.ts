import { moment } from '../../base/runtime/moment.ts';
import { format } from '../../base/text/format.ts';
import { type Styled, verbatim } from '../../base/text/styled.ts';
import type { Caller } from '../../engine/api.ts';
import type { FeatureContext } from '../../engine/feature/context.ts';
import { SystemEvents } from '../../engine/session/system-events.ts';
import { typedLine } from '../../engine/session/typed-line.ts';
import { UserAction } from '../../engine/stats/system-stat.ts';
import { UserProperty } from '../../engine/users/user-property.ts';
import { isSysop } from './chats.ts';

/** How a node message looks to those who get it. */
export interface NodeMessageLook {
  /** Fields: `fromUserName`, `fromRealName`, `fromNodeId`, `message` and `timestamp`. */
  readonly messageFormat?: string | undefined;
  readonly dateTimeFormat?: string | undefined;
  /** Names of art. */
  readonly header?: string | undefined;
  readonly footer?: string | undefined;
}

const DEFAULT_FORMAT = 'Message from {fromUserName} on node {fromNodeId}:\n{message}';

/** Fills in a format of several lines. The result is never read for codes again. */
export function formatLines(template: string, values: object): Styled[] {
  return template.split(/\r?\n/).map((line) => format(line, values));
}

/** Those whom any caller may write to, in node order. */
export function reachableFrom(sender: Caller): Caller[] {
  return sender.board.callers.visible().filter((other) => other !== sender && other.isAvailable);
}

/**
 * Queues a message for one caller or for all, and gives how many got it. A sysop also reaches one who is hiding,
 * unavailable or not logged in.
 */
export async function sendNodeMessage(
  { stats, events }: Pick<FeatureContext, 'stats' | 'events'>,
  sender: Caller,
  to: Caller | 'all',
  typed: unknown,
  { messageFormat = DEFAULT_FORMAT, dateTimeFormat, header, footer }: NodeMessageLook = {},
): Promise<number> {
  const { user, board } = sender;
  const message = typedLine(typed);
  const recipients =
    to !== 'all' && isSysop(sender) && !to.hasEnded
      ? [to]
      : reachableFrom(sender).filter((other) => to === 'all' || other === to);
  if (!message || recipients.length === 0) return 0;
  const text = formatLines(messageFormat, {
    fromUserName: verbatim(user.username),
    fromRealName: verbatim(user.getProperty(UserProperty.RealName)),
    fromNodeId: sender.node,
    message: verbatim(message),
    timestamp: moment(board.now()).format(dateTimeFormat ?? sender.theme.helpers.getDateTimeFormat()),
  });
  for (const recipient of recipients) recipient.interrupt({ text, header, footer });
  const global = to === 'all';
  events.publish(SystemEvents.UserSendNodeMsg, () => ({ user, sessionId: sender.id, global }));
  await stats.recordUserAction(user, sender.id, UserAction.SendNodeMsg, global ? 'global' : 'direct');
  await stats.incrementUserStat(user, UserProperty.NodeMsgSentCount);
  return recipients.length;
}
