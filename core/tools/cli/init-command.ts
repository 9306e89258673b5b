import type { Command } from 'commander';
import { addCommand } from '../../engine/commands/add-command.ts';

export function addInitCommand(program: Command): void {
  addCommand(
    program,
    'init <dir>',
    'write a new board in this folder, and overwrite nothing',
    'init ~/bbs',
  ).action(async (folder) => (await import('./init.ts')).init(folder));
}
