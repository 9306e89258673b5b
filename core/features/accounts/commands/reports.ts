import { counted } from '../../../base/text/plural.ts';
import { localTime } from '../../../engine/commands/local-time.ts';
import type { ReportOptions } from '../../../engine/commands/options.ts';
import { alignColumns, printJson, printLines } from '../../../engine/commands/terminal-text.ts';
import type { AccountSummary } from '../../../engine/users/administration.ts';
import { askBoard } from '../../../tools/cli/ask-board.ts';

const lastLoginOf = ({ lastLogin }: AccountSummary): string => (lastLogin ? localTime(lastLogin) : 'never');

export async function listUsers({ board, json }: ReportOptions): Promise<void> {
  const accounts = await askBoard(board, { type: 'listUsers' });
  if (json) return printJson(accounts);
  if (accounts.length === 0)
    return printLines(['There are no accounts. "lightbar user add NAME" makes the first.']);
  const rows = accounts.map((each) =>
    [each.id, each.name, each.status, each.calls, lastLoginOf(each), each.groups.join(', ')].map(String),
  );
  printLines(alignColumns([['Id', 'Name', 'Status', 'Calls', 'Last login', 'Groups'], ...rows]));
}

export async function showUser(who: string, { board, json }: ReportOptions): Promise<void> {
  const account = await askBoard(board, { type: 'showUser', who });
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
