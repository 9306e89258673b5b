import { SysopError } from '../../../base/runtime/errors.ts';
import type { BoardOption } from '../../../engine/commands/options.ts';
import { loadBoardConfig } from '../../../host/board/load-board-config.ts';
import { withBoardData } from '../../../tools/cli/board-data.ts';
import { askForPassword, readPasswordFromStdin } from './password-input.ts';

interface AddUserOptions extends BoardOption {
  readonly sysop?: boolean;
  readonly passwordStdin?: boolean;
}

export async function addUser(
  username: string,
  { board, sysop, passwordStdin }: AddUserOptions,
): Promise<void> {
  await withBoardData(loadBoardConfig(board).value, async ({ users, stats }) => {
    // Before asking for a password that would go to waste.
    const problem = await users.nameProblem(username);
    if (problem) throw new SysopError(`Cannot add ${JSON.stringify(username)}: ${problem}.`);
    const password = await (passwordStdin ? readPasswordFromStdin() : askForPassword());
    const user = await users.create({ username, password, sysop, trusted: true });
    await stats.recordNewUser(user);
    console.log(
      `Added ${user.username}, user ${user.userId}${user.isGroupMember('sysops') ? ', a sysop' : ''}.`,
    );
  });
}
