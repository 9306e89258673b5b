import type { ReportOptions } from '../../../engine/commands/options.ts';
import { alignColumns, printJson, printLines } from '../../../engine/commands/terminal-text.ts';
import { askBoard } from '../../../tools/cli/ask-board.ts';

export async function who({ board, json }: ReportOptions): Promise<void> {
  const { isRunning, callers } = await askBoard(board, { type: 'listCallers' });
  if (json) return printJson(callers);
  if (callers.length === 0) return printLines([isRunning ? 'No one is on.' : 'The board is not running.']);
  const rows = callers.map(({ node, name, isVisible, server, address, minutesOn, idleSeconds, activity }) => {
    const user = name === null ? '(not logged in)' : name + (isVisible ? '' : ' (hidden)');
    return [String(node), user, server, address, `${minutesOn} min`, `${idleSeconds} s`, activity];
  });
  printLines(alignColumns([['Node', 'User', 'By', 'From', 'On for', 'Idle', 'Doing'], ...rows]));
}
