import type { Command } from 'commander';
import { addCommand, addReportCommand } from '../../../engine/commands/add-command.ts';
import type { Reach } from '../../../engine/commands/board-link.ts';

export function addFileCommands(program: Command, reach: Reach): void {
  const files = addCommand(
    program,
    'files',
    'scan, list and remove the files of the file areas',
    'files scan',
  );

  addReportCommand(
    files,
    'scan [areas...]',
    "add the new files in some areas' folders, or in all",
    'scan uploads --tags dos,games',
  )
    .option('--tags <list>', 'tags for the files that are added')
    .action(async (areas, options) => (await import('./files.ts')).scanFiles(reach(options), areas, options));

  addReportCommand(
    files,
    'list [area]',
    "list an area's files, oldest first, or the areas",
    'list uploads --search "*.zip"',
  )
    .option('--search <text>', 'only the files with these words, or whose name fits a pattern')
    .action(async (area, options) => (await import('./files.ts')).listFiles(reach(options), area, options));

  addReportCommand(
    files,
    'remove [ids...]',
    'take files out of the lists',
    'remove 12 13 --delete',
    'remove --missing uploads',
  )
    .option('--delete', 'delete them from the disk too; otherwise the next scan adds them again')
    .option('--missing <area>', 'remove the entries of this area whose files are gone')
    .action(async (ids, options) => (await import('./files.ts')).removeFiles(reach(options), ids, options));
}
