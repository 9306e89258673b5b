// The booth's data. It knows of no screen, so the menu and the scheduled event can both use it.
import type { BoardAccess, ModDatabase, ModuleInfo } from 'lightbar-bbs';

export const moduleInfo: ModuleInfo = {
  name: 'Voting booth',
  desc: 'Polls that callers ask and answer',
  author: 'Lightbar',
  packageName: 'lightbar.voting-booth',
};

const MIGRATIONS = [
  `CREATE TABLE polls (id INTEGER PRIMARY KEY, question TEXT NOT NULL, asked_at INTEGER NOT NULL, is_open INTEGER NOT NULL);
   CREATE TABLE answers (id INTEGER PRIMARY KEY, poll_id INTEGER NOT NULL REFERENCES polls, text TEXT NOT NULL);
   CREATE TABLE votes (
     poll_id INTEGER NOT NULL REFERENCES polls,
     user_id INTEGER NOT NULL,
     answer_id INTEGER NOT NULL REFERENCES answers,
     PRIMARY KEY (poll_id, user_id)
   )`,
];

export interface Poll {
  id: number;
  question: string;
  is_open: number;
}

export interface Answer {
  id: number;
  text: string;
  votes: number;
  is_mine: number;
}

const open = (board: BoardAccess): Promise<ModDatabase> => board.openDatabase(moduleInfo, MIGRATIONS);

export async function latestPolls(board: BoardAccess): Promise<Poll[]> {
  return (await open(board)).all('SELECT * FROM polls ORDER BY id DESC LIMIT 50');
}

export async function answersTo(board: BoardAccess, poll: Poll, userId: number): Promise<Answer[]> {
  return (await open(board)).all(
    `SELECT answers.id, text, count(user_id) AS votes, total(user_id = ?) AS is_mine
     FROM answers LEFT JOIN votes ON votes.poll_id = answers.poll_id AND answer_id = answers.id
     WHERE answers.poll_id = ? GROUP BY answers.id`,
    [userId, poll.id],
  );
}

export async function addPoll(board: BoardAccess, question: string, answers: string[]): Promise<void> {
  await (await open(board)).transaction(async (transaction) => {
    const { lastId } = await transaction.run('INSERT INTO polls VALUES (NULL, ?, ?, 1)', [
      question,
      board.now(),
    ]);
    for (const text of answers)
      await transaction.run('INSERT INTO answers VALUES (NULL, ?, ?)', [lastId, text]);
  });
}

/** Replaces the user's earlier vote. Does nothing once the poll is closed. */
export async function vote(board: BoardAccess, poll: Poll, userId: number, answer: Answer): Promise<void> {
  const sql = 'REPLACE INTO votes SELECT id, ?, ? FROM polls WHERE id = ? AND is_open';
  await (await open(board)).run(sql, [userId, answer.id, poll.id]);
}

export async function closePollsAskedBefore(board: BoardAccess, time: number): Promise<number> {
  const sql = 'UPDATE polls SET is_open = 0 WHERE is_open AND asked_at <= ?';
  return (await (await open(board)).run(sql, [time])).changes;
}
