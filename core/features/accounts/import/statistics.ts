// The board's figures, its login history, rumours and other logs, and what each caller did.

import { member } from '../../../base/config/tree.ts';
import { tryParseJson } from '../../../base/runtime/json.ts';
import type { SqlValue } from '../../../base/storage/database.ts';
import type { RowOf, Table } from '../../../engine/import/layout.ts';
import type { Move, Part } from '../../../engine/import/move.ts';
import { SYSTEM_FILE } from '../../../engine/import/originals.ts';
import { SystemLogName } from '../../../engine/stats/system-stat.ts';

const STATS = {
  file: SYSTEM_FILE,
  name: 'system_stat',
  columns: { stat_name: 'text', stat_value: 'text' },
  isRequired: true,
} as const satisfies Table;

const SYSTEM_LOG = {
  file: SYSTEM_FILE,
  name: 'system_event_log',
  columns: { id: 'number', timestamp: 'text', log_name: 'text', log_value: 'text' },
  isRequired: true,
} as const satisfies Table;

const USER_LOG = {
  file: SYSTEM_FILE,
  name: 'user_event_log',
  columns: { ...SYSTEM_LOG.columns, user_id: 'number', session_id: 'text' },
  addedLater: ['session_id'],
} as const satisfies Table;

const LOGIN_LOG = 'user_login_history';
const UPKEEP_MARK = 'db_number_text_repair_v1';

const statValue = (text: string): string | number =>
  /^(0|-?[1-9]\d{0,14})(\.0)?$/.test(text) ? Number(text) : text;

/** An entry is JSON: an object or, in old ones, the user's id alone. */
function loginRow(
  move: Move,
  { id, log_value: json, timestamp }: RowOf<typeof SYSTEM_LOG>,
): SqlValue[] | undefined {
  const entry = tryParseJson(json);
  const userId = Number(member(entry, 'userId') ?? entry);
  if (!Number.isInteger(userId)) return void move.tally.leftOut.add('logins', 'the entry cannot be read', id);
  if (!move.hasAccount(userId, 'logins')) return undefined;
  return [userId, String(member(entry, 'sessionId') ?? `login-${id}`), move.timeOf(timestamp, 'logins')];
}

function copyLog(move: Move, what: string, isWanted: (logName: string) => boolean): Promise<void> {
  return move.copy({
    what,
    from: SYSTEM_LOG,
    insert: 'INSERT INTO system_log (name, value, at)',
    row: ({ log_name: name, log_value: value, timestamp }) =>
      isWanted(name) ? [name, value, move.timeOf(timestamp, what)] : undefined,
  });
}

export const statisticsPart: Part = {
  name: 'statistics',
  tables: [STATS, SYSTEM_LOG, USER_LOG],
  async run(move: Move): Promise<void> {
    await move.copy({
      what: 'statistics',
      from: STATS,
      insert: 'INSERT INTO system_stats (name, value)',
      row: ({ stat_name: name, stat_value: value }) =>
        name === UPKEEP_MARK ? undefined : [name, statValue(value)],
    });
    await move.copy({
      what: 'logins',
      from: SYSTEM_LOG,
      insert: 'INSERT INTO logins (user_id, session_id, at)',
      row: (entry) => (entry.log_name === LOGIN_LOG ? loginRow(move, entry) : undefined),
    });
    await copyLog(move, 'rumours', (name) => name === SystemLogName.UserAddedRumorz);
    await copyLog(
      move,
      'other log entries',
      (name) => name !== SystemLogName.UserAddedRumorz && name !== LOGIN_LOG,
    );
    const what = "callers' actions";
    await move.copy({
      what,
      from: USER_LOG,
      insert: 'INSERT INTO user_actions (user_id, session_id, action, value, at)',
      row: ({ user_id: id, session_id: sessionId, log_name: action, log_value: value, timestamp }) =>
        move.hasAccount(id, what) ? [id, sessionId, action, value, move.timeOf(timestamp, what)] : undefined,
    });
  },
};
