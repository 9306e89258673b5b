import { type Command, Option } from 'commander';
import { boardOption, example, portOption } from './options.ts';

function withStartOptions(command: Command): Command {
  return command
    .addOption(boardOption())
    .addOption(portOption('--telnet-port', 'Telnet'))
    .addOption(portOption('--ssh-port', 'SSH'))
    .addOption(portOption('--web-port', 'browser and WebSocket'));
}

export function addBoardCommands(program: Command): void {
  withStartOptions(program.command('start'))
    .description('run the board in the foreground, until Ctrl-C')
    .addOption(new Option('--for-daemon').hideHelp())
    .addHelpText('after', example('start --board ~/bbs --telnet-port 2323'))
    .action(async (options) => (await import('./start.ts')).start(options));

  withStartOptions(program.command('daemon'))
    .description('run the board in the background')
    .addHelpText('after', example('daemon --board ~/bbs'))
    .action(async (options) => (await import('./daemon.ts')).daemon(options));

  program
    .command('stop')
    .description('stop the board, and wait until it has stopped')
    .addOption(boardOption())
    .addHelpText('after', example('stop --board ~/bbs'))
    .action(async (options) => (await import('./stop.ts')).stop(options));

  program
    .command('status')
    .description('print ✓ if the board is running, or ✗ and exit 1')
    .addOption(boardOption())
    .option('--calls', 'also print how to call it, as is done on a terminal')
    .addHelpText('after', example('status || lightbar daemon'))
    .action(async (options) => (await import('./stop.ts')).status(options));

  program
    .command('backup')
    .description('back up every database, whether or not the board is running')
    .addOption(boardOption())
    .option('--list', 'show the backups, and make none')
    .addHelpText('after', example('backup', 'backup --list'))
    .action(async (options) => (await import('./backup.ts')).backup(options));

  program
    .command('restore [name]')
    .description("put a backup, by default the latest, in place of a stopped board's databases")
    .addOption(boardOption())
    .addHelpText('after', example('restore', 'restore 2030-01-31T040000Z'))
    .action(async (name, options) => (await import('./backup.ts')).restore(name, options));
}
