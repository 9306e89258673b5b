import type { Table } from '../../../engine/import/layout.ts';
import type { Move, Part } from '../../../engine/import/move.ts';
import { USER_FILE } from '../../../engine/import/originals.ts';

const ACHIEVEMENTS = {
  file: USER_FILE,
  name: 'user_achievement',
  columns: {
    user_id: 'number',
    achievement_tag: 'text',
    timestamp: 'text',
    match: 'number',
    title: 'text',
    text: 'text',
    points: 'number',
  },
} as const satisfies Table;

const WHAT = 'achievements';

export const achievementsPart: Part = {
  name: 'achievements',
  tables: [ACHIEVEMENTS],
  run: (move: Move): Promise<void> =>
    move.copy({
      what: WHAT,
      from: ACHIEVEMENTS,
      // Some releases awarded a level twice, as "50" and as "50.0".
      insert: 'INSERT OR IGNORE INTO user_achievements (user_id, tag, threshold, title, text, points, at)',
      row: ({ user_id: id, achievement_tag: tag, match, title, text, points, timestamp }) =>
        move.hasAccount(id, WHAT)
          ? [id, tag, match, title, text, points, move.timeOf(timestamp, WHAT)]
          : undefined,
    }),
};
