import type { BoardLink } from '../../../engine/commands/board-link.ts';
import { askForPassword, readPasswordFromStdin } from './password-input.ts';
import { USER_REQUESTS } from './requests.ts';

interface AddUserOptions {
  readonly sysop?: boolean;
  readonly passwordStdin?: boolean;
}

export function addUser(
  board: BoardLink,
  name: string,
  { sysop, passwordStdin }: AddUserOptions,
): Promise<void> {
  return board.keepOpen(async () => {
    // Before asking for a password that would go to waste.
    await board.ask(USER_REQUESTS.checkNewName, { name });
    const password = await (passwordStdin ? readPasswordFromStdin() : askForPassword());
    const added = await board.ask(USER_REQUESTS.addUser, { name, password, sysop });
    console.log(
      `Added ${added.name}, user ${added.id}${added.groups.includes('sysops') ? ', a sysop' : ''}.`,
    );
  });
}
