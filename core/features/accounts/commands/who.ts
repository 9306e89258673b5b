import type { BoardLink } from '../../../engine/commands/board-link.ts';
import type { ReportOptions } from '../../../engine/commands/options.ts';
import { alignColumns, printJson, printLines } from '../../../engine/commands/terminal-text.ts';
import { USER_REQUESTS } from './requests.ts';

export async function who(board: BoardLink, { json }: ReportOptions): Promise<void> {
  const { isRunning, callers } = await board.ask(USER_REQUESTS.listCallers, {});
  if (json) return printJson(callers);
  if (callers.length === 0) return printLines([isRunning ? 'No one is on.' : 'The board is not running.']);
  const rows = callers.map(({ node, name, isVisible, server, address, minutesOn, idleSeconds, activity }) => {
    const user = name === null ? '(not logged in)' : name + (isVisible ? '' : ' (hidden)');
    return [String(node), user, server, address, `${minutesOn} min`, `${idleSeconds} s`, activity];
  });
  printLines(alignColumns([['Node', 'User', 'By', 'From', 'On for', 'Idle', 'Doing'], ...rows]));
}
