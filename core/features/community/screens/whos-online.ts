import { describeDuration } from '../../../base/text/quantities.ts';
import { ListScreen } from '../../../engine/api.ts';
import { userFields } from '../../../engine/for-features.ts';
import type { OnlineCaller } from '../../../engine/session/board-access.ts';

/** What a list of those online offers its `itemFormat`. */
export function onlineFields(
  { node, user, activity, serverName, connectedAt }: OnlineCaller,
  now: number,
): object {
  const timeOn = describeDuration((now - connectedAt) / 1000, 'seconds');
  return { ...userFields(user), node, serverName, action: activity, timeOn: timeOn.replace(/^a/, 'A') };
}

export class WhosOnline extends ListScreen {
  protected override listItems(): object[] {
    const { board } = this.client;
    return board.onlineCallers().map((caller) => onlineFields(caller, board.now()));
  }
}
