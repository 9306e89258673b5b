import { callBoard, formMenu } from './board.ts';

// Writes each submitted form's values on the last row.
const REPORTER = `
exports.report = (menu, formData) => {
  menu.client.term.write('\\x1b[s\\x1b[0m\\x1b[25;1H' + JSON.stringify(formData.value) + '\\x1b[K\\x1b[u');
};`;

/** Calls a board whose one menu is this art with these views. `submits(values)` waits for such a submission. */
export async function callForm(terminal, art, mci, board = {}) {
  const handlers = [{ value: {}, action: '@method:reporter:report' }];
  const running = await callBoard(
    {
      ...board,
      menus: { form: formMenu('form', mci, { handlers }) },
      art: { form: art },
      files: { 'mods/reporter.js': REPORTER, ...board.files },
    },
    { terminal },
  );
  return Object.assign(running.caller, {
    running,
    submits: (values) => running.caller.sees(JSON.stringify(values)),
  });
}
