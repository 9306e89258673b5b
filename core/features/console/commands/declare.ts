import type { Command } from 'commander';
import { addBoardCommand } from '../../../engine/commands/add-command.ts';
import type { Reach } from '../../../engine/commands/board-link.ts';
import { CONSOLE_REQUESTS } from './requests.ts';

export function addConsoleCommand(program: Command, reach: Reach): void {
  addBoardCommand(
    program,
    'console',
    "open the sysop's console of the running board in this terminal",
    'console --board ~/bbs',
  )
    .option('--plain', "use the built-in screen, not the board's wfc menu")
    .action((options) =>
      reach(options).attach(CONSOLE_REQUESTS.openConsole, { isPlain: options.plain ?? false }),
    );
}
