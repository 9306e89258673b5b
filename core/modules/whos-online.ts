import { describeDuration } from '../text/quantities.ts';
import { ListScreen } from './list-screen.ts';
import { userFields } from './user-fields.ts';

export class WhosOnline extends ListScreen {
  protected override listItems(): object[] {
    const { board } = this.client;
    return board.onlineCallers().map(({ node, user, activity, serverName, connectedAt }) => {
      const timeOn = describeDuration((board.now() - connectedAt) / 1000, 'seconds');
      return { ...userFields(user), node, serverName, action: activity, timeOn: timeOn.replace(/^a/, 'A') };
    });
  }
}
