import { onTestFinished } from 'vitest';
import { startTestBoard } from '../../core/tools/testing/index.ts';
import { writeBoard } from './board.ts';
import { Emulator } from './emulator.ts';

/** The testing kit on a board's folder, or on what `writeBoard` takes. */
export async function testBoard(description, options = {}) {
  const folder = typeof description === 'string' ? description : writeBoard(description);
  const board = await startTestBoard({ folder, ...options });
  onTestFinished(() => board.stop());
  return Object.assign(board, { folder });
}

/** What xterm.js makes of all that a kit's caller was sent. */
export async function judged(caller) {
  const emulator = new Emulator({ encoding: 'cp437', rows: 24 });
  await emulator.write(caller.output);
  return emulator;
}

/** A CommonJS mod whose class has this body. `core('x')` requires one of ENiGMA½'s files. */
export function classicMod(body, preamble = '') {
  return `const core = (name) => require('../../core/' + name + '.js');
const { MenuModule, MenuFlags } = core('menu_module');
exports.moduleInfo = { name: 'Trial', desc: 'A mod under test', author: 'Test', packageName: 'org.example.trial' };
${preamble}
exports.getModule = class extends MenuModule {
${body}
};`;
}

/** Opens the menu `trial`, run by a classic mod, as the user Ada. */
export async function visitMod(
  body,
  { preamble, entry = {}, menus = {}, files = {}, call = {}, ...rest } = {},
) {
  const board = await testBoard({
    ...rest,
    menus: { trial: { module: '@userModule:trial', form: {}, ...entry }, ...menus },
    files: { 'mods/trial/trial.js': classicMod(body, preamble), ...files },
  });
  return { board, caller: await board.call({ user: 'Ada', menu: 'trial', ...call }) };
}

/** What an expression gives inside a classic mod, where `this` is the module. It may `await`. */
export function evaluateInMod(expression, options = {}) {
  const body = `
    constructor(options) { super(options); this.report = options.extraArgs.report; }
    async mciReady(mciData) {
      const cb = (start) => new Promise((resolve, reject) => start((err, value) => (err ? reject(err) : resolve(value))));
      this.report(await (async () => ${expression})().catch((error) => ({ threw: error.message })));
    }`;
  return new Promise((report, reject) => {
    visitMod(body, { ...options, call: { extraArgs: { report } } }).then(({ board }) => {
      if (board.errors.length > 0) reject(new Error(board.errors.join('\n')));
    }, reject);
  });
}
