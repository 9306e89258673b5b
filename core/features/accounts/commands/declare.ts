import type { Command } from 'commander';
import { addBoardCommand, addCommand } from '../../../engine/commands/add-command.ts';
import type { Reach } from '../../../engine/commands/board-link.ts';

const PASSWORD_STDIN = [
  '--password-stdin',
  'read the password from standard input instead of asking',
] as const;

const SIMPLE_CHANGES = [
  ['lock', 'lockUser', 'keep a user out until unlocked, and hang up on them'],
  ['unlock', 'unlockUser', 'lift a lock, and forget the failed logins'],
  ['activate', 'activateUser', 'let in an account that is inactive, disabled or locked'],
  ['remove-2fa', 'removeSecondFactor', "turn off a user's second factor"],
  ['remove-key', 'removeSshKey', "remove a user's SSH key"],
] as const;

export function addUserCommands(program: Command, reach: Reach): void {
  const user = addCommand(
    program,
    'user',
    'manage accounts, by name or id, whether or not the board is running',
    'user list',
    'user lock Bo',
  );
  const reporting = (usage: string, description: string, sample: string): Command =>
    addBoardCommand(user, usage, description, sample).option('--json', 'print the account as JSON');

  addBoardCommand(user, 'add <name>', 'make an account; the first is the sysop', 'add Ada --sysop')
    .option('--sysop', 'put it in the group "sysops"')
    .option(...PASSWORD_STDIN)
    .action(async (name, options) => (await import('./add.ts')).addUser(reach(options), name, options));

  addBoardCommand(user, 'list', 'show every account', 'list --json')
    .option('--json', 'print the accounts as JSON')
    .action(async (options) => (await import('./reports.ts')).listUsers(reach(options), options));

  reporting('show <name>', 'show one account, without its secrets', 'show Ada').action(
    async (name, options) => (await import('./reports.ts')).showUser(reach(options), name, options),
  );

  reporting('passwd <name>', 'set a new password', 'passwd Bo')
    .option(...PASSWORD_STDIN)
    .action(async (name, options) =>
      (await import('./changes.ts')).changePassword(reach(options), name, options),
    );

  reporting('group <name>', "show or change a user's groups", 'group Bo --add sysops --remove newcomers')
    .option('--add <groups...>', 'groups to join')
    .option('--remove <groups...>', 'groups to leave')
    .action(async (name, options) =>
      (await import('./changes.ts')).changeGroups(reach(options), name, options),
    );

  for (const [command, type, description] of SIMPLE_CHANGES) {
    reporting(`${command} <name>`, description, `${command} Bo`).action(async (name, options) =>
      (await import('./changes.ts')).changeUser(reach(options), type, name, options),
    );
  }

  reporting(
    'remove <name>',
    'delete an account and its mailbox for good, and hang up on it',
    'remove Bo --yes',
  )
    .option('--yes', 'do not ask first')
    .action(async (name, options) =>
      (await import('./changes.ts')).removeUser(reach(options), name, options),
    );

  addBoardCommand(program, 'who', 'show who is on the board now', 'who --json')
    .option('--json', 'print the callers as JSON')
    .action(async (options) => (await import('./who.ts')).who(reach(options), options));
}
