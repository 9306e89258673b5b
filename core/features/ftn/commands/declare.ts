import type { Command } from 'commander';
import { addCommand, addReportCommand } from '../../../engine/commands/add-command.ts';
import type { Reach } from '../../../engine/commands/board-link.ts';

export function addMailCommands(program: Command, reach: Reach): void {
  const mail = addCommand(program, 'mail', 'move network mail, and see where it is', 'mail status');

  addReportCommand(mail, 'toss', 'import what lies in the inbound', 'toss').action(async (options) =>
    (await import('./mail.ts')).toss(reach(options), options),
  );
  addReportCommand(mail, 'scan', 'pack new messages into the outbound', 'scan').action(async (options) =>
    (await import('./mail.ts')).scan(reach(options), options),
  );
  addReportCommand(
    mail,
    'poll [address]',
    'scan, call one link or all of them, then toss',
    'poll 21:1/100',
  ).action(async (address, options) => (await import('./mail.ts')).poll(reach(options), address, options));
  addReportCommand(mail, 'status', 'show what waits for each link, and what was rejected', 'status').action(
    async (options) => (await import('./mail.ts')).status(reach(options), options),
  );
}
