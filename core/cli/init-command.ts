import type { Command } from 'commander';
import { example } from './options.ts';

export function addInitCommand(program: Command): void {
  program
    .command('init <dir>')
    .description('write a new board in this folder, and overwrite nothing')
    .addHelpText('after', example('init ~/bbs'))
    .action(async (folder) => (await import('./init.ts')).init(folder));
}
