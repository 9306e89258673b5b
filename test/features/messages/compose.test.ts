import { expect, test } from 'vitest';
import { copyShippedBoard } from '../../support/board.ts';
import { judged, testBoard } from '../../support/mods.ts';

const MOD = `
import { MenuModule } from 'lightbar-bbs';
export const moduleInfo = { name: 'Trial' };
export const getModule = class extends MenuModule {
  constructor(options) {
    super(options);
    this.menuMethods = {
      write: async () => {
        const outcome = await this.client.board.messages.compose(options.extraArgs).then(
          (sent) => (sent ? 'sent ' + sent.id : 'not sent'),
          (error) => error.message,
        );
        this.client.term.write(outcome + '\\n');
      },
    };
  }
  async mciReady() {
    this.client.term.write('The stall\\n');
    await this.prepViewController('stall', 0, {});
  }
};`;
const trial = {
  module: '@userModule:trial',
  form: { 0: { actionKeys: [{ keys: ['w'], action: '@method:write' }] } },
};
const files = { 'mods/trial/trial.ts': MOD };
const messageConferences = {
  local: {
    name: 'Local',
    areas: { general: { name: 'General' }, news: { name: 'News', acs: { write: 'GM[sysops]' } } },
  },
};
const BIKE = { to: 'ada', subject: 'Your |04bike', body: 'About ad 7:\n' };

/** An editor in the manner of ENiGMA½'s, whose art says which it is. */
function editor(title, config, more) {
  const header = {
    TL1: {},
    ET2: { argName: 'to', width: 20 },
    ET3: { argName: 'subject', width: 20, submit: true },
  };
  const form = {
    0: {
      mci: header,
      submit: { 3: [{ value: {}, action: '@method:headerSubmit' }] },
      actionKeys: [{ keys: ['escape'], action: '@systemMethod:prevMenu' }],
    },
    1: {
      mci: { MT1: { width: 70, height: 5, mode: 'edit' } },
      actionKeys: [{ keys: ['ctrl + s'], action: '@method:editModeQuickSave' }],
    },
  };
  return {
    module: 'msg_area_post_fse',
    config: { art: { header: title, body: 'body', footerEditor: 'foot' }, ...config },
    form,
    ...more,
  };
}
const art = {
  ...Object.fromEntries(
    ['feedback', 'letter', 'post'].map((title) => [title, `The ${title} form %TL1\n%ET2\n%ET3\n`]),
  ),
  body: '%MT1\n\n\n\n\n\n.',
  foot: 'foot',
};
const ownEditors = (letter) => ({
  a: editor('feedback', { messageAreaTag: 'private_mail', toUserId: 1 }),
  b: editor('post', {}, { next: 'a' }),
  c: editor('letter', { editorType: 'email', ...letter }, { next: 'a' }),
});

const bare = (menus) => ({ menus: { trial, ...menus }, art, files, config: { messageConferences } });
const shipped = () =>
  copyShippedBoard({ ...files, 'mods/trial/mod.hjson': JSON.stringify({ menus: { trial } }) });

async function visit(description, extraArgs) {
  const board = await testBoard(description);
  await board.addUser('Ada');
  const caller = await board.call({ user: 'Bo', menu: 'trial', extraArgs });
  await caller.press('w');
  return { board, caller };
}

test.each([
  ['the shipped board', shipped, 'Subject'],
  ['a board with no editor', bare, 'Subject'],
  ['a board with editors of its own', () => bare(ownEditors()), 'The letter form'],
])('on %s, a mod has mail written and carries on where it was', async (_, describe, title) => {
  const { board, caller } = await visit(describe(), BIKE);
  await caller.sees(title);
  await caller.press('Is it red?{ctrl+s}');
  await caller.sees('sent 1');
  expect(await board.mailOf('Ada')).toMatchObject([
    { from: 'Bo', to: 'Ada', subject: 'Your |04bike', body: 'About ad 7:\nIs it red?' },
  ]);
  expect((await judged(caller)).text()).toBe('The stall\nsent 1');
  expect([caller.menu, board.errors]).toEqual(['trial', []]);
});

test('a post goes through the editor for posts, and Escape comes back with nothing sent or kept', async () => {
  const { board, caller } = await visit(bare(ownEditors()), { areaTag: 'general', body: 'For sale: ' });
  await caller.sees('The post form');
  await caller.press('{esc}');
  await caller.sees('not sent');
  await caller.press('w');
  await caller.sees('The post form');
  await caller.press('{enter}Bike{enter}one{ctrl+s}');
  expect(await board.messagesIn('general')).toMatchObject([
    { to: 'All', subject: 'Bike', body: 'For sale: one' },
  ]);
});

test('a reply takes its area, addressee and subject from the message', async () => {
  const contents = {};
  const { board, caller } = await visit(bare(), contents);
  await caller.press('{esc}');
  contents.replyToId = await board.addMessage({ areaTag: 'general', from: 'Ada', subject: 'Tea' });
  await caller.press('w');
  await caller.sees('RE: Tea');
  await caller.press('{enter}{enter}Yes.{ctrl+s}');
  expect((await board.messagesIn('general'))[1]).toMatchObject({ to: 'Ada', replyToId: 1, body: 'Yes.' });
});

test('what a dropped caller wrote is offered for the same mail, and for no other', async () => {
  const { board, caller } = await visit(bare(), BIKE);
  await caller.sees('About ad 7');
  await caller.press('Is it');
  await caller.hangUp();
  const other = await board.call({ user: 'Bo', menu: 'trial', extraArgs: { ...BIKE, subject: 'Your hat' } });
  await other.press('w');
  await other.sees('Your hat');
  await other.hangUp();
  const again = await board.call({ user: 'Bo', menu: 'trial', extraArgs: BIKE });
  await again.press('w');
  await again.sees('unfinished');
  await again.press('y red?{ctrl+s}');
  expect(await board.mailOf('Ada')).toMatchObject([{ body: 'About ad 7:\nIs it red?' }]);
});

test.each([
  [{ areaTag: 'news' }, {}, 'You may not post in News'],
  [{ areaTag: 'nws' }, {}, 'There is no message area "nws"'],
  [{ to: 'Di' }, {}, 'There is no user "Di"'],
  [{ subject: 7 }, {}, 'subject: expected string'],
  [BIKE, ownEditors({ acs: 'GM[sysops]' }), 'You may not use the editor'],
])('%j is refused before the editor opens', async (contents, menus, reason) => {
  const { caller } = await visit(bare(menus), contents);
  await caller.sees(reason);
  expect(caller.rows[0]).toBe('The stall');
});
