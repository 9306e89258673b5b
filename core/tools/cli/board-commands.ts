import { type Command, Option } from 'commander';
import { addBoardCommand } from '../../engine/commands/add-command.ts';
import { portOption } from '../../engine/commands/options.ts';

function withPortOptions(command: Command): Command {
  return command
    .addOption(portOption('--telnet-port', 'Telnet'))
    .addOption(portOption('--ssh-port', 'SSH'))
    .addOption(portOption('--web-port', 'browser and WebSocket'));
}

export function addBoardCommands(program: Command): void {
  withPortOptions(
    addBoardCommand(
      program,
      'start',
      'run the board in the foreground, until Ctrl-C',
      'start --board ~/bbs --telnet-port 2323',
    ),
  )
    .addOption(new Option('--for-daemon').hideHelp())
    .action(async (options) => (await import('./start.ts')).start(options));

  withPortOptions(
    addBoardCommand(program, 'daemon', 'run the board in the background', 'daemon --board ~/bbs'),
  ).action(async (options) => (await import('./daemon.ts')).daemon(options));

  addBoardCommand(
    program,
    'stop',
    'stop the board, and wait until it has stopped',
    'stop --board ~/bbs',
  ).action(async (options) => (await import('./stop.ts')).stop(options));

  addBoardCommand(
    program,
    'status',
    'print ✓ if the board is running, or ✗ and exit 1',
    'status || lightbar daemon',
  )
    .option('--calls', 'also print how to call it, as is done on a terminal')
    .action(async (options) => (await import('./status.ts')).status(options));

  addBoardCommand(
    program,
    'backup',
    'back up every database, whether or not the board is running',
    'backup',
    'backup --list',
  )
    .option('--list', 'show the backups, and make none')
    .action(async (options) => (await import('./backup.ts')).backup(options));

  addBoardCommand(
    program,
    'restore [name]',
    "put a backup, by default the latest, in place of a stopped board's databases",
    'restore',
    'restore 2030-01-31T040000Z',
  ).action(async (name, options) => (await import('./backup.ts')).restore(name, options));

  addBoardCommand(
    program,
    'afresh',
    'give up the databases that are missing or empty, so that new ones are made',
    'afresh',
  ).action(async (options) => (await import('./backup.ts')).afresh(options));
}
