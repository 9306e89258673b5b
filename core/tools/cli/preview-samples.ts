// The made-up users and calls that a preview shows. Each feature adds what they leave behind.

import { withMembers } from '../../base/config/tree.ts';
import { type Clock, systemClock } from '../../base/runtime/clock.ts';
import type { Log } from '../../base/runtime/log.ts';
import type { Connection } from '../../engine/session/connection.ts';
import { DEFAULT_SIZE } from '../../engine/session/line.ts';
import { Session } from '../../engine/session/session.ts';
import { findMenu } from '../../engine/themes/themes.ts';
import { CHEAP_HASHING } from '../../engine/users/passwords.ts';
import type { User } from '../../engine/users/user.ts';
import { UserProperty } from '../../engine/users/user-property.ts';
import { FEATURES } from '../../features/index.ts';
import { Board } from '../../host/board/board.ts';
import { defaultBoardConfig } from '../../host/board/load-board-config.ts';
import type { BoardSetup } from '../../host/board/setup.ts';
import { MemoryConnection } from '../testing/memory-connection.ts';

const SAMPLE_PASSWORD = 'preview';

// The first is the sysop. Those with an activity are online.
const PEOPLE = [
  { name: 'Ada', realName: 'Ada Sample', location: 'Wellington, NZ', says: 'Welcome, all.' },
  {
    name: 'Night Heron',
    realName: 'Noor Sample',
    location: 'Tromsø, NO',
    says: 'Calling from the lighthouse.',
  },
  { name: 'Zed', realName: 'Zeke Sample', location: 'Recife, BR', says: 'Who has the new art pack?' },
  {
    name: 'Marigold',
    realName: 'Mei Sample',
    location: 'Tainan, TW',
    says: 'I like the new menu.',
    activity: 'Reading oneliners',
  },
  {
    name: 'Copper Kettle 42',
    realName: 'Casey Sample',
    location: 'Thunder Bay, CA',
    says: 'Back after thirty years!',
    activity: 'Main menu',
  },
];
const MINUTES_BETWEEN_CALLS = 47;

/** A line with nobody on it. */
export function unattendedConnection(serverName: string): Connection {
  return new MemoryConnection('xterm', DEFAULT_SIZE, { serverName, isSecure: true });
}

async function addUsers(board: Board): Promise<User[]> {
  const users: User[] = [];
  for (const [index, { name, realName, location }] of PEOPLE.entries()) {
    const properties = {
      [UserProperty.RealName]: realName,
      [UserProperty.Location]: location,
      [UserProperty.Affiliations]: 'The Samplers',
      [UserProperty.Birthdate]: '1980-04-12',
      [UserProperty.EmailAddress]: `user${index + 1}@example.com`,
      [UserProperty.WebAddress]: 'https://example.com',
      [UserProperty.LoginCount]: 120 - 25 * index,
    };
    const user = await board.users.create({
      username: name,
      password: SAMPLE_PASSWORD,
      properties,
      trusted: true,
    });
    await board.stats.recordNewUser(user);
    users.push(user);
  }
  return users;
}

/** A board in memory that has had a few calls, and its sysop. Give it the real setup with `replaceSetup`. */
export async function openSampleBoard(setup: BoardSetup, log: Log): Promise<{ board: Board; sysop: User }> {
  let minutesAgo = PEOPLE.length * MINUTES_BETWEEN_CALLS;
  const clock: Clock = { ...systemClock, now: () => systemClock.now() - minutesAgo * 60_000 };
  // The board's own rules for names and passwords might refuse the samples.
  const { config } = setup;
  const users = withMembers(defaultBoardConfig(config.paths.board).users, {
    defaultGroups: config.users.defaultGroups,
    idleLogoutSeconds: 0,
    preAuthIdleLogoutSeconds: 0,
  });
  const board = await Board.open({
    setup: { ...setup, config: withMembers(config, { users }) },
    clock,
    log,
    inMemory: true,
    passwordCost: CHEAP_HASHING,
  });
  const accounts = await addUsers(board);
  const sysop = accounts[0] as User;
  // The sysop's call holds node 1 until the others have theirs.
  const calls: Session[] = [];
  for (const [index, { says, activity = '' }] of PEOPLE.entries()) {
    const session = new Session(unattendedConnection(index % 2 ? 'Telnet' : 'SSH'), board);
    await session.logIn(accounts[index] as User);
    const { user, theme } = session;
    const names = [...theme.menus.keys(), ...board.setup.themes.defaults.names('menus')];
    const call = { user, sysop, says, menus: names.flatMap((name) => findMenu(theme, name) ?? []) };
    for (const feature of FEATURES) await feature.samples?.(await board.features.open(feature), call);
    session.activity = activity;
    calls.push(session);
    minutesAgo -= MINUTES_BETWEEN_CALLS;
  }
  for (const session of calls) if (!session.activity) session.end();
  return { board, sysop };
}
