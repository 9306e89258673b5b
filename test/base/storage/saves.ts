// What callers save on the shipped board: the keys, the screen that tells them it is saved, and where it then lies.
import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from 'vitest';
import { Database } from '../../../core/base/storage/database.ts';
import { copyShippedBoard, logInAs, PASSWORD, startBoard } from '../../support/board.ts';
import { Caller } from '../../support/caller.ts';

const BOARD = 'lightbar.sqlite3';
const bodiesIn = (area) => `SELECT body AS word FROM messages JOIN message_bodies USING (id)
  JOIN message_folders folder ON folder.id = folder_id WHERE area_tag = '${area}' AND subject = body`;

/** `open` leads from the main menu to `home`, `fill` from there to the last key, and `save` to `told`. */
export const SAVES = {
  account: {
    open: 'a',
    home: 'Once more',
    fill: (word) => `${word}{enter*4}${PASSWORD}{enter}${PASSWORD}{enter}`,
    save: '{enter}',
    told: (word) => `Welcome, ${word}`,
    file: BOARD,
    sql: 'SELECT name AS word FROM users WHERE EXISTS (SELECT 1 FROM user_groups WHERE user_id = users.id)',
  },
  post: {
    open: 'm',
    home: 'Your posts',
    fill: (word) => `p{enter}${word}{enter}${word}`,
    save: '{ctrl+s}',
    told: () => 'Your posts',
    file: BOARD,
    sql: bodiesIn('general'),
  },
  mail: {
    open: 'e',
    home: 'Unread mail',
    fill: (word) => `wAda{enter}${word}{enter}${word}`,
    save: '{ctrl+s}',
    told: () => 'Unread mail',
    file: BOARD,
    sql: bodiesIn('private_mail'),
  },
  oneliner: {
    open: 'o',
    home: 'Have something',
    fill: (word) => `a${word}{enter}`,
    save: '{enter}',
    told: (word) => new RegExp(`${word}.*Have something`, 's'),
    file: 'mods/lightbar.onelinerz.sqlite3',
    sql: 'SELECT oneliner AS word FROM onelinerz',
  },
  setting: {
    open: 'y',
    home: 'Availability',
    fill: (word) => `d{ctrl+y}${word}{enter*10}`,
    save: '{enter}',
    told: (word) => new RegExp(`Real name +${word}.*Called by`, 's'),
    file: BOARD,
    sql: "SELECT value AS word FROM user_properties WHERE name = 'real_name' AND value <> ''",
  },
  listing: {
    open: 'cb',
    home: 'Listed by',
    fill: (word) => `a${word}{enter}Op{enter}host{enter*5}`,
    save: '{enter}',
    told: (word) => new RegExp(`${word}.*Listed by`, 's'),
    file: 'mods/lightbar.bbslist.sqlite3',
    sql: 'SELECT name AS word FROM bbs_list',
  },
};

/** Whether a screen shows the form with `word` in it. Only an application is filled in on its `home`. */
export const isFilled = (kind, word, text) =>
  text.includes(word) && (kind === 'account' || !text.includes(SAVES[kind].home));

/** The shipped board with the sysop Ada and these users, whose passwords are cheap to check. */
export async function boardWithUsers(names) {
  const folder = copyShippedBoard();
  const edit = (file, ...change) =>
    writeFileSync(join(folder, file), readFileSync(join(folder, file), 'utf8').replace(...change));
  edit('config/config.hjson', /((?:ssh|ws): \{\s+enabled: )true/g, '$1false');
  edit('config/menu.hjson', /module: onelinerz\s+config: \{/, '$&\nretainCount: 1000');
  edit('config/menu.hjson', /nextTimeout: 1000/g, 'nextTimeout: 1');
  const { addUser, board } = await startBoard(folder);
  for (const name of ['Ada', ...names]) await addUser(name);
  await board.stop();
  return folder;
}

/** False if the line dropped first. It looks only when the screen changes: polling many callers' costs seconds. */
export async function comesToSee({ screen, socket }, isWanted) {
  while (!isWanted(screen.text()) && !socket.closed) {
    await new Promise((resolve) => {
      const look = () => {
        listener.dispose();
        socket.off('close', look);
        resolve();
      };
      const listener = screen.term.onWriteParsed(look);
      socket.on('close', look);
    });
  }
  if (socket.closed) await screen.settled();
  return isWanted(screen.text());
}

/** Calls, logs in unless the save is an application, and goes to where it is made. */
export async function callFor(port, kind, name) {
  const caller = new Caller(port, { rows: 24 });
  const sees = async (words) =>
    expect(await comesToSee(caller, (text) => text.includes(words)), words).toBe(true);
  await sees('Log in');
  if (kind !== 'account') {
    await caller.press(`l${logInAs(name)}`);
    await sees(`Welcome, ${name}`);
  }
  await caller.press(SAVES[kind].open);
  await sees(SAVES[kind].home);
  return caller;
}

async function ask(path, sql) {
  const database = await Database.open(path);
  return database.all(sql).finally(() => database.close());
}

export async function storedWords(db, kind) {
  return (await ask(join(db, SAVES[kind].file), SAVES[kind].sql)).map(({ word }) => word);
}

const databasesIn = (db) =>
  readdirSync(db, { recursive: true }).flatMap((name) => (name.endsWith('.sqlite3') ? join(db, name) : []));

export async function expectSound(db) {
  for (const path of databasesIn(db)) {
    expect(await ask(path, 'PRAGMA integrity_check'), path).toEqual([{ integrity_check: 'ok' }]);
    expect(await ask(path, 'PRAGMA foreign_key_check'), path).toEqual([]);
  }
}
