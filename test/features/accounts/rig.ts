import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import Hjson from 'hjson';
import {
  copyShippedBoard,
  formMenu,
  LOGIN_ART,
  logInAs,
  loginMenu,
  startBoard,
  stillMenu,
} from '../../support/board.ts';
import { SECOND_FACTOR } from './device.ts';

export const codeMenu = (rest = {}) =>
  formMenu(
    'code',
    { ET1: { argName: 'token' } },
    { handlers: [{ value: {}, action: '@systemMethod:login2FA_OTP' }], ...rest },
  );

/** A board that starts at its login form, and whose `home` is open to anyone who gets there. Ada is user 1. */
export async function accountBoard({
  menus = {},
  art = {},
  properties = SECOND_FACTOR,
  clock,
  ...rest
} = {}) {
  const running = await startBoard(
    {
      menus: { login: loginMenu('home'), home: stillMenu('home'), ...menus },
      art: { login: LOGIN_ART, home: 'Inside, %UN', code: 'Token: %ET1', ...art },
      ...rest,
    },
    { clock },
  );
  const ada = await running.addUser('Ada', properties);
  return { ...running, ada, stored: async () => (await running.board.users.byId(1)).properties };
}

/** Calls the shipped board as Ada, whose login leads straight to `menu`. */
export async function atShippedMenu(
  menu,
  { theme = 'amber', boardName = 'Lightbar', properties = {}, ...terminal } = {},
) {
  const loginServers = { telnet: { address: '127.0.0.1', firstMenu: 'door' } };
  const door = { ...loginMenu(menu), art: 'door' };
  const folder = copyShippedBoard({
    'art/general/door.ans': LOGIN_ART,
    'config/config.hjson': JSON.stringify({
      general: { boardName },
      theme: { default: theme, preLogin: theme },
      loginServers,
    }),
  });
  const file = join(folder, 'config/menu.hjson');
  const tree = Hjson.parse(readFileSync(file, 'utf8'));
  writeFileSync(file, JSON.stringify({ ...tree, menus: { ...tree.menus, door } }));
  const running = await startBoard(folder);
  await running.addUser('Ada', properties);
  const caller = running.call({ rows: 24, ...terminal });
  await caller.press(logInAs('Ada'));
  return { ...running, caller, stored: async () => (await running.board.users.byId(1)).properties };
}
