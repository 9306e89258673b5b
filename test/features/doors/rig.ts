import { formMenu, LOGIN_ART, logInAs, loginMenu, startBoard } from '../../support/board.ts';

export const HOME = /^Home: /;

/** A board whose `home` opens the menu `door` on Tab. */
export async function doorBoard(door, { art = {}, env, ...rest } = {}) {
  const home = formMenu('home', {}, { actionKeys: [{ keys: ['tab'], action: '@menu:door' }] });
  const running = await startBoard(
    {
      menus: { login: loginMenu('home'), home, door },
      art: { login: LOGIN_ART, home: 'Home: %DR   runs, %DM', ...art },
      ...rest,
    },
    { env },
  );
  async function enter(name = 'Ada', options = {}) {
    await running.addUser(name);
    const caller = running.call(options);
    await caller.sees('Name:');
    await caller.press(logInAs(name));
    await caller.sees(HOME);
    await caller.press('{tab}');
    return caller;
  }
  return { ...running, enter };
}

/** A door that is a shell script, or with `node`, a Node program. */
export function scriptBoard({ sh, node, args = [], ...config }, { files, ...rest } = {}) {
  const program = { cmd: sh ? 'sh' : 'node', args: ['door', ...args] };
  const door = { module: 'abracadabra', config: { name: 'Trial', ...program, ...config } };
  return doorBoard(door, { files: { door: sh ?? node ?? '', ...files }, ...rest });
}

export async function shownPids(caller) {
  await caller.sees(/pids [\d ]+\./);
  return /pids ([\d ]+)\./.exec(caller.screen.text())[1].split(' ').map(Number);
}
