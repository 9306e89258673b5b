import type { Command } from 'commander';
import { addBoardCommand, addCommand } from '../../engine/commands/add-command.ts';

export function addModCommands(program: Command): void {
  const mod = addCommand(program, 'mod', 'make, list and test mods', 'mod new tip_jar');

  addBoardCommand(mod, 'new <name>', 'write a working mod, with art and a test', 'new tip_jar').action(
    async (name, options) => (await import('./mod-new.ts')).newMod(name, options),
  );

  addBoardCommand(mod, 'list', 'show which mods load, and why any does not', 'list')
    .option('--json', 'print the list as JSON')
    .action(async (options) => (await import('./mod-list.ts')).listMods(options));

  addBoardCommand(mod, 'test <name>', "run a mod's tests", 'test tip_jar').action(async (name, options) =>
    (await import('./mod-test.ts')).testMod(name, options),
  );

  addBoardCommand(
    mod,
    'tsconfig',
    "print a tsconfig.json that leads an editor to this engine's types",
    'tsconfig > tsconfig.json',
  ).action(async (options) => (await import('./mod-tsconfig.ts')).printTsconfig(options));
}
