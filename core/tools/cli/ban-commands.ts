import { type Command, InvalidArgumentError, Option } from 'commander';
import { addCommand, addReportCommand } from '../../engine/commands/add-command.ts';

const MINUTES: Readonly<Record<string, number>> = { m: 1, h: 60, d: 24 * 60, w: 7 * 24 * 60 };

/** 0 is for good. */
function parseMinutes(text: string): number {
  if (text === 'ever') return 0;
  const [, count, unit = ''] = /^([1-9]\d{0,2})([a-z])$/.exec(text) ?? [];
  const minutes = MINUTES[unit];
  if (minutes) return Number(count) * minutes;
  throw new InvalidArgumentError('A time is 1 to 999 and one of m, h, d and w, as in 12h, or "ever".');
}

export function addBanCommands(program: Command): void {
  const ban = addCommand(
    program,
    'ban',
    'keep addresses out, whether or not the board is running',
    'ban list',
    'ban add 192.0.2.7 --for 12h',
  );

  addReportCommand(
    ban,
    'add <address>',
    'ban an address or a range, and hang up on it',
    'add 192.0.2.0/24 --for 2w',
  )
    .addOption(
      new Option('--for <time>', 'how long: 30m, 12h, 7d, 2w or "ever"')
        .argParser(parseMinutes)
        .default(parseMinutes('1d'), '1d'),
    )
    .option('--reason <text>', 'a note for the list, which the caller does not see')
    .action(async (address, options) => (await import('./ban.ts')).addBan(address, options));

  addReportCommand(ban, 'remove <address>', 'lift a ban', 'remove 192.0.2.7').action(
    async (address, options) => (await import('./ban.ts')).removeBan(address, options),
  );

  addReportCommand(ban, 'list', 'show the bans in force', 'list --json').action(async (options) =>
    (await import('./ban.ts')).listBans(options),
  );
}
