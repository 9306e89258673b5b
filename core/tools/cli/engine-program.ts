// Each command's code is imported when it runs, so that none pays for what another needs.

import { Argument, Command } from 'commander';
import { VERSION } from '../../base/runtime/version.ts';
import { addBoardCommand, addCommand, withExamples } from '../../engine/commands/add-command.ts';
import { addBanCommands } from './ban-commands.ts';
import { addBoardCommands } from './board-commands.ts';
import { nameCommand } from './board-link.ts';
import { addEventCommands } from './event-commands.ts';
import { addImportCommand } from './import-command.ts';
import { addInitCommand } from './init-command.ts';
import { addModCommands } from './mod-commands.ts';

const wordsOf = (command: Command): string =>
  command.parent ? `${wordsOf(command.parent)} ${command.name()}` : command.name();

/** The frame, and the commands that belong to no feature. */
export function createEngineProgram(): Command {
  const program = new Command('lightbar')
    .description('A terminal BBS engine with a built-in scheduler.')
    .version(VERSION)
    .hook('preAction', (_, command) => nameCommand(wordsOf(command)));
  withExamples(program, 'lightbar', ['init ~/bbs', 'start --board ~/bbs', 'start --help']);

  addInitCommand(program);
  addBoardCommands(program);
  addEventCommands(program);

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

  addBanCommands(program);
  addImportCommand(program);
  addModCommands(program);
  return program;
}
