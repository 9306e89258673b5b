import { cpSync, readFileSync, writeFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { setImmediate as nextTurn } from 'node:timers/promises';
import iconv from 'iconv-lite';
import { expect, onTestFinished } from 'vitest';
import { FakeClock } from '../../core/base/runtime/fake-clock.ts';
import { CHEAP_HASHING } from '../../core/engine/users/passwords.ts';
import { Board } from '../../core/host/board/board.ts';
import { loadSetup } from '../../core/host/board/setup.ts';
import { importIfDue } from '../../core/tools/import/import-if-due.ts';
import { Caller, eventually } from './caller.ts';
import { scratchFolder, writeFiles } from './scratch.ts';

export const CHECKOUT = resolve(import.meta.dirname, '../..');
export const PASSWORD = 'open-sesame';

/** A log that keeps its entries, as `{level, message, …fields}`. */
function recordingLog(entries, bound = {}) {
  const method = (level) => (fields, message) =>
    entries.push({
      level,
      ...bound,
      ...(typeof fields === 'string' ? { message: fields } : { ...fields, message }),
    });
  const levels = ['trace', 'debug', 'info', 'warn', 'error'].map((level) => [level, method(level)]);
  return { ...Object.fromEntries(levels), child: (fields) => recordingLog(entries, { ...bound, ...fields }) };
}

/**
 * Writes a board. `art` maps names to CP437 text. The first of `menus` is where calls start. `files` are
 * any others, by path.
 */
export function writeBoard({ menus = {}, prompts = {}, art = {}, config = {}, files = {} }) {
  const listen = { address: '127.0.0.1', port: 0, firstMenu: Object.keys(menus)[0] };
  const loginServers = { ...config.loginServers, telnet: { ...listen, ...config.loginServers?.telnet } };
  const artFiles = Object.entries(art).map(([name, content]) => [
    `art/general/${name.includes('.') ? name : `${name}.ans`}`,
    Buffer.isBuffer(content) ? content : iconv.encode(content, 'cp437'),
  ]);
  return scratchFolder({
    'config/config.hjson': JSON.stringify({ ...config, loginServers }, null, 2),
    'config/menu.hjson': JSON.stringify({ menus, prompts }, null, 2),
    ...Object.fromEntries(artFiles),
    ...files,
  });
}

/** A copy of the board that ships in the checkout, without its data. */
export function copyShippedBoard(files = {}) {
  const folder = scratchFolder();
  const filter = (path) => !path.includes(join('config', 'security'));
  for (const part of ['config', 'art', 'mods', 'doors'])
    cpSync(join(CHECKOUT, part), join(folder, part), { recursive: true, filter });
  writeFiles(folder, files);
  // Tests run side by side, so none may take the browser terminal's usual port.
  const config = join(folder, 'config/config.hjson');
  writeFileSync(
    config,
    readFileSync(config, 'utf8').replace(/(port"?: ?)8810/, (_, key) => `${key}0`),
  );
  return folder;
}

/** Runs a board in this process, on a fake clock and a free telnet port. Takes a folder, or what `writeBoard` does. */
export async function startBoard(description, { env = {}, clock = new FakeClock() } = {}) {
  const folder = typeof description === 'string' ? description : writeBoard(description);
  const logged = [];
  const setup = loadSetup(folder, env).value;
  const board = await Board.open({
    setup,
    clock,
    log: recordingLog(logged),
    passwordCost: CHEAP_HASHING,
    moveIn: importIfDue,
  });
  onTestFinished(() => board.stop());
  const { ssh, webSocket } = setup.config.loginServers;
  await board.start({
    telnetPort: 0,
    ...(ssh.enabled && { sshPort: 0 }),
    ...(webSocket.ws.enabled && { webPort: 0 }),
  });
  const portOf = (name) => board.listeners.all.find((server) => server.name === name)?.port;
  const [port, sshPort, webPort, tlsPort] = ['Telnet', 'SSH', 'HTTP', 'HTTPS'].map(portOf);

  async function afterEscape(send) {
    const before = board.nodes.traffic.received;
    send();
    await eventually(() => expect(board.nodes.traffic.received).toBeGreaterThan(before));
    await clock.advance(100);
    await nextTurn();
  }

  return {
    board,
    clock,
    folder,
    logged,
    port,
    sshPort,
    webPort,
    tlsPort,
    errors: () => logged.filter(({ level }) => level === 'error').map(({ message }) => message),
    call: (options = {}) => new Caller(port, { afterEscape, ...options }),
    addUser: (username, properties = {}) =>
      board.users.create({ username, password: PASSWORD, properties, trusted: true }),
  };
}

/** Starts a board and calls it. */
export async function callBoard(description, options = {}) {
  const running = await startBoard(description);
  return { ...running, caller: running.call(options) };
}

/** The entry of a menu with one form. `handlers` are its submit handlers. */
export function formMenu(art, mci, { handlers, actionKeys, ...rest } = {}) {
  return { art, form: { 0: { mci, ...(handlers && { submit: { '*': handlers } }), actionKeys } }, ...rest };
}

/** A menu that shows art and waits. Escape or `b` goes back. */
export function stillMenu(art, rest = {}) {
  const actionKeys = [
    { keys: ['escape', 'b'], action: '@systemMethod:prevMenu' },
    ...(rest.actionKeys ?? []),
  ];
  return formMenu(art, {}, { ...rest, actionKeys });
}

/** Writes a board whose one menu shows `home`. `rest` is for `writeBoard`. */
export const writeHomeBoard = (rest = {}) =>
  writeBoard({ menus: { home: stillMenu('home') }, art: { home: 'home' }, ...rest });

export const LOGIN_ART = 'Name: %ET1\nWord: %ET2';

export function loginMenu(next, config = {}) {
  const mci = { ET1: { argName: 'username' }, ET2: { argName: 'password', password: true } };
  return formMenu('login', mci, { handlers: [{ value: {}, action: '@systemMethod:login' }], next, config });
}

export const logInAs = (name, password = PASSWORD) => `${name}{enter}${password}{enter}`;
