import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test, vi } from 'vitest';
import { bbsListSchema, insertBbs, readBbses } from '../../../core/features/community/bbs-store.ts';
import { startShippedBoard } from '../../support/shipped-board.ts';
import { CODES, enter } from './calling.ts';

describe('rumorz', () => {
  test('shows rumours as text, newest first, there and wherever %RR stands', async () => {
    const running = await startShippedBoard();
    const ada = await enter(running, 'Ada');
    await ada.open('community', 'Rumour has it');
    await ada.press(`ra${CODES}{enter*2}{esc}`);
    await ada.sees('Rumour has it');
    await ada.sees(CODES);
    await ada.press('ra   {enter*2}adropped{enter}{right}{enter}aSecond{enter*2}');
    await ada.sees(/■ Second.*\n.*■ \|04\|UN/);
    expect(await running.board.stats.readLog('system_rumorz', 9)).toHaveLength(2);
  });
});

describe('bbs_list', () => {
  const entry = (name, submitterId, id) => ({
    ...{ id, name, submitterId, sysop: 'Op', telnet: 'bbs.example' },
    ...{ www: '', location: '', software: '', notes: '' },
  });
  const databaseOf = ({ board }) => board.storage.forMod(bbsListSchema.name, bbsListSchema.migrations);

  test('takes an entry, and shows it as text', async () => {
    const running = await startShippedBoard();
    const ada = await enter(running, 'Ada');
    await ada.open('bbsList', 'Listed by');
    await ada.press('Da{enter}');
    await ada.sees('Field cannot be empty');
    await ada.press(`${CODES}{enter}Op{enter}bbs.example:23{enter*4}n${CODES}{enter*2}`);
    await ada.sees(/Listed by +Ada \(You!\)/);
    expect(ada.screen.text().split(CODES)).toHaveLength(4);
    expect(existsSync(join(running.folder, 'db/mods/lightbar.bbslist.sqlite3'))).toBe(true);
  });

  test('only the submitter or a sysop removes an entry', async () => {
    const running = await startShippedBoard();
    const [ada, bo] = [await enter(running, 'Ada'), await enter(running, 'Bo')];
    const database = await databaseOf(running);
    for (const row of [entry('Orphan', 99, 7), entry('Of Bo', 2, 8), entry('Last', 1, 20)])
      await insertBbs(database, row);
    await bo.open('bbsList', /Listed by +N\/A/);
    await bo.press('D{down}D');
    await bo.sees(/Listed by +Ada/);
    expect((await readBbses(database)).map(({ id }) => id)).toEqual([7, 20]);
    await ada.open('bbsList', 'Orphan');
    await ada.press('D');
    await ada.sees('Ada (You!)');
    expect((await readBbses(database)).map(({ id }) => id)).toEqual([20]);
  });

  test('one user cannot fill the list', async () => {
    const running = await startShippedBoard();
    await running.addUser('Ada');
    const bo = await enter(running, 'Bo');
    const database = await databaseOf(running);
    for (let count = 0; count < 50; count++) await insertBbs(database, entry('Spam', 2));
    await bo.open('bbsList', 'Spam');
    await bo.press('aMore{enter}Op{enter}host{enter*6}{esc}');
    await bo.sees('Spam');
    await bo.press('a');
    await bo.sees('You have listed 50 already');
    expect(await readBbses(database)).toHaveLength(50);
  });
});

describe('user_list', () => {
  test('scrolls through every account by name, reading only those near the screen', async () => {
    const running = await startShippedBoard();
    const ada = await enter(running, 'Ada');
    await running.addUser('abe', { location: CODES });
    await running.board.storage.board.exec(
      `WITH RECURSIVE n(i) AS (SELECT 1000 UNION ALL SELECT i + 1 FROM n WHERE i < 5999)
       INSERT INTO users (name, name_key, password_hash) SELECT 'U' || i, 'u' || i, '' FROM n`,
    );
    const reads = vi.spyOn(running.board.users, 'byIds');
    await ada.open('userList', '5,002 in all');
    await ada.sees(/abe +\|04\|UN\{BN\}%UN.*\n.*Ada .* \d{4}.*\n.*U1000/);
    await ada.press('{pgdn*3}');
    await ada.sees(/U1040[\s\S]*U1053/);
    await ada.press('{end}');
    await ada.sees(/U5986[\s\S]*U5999/);
    await ada.press('{down}');
    await ada.sees('abe');
    expect(reads.mock.calls.flatMap(([ids]) => ids).length).toBeLessThan(250);
  });
});
