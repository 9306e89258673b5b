// Each command's code is imported when it runs, so that none pays for what another needs.
import { Argument, Command } from 'commander';
import { VERSION } from '../runtime/version.ts';
import { addBanCommands } from './ban-commands.ts';
import { addBoardCommands } from './board-commands.ts';
import { addEventCommands } from './event-commands.ts';
import { addFileCommands } from './file-commands.ts';
import { addImportCommand } from './import-command.ts';
import { addInitCommand } from './init-command.ts';
import { addMessageCommands } from './message-commands.ts';
import { addModCommands } from './mod-commands.ts';
import { boardOption, example } from './options.ts';
import { addUserCommands } from './user-commands.ts';

export function createProgram(): Command {
  const program = new Command('lightbar')
    .description('A terminal BBS engine with a built-in scheduler.')
    .version(VERSION)
    .addHelpText('after', example('init ~/bbs', 'start --board ~/bbs', 'start --help'));

  addInitCommand(program);
  addBoardCommands(program);
  addEventCommands(program);

  program
    .command('console')
    .description("open the sysop's console of the running board in this terminal")
    .addOption(boardOption())
    .option('--plain', "use the built-in screen, not the board's wfc menu")
    .addHelpText('after', example('console --board ~/bbs'))
    .action(async (options) => (await import('./console.ts')).openConsole(options));

  program
    .command('check')
    .description('find mistakes in the config, menus, themes and art')
    .addOption(boardOption())
    .option('--strict', 'fail on warnings too')
    .option('--json', 'print the findings as JSON')
    .addHelpText('after', example('check --strict'))
    .action(async (options) => (await import('./check.ts')).check(options));

  program
    .command('preview <menu>')
    .description('show a menu in this terminal, with sample data')
    .addOption(boardOption())
    .option('--theme <id>', 'the theme to show it in')
    .option('--watch', 'draw it again whenever a file is saved')
    .option('--text', 'print it as plain text and exit')
    .addHelpText('after', example('preview main --theme glacier --watch'))
    .action(async (menu, options) => (await import('./preview.ts')).preview(menu, options));

  program
    .command('map')
    .description('show which key leads to which menu')
    .addOption(boardOption())
    .option('--mermaid', 'print a Mermaid flowchart')
    .addHelpText('after', example('map --mermaid > menus.mmd'))
    .action(async (options) => (await import('./map.ts')).map(options));

  program
    .command('schema')
    .description('print the JSON Schema of a kind of file, for an editor')
    .addArgument(new Argument('[kind]').choices(['config', 'menu', 'theme']).default('config'))
    .addHelpText('after', example('schema menu > menu.schema.json'))
    .action(async (kind) => (await import('./schema.ts')).schema(kind));

  program
    .command('config')
    .description("print the config file's path")
    .addOption(boardOption())
    .addHelpText('after', example('config --board ~/bbs'))
    .action(async ({ board }) =>
      console.log((await import('../config/load-board-config.ts')).boardConfigFile(board)),
    );

  addUserCommands(program);
  addBanCommands(program);
  addImportCommand(program);
  addMessageCommands(program);
  addFileCommands(program);
  addModCommands(program);
  return program;
}
