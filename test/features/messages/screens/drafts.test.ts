import { expect, test } from 'vitest';
import { arriveInMessages } from '../../../../core/features/messages/message-place.ts';
import { DRAFT_DELAY_MS } from '../../../../core/features/messages/screens/draft-keeper.ts';
import { DEFAULT_MENUS } from '../../../../core/host/board/defaults.ts';
import { logInAs, startBoard } from '../../../support/board.ts';
import { eventually, TERMINALS } from '../../../support/caller.ts';
import { messagesOf } from '../../../support/features.ts';
import { bodyOf, messageBoard } from './rig.ts';

const WRITE = '{enter}Tea{enter}Half a thought';
const KEPT = [{ areaTag: 'general', to: 'All', subject: 'Tea', body: 'Half a thought' }];

test.each(TERMINALS)(
  'a %s caller who drops is offered the draft, on a board with no art for that',
  async (terminal) => {
    const editor = DEFAULT_MENUS.entry('menus', 'postMessage');
    const { header, body, footerEditor } = editor.config.art;
    const art = { header, body, footerEditor };
    const menus = {
      login: { next: 'plain', config: { interrupt: 'never' } },
      plain: {
        module: 'msg_area_post_fse',
        next: 'messageList',
        config: { art },
        form: editor.form,
      },
      messageList: { config: { interrupt: 'never', menuViewPost: 'readMessage' } },
    };
    const { call, viewOf, stored } = await messageBoard({ menus });
    const first = call({ terminal });
    await first.press(`${logInAs('Bo')}${WRITE}`);
    await first.sees('Half a thought');
    first.hangUp();
    await eventually(async () => expect(await viewOf('Bo').drafts.list()).toMatchObject(KEPT));

    const second = call({ terminal });
    await second.press(logInAs('Bo'));
    await second.sees(/unfinished message[\s\S]*General[\s\S]*Tea[\s\S]*Half a thought[\s\S]*D delete it/);
    await second.press('y, finished{ctrl+s}');
    await second.sees('1 of 1');
    expect([await stored(), await viewOf('Bo').drafts.list()]).toMatchObject([
      [{ body: 'Half a thought, finished' }],
      [],
    ]);
  },
);

test('the text is saved as it is typed, as one draft', async () => {
  const { visit, viewOf, advance } = await messageBoard();
  const caller = await visit('Bo', 'postMessage');
  await caller.press(WRITE);
  await advance(DRAFT_DELAY_MS);
  expect(await viewOf('Bo').drafts.list()).toMatchObject(KEPT);
  await caller.press('!');
  await advance(DRAFT_DELAY_MS);
  expect(await viewOf('Bo').drafts.list()).toMatchObject([{ body: 'Half a thought!' }]);
  await caller.press('{esc}d{enter}');
  expect([caller.menu, await viewOf('Bo').drafts.list()]).toEqual(['lobby', []]);
});

test('a caller who idles out keeps the draft', async () => {
  const { visit, viewOf, advance } = await messageBoard({ config: { users: { idleLogoutSeconds: 1 } } });
  const caller = await visit('Bo', 'postMessage');
  await caller.press(WRITE);
  await advance(1000);
  expect([caller.menu, await viewOf('Bo').drafts.list()]).toMatchObject(['idleLogoff', KEPT]);
});

test('a draft outlives a stop of the board', async () => {
  const { visit, viewOf, board, folder } = await messageBoard();
  await (await visit('Bo', 'postMessage')).press(WRITE);
  await board.stop();
  expect(await viewOf('Bo', (await startBoard(folder)).board).drafts.list()).toMatchObject(KEPT);
});

test('a reply that was cut off keeps its parent and addressee, and is offered only to its author, as mail', async () => {
  const { visit, mailTo, users, stored } = await messageBoard();
  const id = await mailTo('Bo', { from: 'An old name', fromUserId: users.Cy.userId });
  const first = await visit('Bo', 'inbox');
  await first.press('{enter}r{enter}{enter}Dear');
  await first.hangUp();
  expect((await visit('Ada', 'writeMail')).text).not.toContain('unfinished');
  const caller = await visit('Bo', 'main');
  for (const keys of ['mp', '{esc}qef']) {
    await caller.press(keys);
    expect(caller.text).toContain('Ctrl-S send');
  }
  await caller.press('{esc}wn');
  expect(bodyOf(caller)).toBe('');
  await caller.press('{esc}wy Cy{ctrl+s}');
  expect(await stored('private_mail', 'Cy')).toMatchObject([{ body: 'Dear Cy', replyToId: id }]);
});

test('a login tells of drafts, and the editor offers them one by one', async () => {
  const { visit, viewOf, board, users } = await messageBoard();
  const caller = await visit('Bo', 'main');
  const { drafts } = viewOf('Bo');
  for (const [areaTag, subject] of [
    ['general', 'Older'],
    ['general', '|12Newer'],
    ['news', 'Closed'],
  ])
    await drafts.save({ areaTag, to: 'All', subject, body: 'Text' });
  await arriveInMessages(messagesOf(board), board.nodes.ofUser(users.Bo.userId));
  await caller.press('m');
  expect(caller.text).toMatch(/You have 2 unfinished messages[\s\S]*"\|12Newer" to All/);
  await caller.press(' pxd');
  expect(caller.text).toContain('Older');
  await caller.press('{esc}');
  expect((await drafts.list()).map(({ subject }) => subject)).toEqual(['Closed', 'Older']);
});
