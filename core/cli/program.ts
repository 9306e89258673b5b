// Each command's code is imported when it runs, so that none pays for what another needs.
import { Command } from 'commander';
import { VERSION } from '../runtime/version.ts';
import { boardOption, example, portOption } from './options.ts';

export function createProgram(): Command {
  const program = new Command('lightbar')
    .description('A terminal BBS engine with a built-in scheduler.')
    .version(VERSION);

  program
    .command('start')
    .description('run the board in the foreground, until Ctrl-C')
    .addOption(boardOption())
    .addOption(portOption('--telnet-port', 'Telnet'))
    .addOption(portOption('--ssh-port', 'SSH'))
    .addHelpText('after', example('start --board ~/bbs --telnet-port 2323'))
    .action(async (options) => (await import('./start.ts')).start(options));

  program
    .command('user')
    .description('manage accounts')
    .command('add <name>')
    .description('make an account; the first is the sysop')
    .addOption(boardOption())
    .option('--sysop', 'put it in the group "sysops"')
    .option('--password-stdin', 'read the password from standard input instead of asking')
    .addHelpText('after', example('user add Ada --sysop'))
    .action(async (name, options) => (await import('./user-add.ts')).addUser(name, options));

  return program;
}
