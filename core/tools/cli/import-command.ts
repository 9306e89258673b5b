import type { Command } from 'commander';
import { addBoardCommand } from '../../engine/commands/add-command.ts';

export function addImportCommand(program: Command): void {
  addBoardCommand(
    program,
    'import',
    "take over the users and messages in ENiGMA½'s databases",
    'import --board ~/enigma-bbs --dry-run',
  )
    .option('--dry-run', 'give the report, and change nothing')
    .option('--json', 'print the report as JSON')
    .action(async (options) => (await import('./import.ts')).importBoard(options));
}
