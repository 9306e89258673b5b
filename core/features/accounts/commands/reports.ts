import { counted } from '../../../base/text/plural.ts';
import type { BoardLink } from '../../../engine/commands/board-link.ts';
import { localTime } from '../../../engine/commands/local-time.ts';
import type { ReportOptions } from '../../../engine/commands/options.ts';
import { alignColumns, printJson, printLines } from '../../../engine/commands/terminal-text.ts';
import type { AccountSummary } from '../../../engine/users/administration.ts';
import { USER_REQUESTS } from './requests.ts';

const lastLoginOf = ({ lastLogin }: AccountSummary): string => (lastLogin ? localTime(lastLogin) : 'never');

async function readAccounts(board: BoardLink): Promise<AccountSummary[]> {
  const accounts: AccountSummary[] = [];
  for (;;) {
    const afterId = accounts.at(-1)?.id ?? 0;
    // A board of release 0.1.0 gives them all each time.
    const page = (await board.ask(USER_REQUESTS.listUsers, { afterId })).filter(({ id }) => id > afterId);
    if (page.length === 0) return accounts;
    for (const account of page) accounts.push(account);
  }
}

export async function listUsers(board: BoardLink, { json }: ReportOptions): Promise<void> {
  const accounts = await board.keepOpen(() => readAccounts(board));
  if (json) return printJson(accounts);
  if (accounts.length === 0)
    return printLines(['There are no accounts. "lightbar user add NAME" makes the first.']);
  const rows = accounts.map((each) =>
    [each.id, each.name, each.status, each.calls, lastLoginOf(each), each.groups.join(', ')].map(String),
  );
  printLines(alignColumns([['Id', 'Name', 'Status', 'Calls', 'Last login', 'Groups'], ...rows]));
}

export async function showUser(board: BoardLink, who: string, { json }: ReportOptions): Promise<void> {
  const account = await board.ask(USER_REQUESTS.showUser, { who });
  if (json) return printJson(account);
  const { status, lockedAt, node } = account;
  const facts = {
    Name: account.name,
    Id: account.id,
    Status: status === 'locked' && lockedAt ? `locked by failed logins at ${localTime(lockedAt)}` : status,
    Groups: account.groups.join(', ') || 'none',
    Online: node === null ? 'no' : `on node ${node}`,
    'Real name': account.realName,
    Email: account.email,
    Location: account.location,
    Affiliation: account.affiliation,
    Web: account.web,
    Birthdate: account.birthdate?.slice(0, 10),
    Theme: account.theme,
    Created: account.created && localTime(account.created),
    'Last login': lastLoginOf(account),
    Calls: account.calls,
    Posts: account.posts,
    'Failed logins': account.failedLogins,
    'Second factor': account.hasSecondFactor
      ? `on, ${counted(account.backupCodesLeft, 'backup code')} left`
      : 'off',
    'SSH key': account.sshKey ?? 'none',
  };
  const rows = Object.entries(facts).filter(([, value]) => value !== null && value !== undefined);
  printLines(alignColumns(rows.map((row) => row.map(String))));
}
