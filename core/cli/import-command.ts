import type { Command } from 'commander';
import { boardOption, example } from './options.ts';

export function addImportCommand(program: Command): void {
  program
    .command('import')
    .description("take over the users and messages in ENiGMA½'s databases")
    .addOption(boardOption())
    .option('--dry-run', 'give the report, and change nothing')
    .option('--json', 'print the report as JSON')
    .addHelpText('after', example('import --board ~/enigma-bbs --dry-run'))
    .action(async (options) => (await import('./import.ts')).importBoard(options));
}
