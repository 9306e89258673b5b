import { createInterface } from 'node:readline';
import { SysopError } from '../../../base/runtime/errors.ts';
import type { BoardLink } from '../../../engine/commands/board-link.ts';
import type { ReportOptions } from '../../../engine/commands/options.ts';
import { oneLine, printJson, printLines } from '../../../engine/commands/terminal-text.ts';
import { SYSOP_USER_ID } from '../../../engine/users/user.ts';
import type { AccountDetails } from './answers.ts';
import { askForPassword, readPasswordFromStdin } from './password-input.ts';
import { USER_REQUESTS } from './requests.ts';

const describeStatus = ({ name, status }: AccountDetails): string => `${name} is ${status}.`;

const OUTCOMES = {
  lockUser: describeStatus,
  unlockUser: describeStatus,
  activateUser: describeStatus,
  removeSecondFactor: ({ name }: AccountDetails): string => `${name} now has no second factor.`,
  removeSshKey: ({ name }: AccountDetails): string => `${name} now has no SSH key.`,
} as const;

function report(account: AccountDetails, { json }: ReportOptions, outcome: string): void {
  if (json) printJson(account);
  else printLines([outcome]);
}

export async function changeUser(
  board: BoardLink,
  type: keyof typeof OUTCOMES,
  who: string,
  options: ReportOptions,
): Promise<void> {
  const account = await board.ask(USER_REQUESTS[type], { who });
  report(account, options, OUTCOMES[type](account));
}

export async function changePassword(
  board: BoardLink,
  who: string,
  options: ReportOptions & { readonly passwordStdin?: boolean },
): Promise<void> {
  const { passwordStdin } = options;
  // Before asking for a password that would go to waste.
  if (!passwordStdin) await board.ask(USER_REQUESTS.showUser, { who });
  const password = await (passwordStdin ? readPasswordFromStdin() : askForPassword());
  const account = await board.ask(USER_REQUESTS.setPassword, { who, password });
  const sentences = [
    `Changed the password of ${account.name}.`,
    account.status !== 'active' && `The account is still ${account.status}.`,
    account.sshKey && 'Their SSH key still works; "lightbar user remove-key" removes it.',
  ];
  report(account, options, sentences.filter(Boolean).join(' '));
}

export async function changeGroups(
  board: BoardLink,
  who: string,
  options: ReportOptions & { readonly add?: string[]; readonly remove?: string[] },
): Promise<void> {
  const { add = [], remove = [] } = options;
  const account = await (add.length + remove.length === 0
    ? board.ask(USER_REQUESTS.showUser, { who })
    : board.ask(USER_REQUESTS.changeGroups, { who, add, remove }));
  report(account, options, `${account.name} is in ${account.groups.join(', ') || 'no group'}.`);
}

async function confirm(question: string): Promise<void> {
  if (!process.stdin.isTTY)
    throw new SysopError('There is no terminal to ask on. To remove the account, add --yes.');
  const reader = createInterface({
    input: process.stdin,
    output: process.stderr,
    prompt: `${question} [y/N] `,
  });
  reader.prompt();
  const { value: answer = '' } = await reader[Symbol.asyncIterator]().next();
  reader.close();
  if (!/^y(es)?$/i.test(answer.trim())) throw new SysopError('Nothing was removed.');
}

export async function removeUser(
  board: BoardLink,
  who: string,
  options: ReportOptions & { readonly yes?: boolean },
): Promise<void> {
  const { yes } = options;
  if (!yes) {
    const { name, id } = await board.ask(USER_REQUESTS.showUser, { who });
    // The sysop is refused anyway.
    if (id !== SYSOP_USER_ID)
      await confirm(`Remove ${oneLine(name)}, user ${id}, and their mailbox for good?`);
  }
  const account = await board.ask(USER_REQUESTS.removeUser, { who });
  report(account, options, `Removed ${account.name}, user ${account.id}.`);
}
