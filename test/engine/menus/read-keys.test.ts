import { expect, test } from 'vitest';
import { callBoard, formMenu } from '../../support/board.ts';
import { classicMod } from '../../support/mods.ts';

async function callReader(listen) {
  const leave = [{ keys: ['escape'], action: '@systemMethod:logoff' }];
  const running = await callBoard({
    menus: {
      reader: { module: '@userModule:reader', form: {}, next: 'field' },
      field: formMenu('field', { ET1: { maxLength: 9, width: 9 } }, { actionKeys: leave }),
    },
    art: { field: 'Say: %ET1' },
    files: {
      'mods/reader/reader.js': classicMod(
        `finishedLoading() { const { client } = this; ${listen}; client.term.write('Reading'); }`,
      ),
    },
  });
  await running.caller.sees('Reading');
  return running;
}

test.each([
  ['term.output', 'x', `client.term.output.once('data', () => this.nextMenu())`],
  [
    'term.output, several at once',
    'xyz',
    `client.term.output.on('data', (d) => d.includes('z') && this.nextMenu())`,
  ],
  ['term.output, a lone Escape', '{esc}', `client.term.output.once('data', () => this.nextMenu())`],
  [
    'term.output, leaving later',
    'x',
    `client.term.output.once('data', () => setImmediate(() => this.nextMenu()))`,
  ],
  ['the client', 'x', `client.once('data', () => this.nextMenu())`],
])('a key read from %s does not reach the next menu', async (_, keys, listen) => {
  const { caller, errors } = await callReader(listen);
  await caller.press(keys);
  await caller.sees('Say:');
  await caller.press('ok');
  await caller.seesRows('Say: ok');
  expect(errors()).toEqual([]);
});

test('nor does it answer the question that it brought up', async () => {
  const { caller } = await callReader(`client.term.output.once('data', () => {
    client.waitForKeyPress((ch) => client.term.write(' got ' + ch));
    client.term.write(' again');
  })`);
  await caller.press('x');
  await caller.sees('again');
  await caller.press('y');
  await caller.sees('got y');
});

test('a mod that listens both ways hears it both ways', async () => {
  const { caller } = await callReader(`
    client.term.output.on('data', (bytes) => client.term.write(' byte ' + bytes));
    client.on('key press', (ch) => client.term.write(' key ' + ch))`);
  await caller.press('x');
  await caller.sees('byte x key x');
});
