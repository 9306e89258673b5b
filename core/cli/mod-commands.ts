import type { Command } from 'commander';
import { boardOption, example } from './options.ts';

export function addModCommands(program: Command): void {
  const mod = program
    .command('mod')
    .description('make, list and test mods')
    .addHelpText('after', example('mod new tip_jar'));

  mod
    .command('new <name>')
    .description('write a working mod, with art and a test')
    .addOption(boardOption())
    .addHelpText('after', example('mod new tip_jar'))
    .action(async (name, options) => (await import('./mod-new.ts')).newMod(name, options));

  mod
    .command('list')
    .description('show which mods load, and why any does not')
    .addOption(boardOption())
    .option('--json', 'print the list as JSON')
    .addHelpText('after', example('mod list'))
    .action(async (options) => (await import('./mod-list.ts')).listMods(options));

  mod
    .command('test <name>')
    .description("run a mod's tests")
    .addOption(boardOption())
    .addHelpText('after', example('mod test tip_jar'))
    .action(async (name, options) => (await import('./mod-test.ts')).testMod(name, options));

  mod
    .command('tsconfig')
    .description("print a tsconfig.json that leads an editor to this engine's types")
    .addOption(boardOption())
    .addHelpText('after', example('mod tsconfig > tsconfig.json'))
    .action(async (options) => (await import('./mod-tsconfig.ts')).printTsconfig(options));
}
