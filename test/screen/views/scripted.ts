import { callBoard, formMenu } from '../../support/board.ts';

/**
 * Calls a board whose one menu is this art with these views. Each of `scripts` is the body of a method
 * that its digit key runs, with `view(id)` and `verbatim` at hand. What it returns shows on the last row.
 */
export async function callScripted(terminal, art, mci, scripts) {
  const methods = scripts.map(
    (script, index) => `
      exports.run${index} = (menu) => {
        const view = (id) => Object.values(menu.viewControllers)[0].getView(id);
        const result = JSON.stringify((() => { ${script} })());
        if (result) menu.client.term.write('\\x1b[s\\x1b[0m\\x1b[25;1H' + result + '\\x1b[K\\x1b[u');
      };`,
  );
  const actionKeys = scripts.map((_, index) => ({
    keys: [`${index + 1}`],
    action: `@method:script:run${index}`,
  }));
  const files = { 'mods/script.js': `const { verbatim } = require('lightbar-bbs');${methods.join('')}` };
  const running = await callBoard(
    { menus: { form: formMenu('form', mci, { actionKeys }) }, art: { form: art }, files },
    { terminal },
  );
  return Object.assign(running.caller, {
    running,
    reports: (result) => running.caller.sees(JSON.stringify(result)),
  });
}
