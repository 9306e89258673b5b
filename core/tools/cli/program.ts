// Each command's code is imported when it runs, so that none pays for what another needs.

import { Argument, Command } from 'commander';
import { VERSION } from '../../base/runtime/version.ts';
import { addBoardCommand, addCommand, withExamples } from '../../engine/commands/add-command.ts';
import { addUserCommands } from '../../features/accounts/commands/declare.ts';
import { addFileCommands } from '../../features/files/commands/declare.ts';
import { addMailCommands } from '../../features/ftn/commands/declare.ts';
import { addMessageCommands } from '../../features/messages/commands/declare.ts';
import { addBanCommands } from './ban-commands.ts';
import { addBoardCommands } from './board-commands.ts';
import { addEventCommands } from './event-commands.ts';
import { addImportCommand } from './import-command.ts';
import { addInitCommand } from './init-command.ts';
import { addModCommands } from './mod-commands.ts';

export function createProgram(): Command {
  const program = new Command('lightbar')
    .description('A terminal BBS engine with a built-in scheduler.')
    .version(VERSION);
  withExamples(program, 'lightbar', ['init ~/bbs', 'start --board ~/bbs', 'start --help']);

  addInitCommand(program);
  addBoardCommands(program);
  addEventCommands(program);

  addBoardCommand(
    program,
    'console',
    "open the sysop's console of the running board in this terminal",
    'console --board ~/bbs',
  )
    .option('--plain', "use the built-in screen, not the board's wfc menu")
    .action(async (options) => (await import('../../host/control/console-relay.ts')).openConsole(options));

  addBoardCommand(program, 'check', 'find mistakes in the config, menus, themes and art', 'check --strict')
    .option('--strict', 'fail on warnings too')
    .option('--json', 'print the findings as JSON')
    .action(async (options) => (await import('./check.ts')).check(options));

  addBoardCommand(
    program,
    'preview <menu>',
    'show a menu in this terminal, with sample data',
    'preview main --theme glacier --watch',
  )
    .option('--theme <id>', 'the theme to show it in')
    .option('--watch', 'draw it again whenever a file is saved')
    .option('--text', 'print it as plain text and exit')
    .action(async (menu, options) => (await import('./preview.ts')).preview(menu, options));

  addBoardCommand(program, 'map', 'show which key leads to which menu', 'map --mermaid > menus.mmd')
    .option('--mermaid', 'print a Mermaid flowchart')
    .action(async (options) => (await import('./map.ts')).map(options));

  addBoardCommand(
    program,
    'defaults [menu]',
    'list the menus that come built in, or print one to change it',
    'defaults messages > config/messages.hjson',
  )
    .option('--look', "print its sizes and formats, as a theme's entry")
    .option('--copy-art', "copy its art into the board's art folder")
    .action(async (menu, options) => (await import('./defaults.ts')).defaults(menu, options));

  addCommand(
    program,
    'schema',
    'print the JSON Schema of a kind of file, for an editor',
    'schema menu > menu.schema.json',
  )
    .addArgument(new Argument('[kind]').choices(['config', 'menu', 'theme']).default('config'))
    .action(async (kind) => (await import('./schema.ts')).schema(kind));

  addBoardCommand(program, 'config', "print the config file's path", 'config --board ~/bbs').action(
    async ({ board }) =>
      console.log((await import('../../host/board/load-board-config.ts')).boardConfigFile(board)),
  );

  addUserCommands(program);
  addBanCommands(program);
  addImportCommand(program);
  addMessageCommands(program);
  addMailCommands(program);
  addFileCommands(program);
  addModCommands(program);
  return program;
}
