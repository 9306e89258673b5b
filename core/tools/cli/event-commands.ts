import { type Command, InvalidArgumentError, Option } from 'commander';
import { addBoardCommand, addCommand } from '../../engine/commands/add-command.ts';
import { boardOption } from '../../engine/commands/options.ts';

function countOption(description: string, most: number): Option {
  return new Option('--count <n>', description).argParser((text) => {
    if (/^\d+$/.test(text) && Number(text) <= most) return Number(text);
    throw new InvalidArgumentError(`A count is a whole number from 0 to ${most}.`);
  });
}

export function addEventCommands(program: Command): void {
  const events = addCommand(
    program,
    'events',
    'show and steer scheduled events, whether or not the board is running',
    'events table',
    'events run backupDatabases',
  );

  addBoardCommand(events, 'list', 'show each event and service in full', 'list --json')
    .option('--json', 'print the events as JSON')
    .option('--services', 'show the services alone; with --json, in place of the events')
    .action(async (options) => (await import('./events.ts')).listEvents(options));

  addBoardCommand(events, 'table', 'show each event and service on one line', 'table').action(
    async (options) => (await import('./events.ts')).tabulateEvents(options),
  );

  addBoardCommand(
    events,
    'history [name]',
    'show the latest runs; of one event, with their output',
    'history backupDatabases',
  )
    .addOption(countOption('how many runs', 10_000).default(20))
    .option('--json', 'print the runs as JSON')
    .action(async (name, options) => (await import('./events.ts')).showHistory(name, options));

  addBoardCommand(
    events,
    'run <name>',
    'run an event now and wait for it; exit 1 if it fails',
    'run backupDatabases',
  ).action(async (name, options) => (await import('./events.ts')).runEvent(name, options));

  addBoardCommand(
    events,
    'pause <name>',
    'keep an event from running until it is resumed',
    'pause trimLogs',
  ).action(async (name, options) => (await import('./events.ts')).steerEvent('pauseEvent', name, options));

  addBoardCommand(events, 'resume <name>', 'let a paused event run again', 'resume trimLogs').action(
    async (name, options) => (await import('./events.ts')).steerEvent('resumeEvent', name, options),
  );

  addCommand(
    events,
    'parse <expression...>',
    'show how a schedule is read, and its next times; needs no board',
    'parse twice hourly',
    "parse '30 4 * * mon' --timezone Asia/Tokyo",
  )
    .option('--from <iso>', 'list the times after this one, in place of now')
    .option('--timezone <zone>', "an IANA zone, in place of the system's")
    .addOption(countOption('how many times', 1000).default(5))
    .option('--json', 'print it as JSON')
    // So that a script can give every command the same flag.
    .addOption(boardOption().hideHelp())
    .action(async (words, options) =>
      (await import('./events-parse.ts')).parseEvent(words.join(' '), options),
    );
}
