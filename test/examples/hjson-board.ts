import { startBoard } from '../support/board.ts';
import { scratchFolder } from '../support/scratch.ts';

const LOOPBACK = 'loginServers: { telnet: { address: "127.0.0.1" } }';

/**
 * Runs a board whose `menu.hjson` is this text, so calls start at `telnetConnected`. `art` maps file names
 * to text; `config` is more of `config.hjson`.
 */
export function startExample(menuText, art, { config = '', files = {}, env = {} } = {}) {
  const folder = scratchFolder({
    'config/config.hjson': `{\n${LOOPBACK}\n${config}\n}`,
    ...(menuText && { 'config/menu.hjson': menuText }),
    ...Object.fromEntries(Object.entries(art).map(([name, text]) => [`art/general/${name}`, text])),
    ...files,
  });
  return startBoard(folder, { env });
}

/** Entries that show the art of their own name, and wait for a key. */
export const stops = (...names) =>
  names.map((name) => `${name}: { art: "${name}", config: { pause: true } }`).join('\n');

/** Art for `stops`, which says `At NAME`. */
export const stopArt = (...names) => Object.fromEntries(names.map((name) => [`${name}.ans`, `At ${name}\n`]));

/** A first menu that takes a name and a password. `next` is HJSON. */
export const signIn = (next) => `
  telnetConnected: {
    art: signin
    next: ${next}
    form: {
      0: {
        mci: {
          ET1: { argName: "username" }
          ET2: { argName: "password", password: true }
        }
        submit: { *: [{ value: {}, action: "@systemMethod:login" }] }
      }
    }
  }`;
export const SIGN_IN_ART = { 'signin.ans': 'Name: %ET1\nWord: %ET2' };

export const COMMAND_PROMPT = `
  prompts: {
    command: {
      art: command
      mci: { ET1: { argName: "command", textStyle: "upper", submit: true } }
    }
  }`;
export const COMMAND_ART = { 'command.ans': 'Command: %ET1' };
