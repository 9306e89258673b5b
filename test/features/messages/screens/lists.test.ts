import { expect, test, vi } from 'vitest';
import { FolderList } from '../../../../core/features/messages/lists.ts';
import { messagesOf } from '../../../support/features.ts';
import { judged } from '../../../support/mods.ts';
import { listed, messageBoard } from './rig.ts';

test('the area list offers what the caller may read, with counts, and keeps the choice', async () => {
  const { visit, post, board, users } = await messageBoard();
  await post();
  const caller = await visit('Bo', 'changeArea');
  expect(caller.text).toMatch(/General +1 +1 .*\n.*News +0 +0/);
  expect(caller.text).toContain('Anything');
  expect(caller.text).not.toContain('Staff');
  await caller.press('{down}{enter}');
  expect([caller.menu, caller.text]).toEqual(['areaArt', expect.stringContaining('News')]);
  await caller.press(' ');
  expect(caller.menu).toBe('lobby');
  expect((await board.users.byId(users.Bo.userId)).getProperty('message_area_tag')).toBe('news');
});

test("a change of conference goes to that one's first area", async () => {
  const caller = await (await messageBoard()).visit('Bo', 'messages');
  await caller.press('c{down}{enter}');
  expect(caller.text).toMatch(/Network[\s\S]*Echo/);
});

test('a list opens on the first new message, and comes back to the one last read', async () => {
  const { visit, post, viewOf } = await messageBoard();
  const ids = [];
  for (const subject of ['one', 'two', 'three', 'four']) ids.push(await post({ subject }));
  await viewOf('Bo').read(ids[0]);
  const caller = await visit('Bo', 'messageList');
  expect(listed(caller)).toEqual(['one', '* two', '* three', '* four']);
  expect(caller.text).toContain('2 of 4');
  await caller.press('{enter}nq');
  expect(listed(caller)).toEqual(['one', 'two', 'three', '* four']);
  expect(caller.text).toContain('3 of 4');
  await post({ subject: 'five' });
  await caller.press('m');
  expect(listed(caller)).toEqual(['one', 'two', 'three', 'four']);
  expect((await viewOf('Bo').progress.scan()).map(({ newCount }) => newCount)).toEqual([1]);
  expect((await judged(caller)).rows()).toEqual(caller.rows);
});

test('a long area is read a few pages at a time, and keys typed ahead act on the right rows', async () => {
  const { visit, board } = await messageBoard();
  const batch = Array.from({ length: 5000 }, (_, at) => ({
    ...{ areaTag: 'general', from: 'Zed', to: 'All' },
    ...{ subject: `Number ${at + 1}`, body: `Body ${at + 1}` },
  }));
  await board.storage.board.transaction((queries) => messagesOf(board).exchange.insert(queries, batch));
  const slice = vi.spyOn(FolderList.prototype, 'slice');
  const caller = await visit('Bo', 'messageList');
  await caller.press('{pgdn*9}');
  expect(listed(caller)).toEqual(Array.from({ length: 12 }, (_, at) => `* Number ${109 + at}`));
  await caller.press('{end}{pgup*5}{up}{enter}');
  expect(caller.text).toMatch(/4,939 of 5,000[\s\S]*Body 4939/);
  expect(Math.max(...slice.mock.calls.map(([, count]) => count))).toBeLessThan(100);
  expect(slice.mock.calls.length).toBeLessThan(12);
  slice.mockRestore();
});

test('deleting asks first, and the last deletion leaves the list', async () => {
  const { visit, mailTo, stored } = await messageBoard();
  for (const subject of ['one', 'two']) await mailTo('Bo', { subject });
  await mailTo('Cy', { subject: 'not for Bo' });
  const caller = await visit('Bo', 'inbox');
  const before = caller.text;
  expect(before).toContain('Messages in Private Mail');
  for (const refusal of ['n', '{esc}', '{enter}']) {
    await caller.press('d');
    expect(caller.text).toContain('Delete this message?');
    await caller.press(refusal);
    expect(caller.text).toBe(before);
  }
  await caller.press('{down}dy');
  expect([listed(caller), caller.text]).toEqual([['* one'], expect.stringContaining('1 of 1')]);
  await caller.press('dy');
  expect(caller.text).toContain('You have no mail.');
  await caller.press(' ');
  expect(caller.menu).toBe('lobby');
  expect([await stored('private_mail', 'Bo'), await stored('private_mail', 'Cy')]).toMatchObject([[], [{}]]);
});

test('only the staff delete public messages', async () => {
  const { visit, post, stored } = await messageBoard();
  await post();
  const bo = await visit('Bo', 'messageList');
  await bo.press('d');
  expect(bo.text).toContain('You may not delete that message.');
  await (await visit('Ada', 'messageList')).press('dy');
  expect(await stored()).toEqual([]);
  await bo.press(' {enter}');
  expect(bo.text).toContain('That message is not there.');
});

test("a mod's list and area are held to the caller's access", async () => {
  const { visit, post, mailTo } = await messageBoard();
  const ids = [
    await post({ areaTag: 'staff', subject: 'secret' }),
    await mailTo('Cy', { subject: 'secret' }),
    await post({ subject: 'open' }),
    await mailTo('Bo', { subject: 'own' }),
    999,
  ];
  const messageList = [
    ...ids.map((messageId) => ({ messageId, subject: 'secret', areaTag: 'general' })),
    null,
  ];
  const look = async (menu, extraArgs, keys = '') => {
    const caller = await visit('Bo', menu, { extraArgs });
    await caller.press(keys);
    expect(caller.output.toString()).not.toContain('secret');
    const seen = { text: caller.text, rows: listed(caller) };
    await caller.hangUp();
    return seen;
  };
  expect((await look('messageList', { messageList })).rows).toEqual(['* open', '* own']);
  expect((await look('messageList', { messageList }, 'm')).rows).toEqual(['open', 'own']);
  const marked = [{ messageId: ids[2], isNew: true }];
  expect((await look('messageList', { messageList: marked })).rows).toEqual(['* open']);
  expect((await look('readMessage', { messageList, messageIndex: 3 }, 'ppp')).text).toMatch(/1 of 2\n.*open/);
  for (const messageIndex of [0, 1, 4, 5, 77])
    expect((await look('readMessage', { messageList, messageIndex })).text).toContain('not there');
  expect((await look('replyToMessage', { replyToMessage: messageList[1] })).text).toContain('not there');
  expect((await look('messageList', { messageAreaTag: 'staff' })).text).toContain('You may not read');
  expect((await look('postMessage', { messageAreaTag: 'staff' })).text).toContain('You may not post');
  expect((await look('areaArt', { areaTag: 'staff' })).text).toBe('');
});

test("a screen for another area names it, and leaves the caller's own area alone", async () => {
  const { visit, mailTo } = await messageBoard();
  await mailTo('Bo');
  const caller = await visit('Bo', 'main');
  await caller.press('m{right}qei{enter}');
  expect(caller.rows[0]).toContain('Private Mail');
  await caller.press('qqqm');
  expect(caller.text).toContain('News');
});

test("show_art shows a file area's art only to those who may read the area", async () => {
  const vault = { name: 'Vault', storageTags: ['vault'], art: 'sign', acs: { read: 'GM[sysops]' } };
  const { visit } = await messageBoard({
    config: { fileBase: { storageTags: { vault: 'vault' }, areas: { vault } } },
    menus: { picture: { module: 'show_art', config: { method: 'fileBaseArea', pause: true } } },
    files: { 'art/general/sign.ans': 'Staff only\n' },
  });
  const extraArgs = { areaTag: 'vault' };
  expect((await visit('Ada', 'picture', { extraArgs })).text).toContain('Staff only');
  expect((await visit('Bo', 'picture', { extraArgs })).menu).toBe('lobby');
});

test('show_art takes a name or the art itself, but no path', async () => {
  const { visit, folder } = await messageBoard({
    menus: { picture: { module: 'show_art', config: { method: 'extraArgs', key: 'a.name', pause: true } } },
    files: { 'art/general/sign.ans': 'Hello %UN\n' },
  });
  expect((await visit('Ada', 'picture', { extraArgs: { a: { name: 'sign' } } })).text).toContain('Hello Ada');
  expect((await visit('Bo', 'picture', { extraArgs: { artData: Buffer.from('Raw\n') } })).text).toContain(
    'Raw',
  );
  const name = `${folder}/config/config.hjson`;
  expect((await visit('Cy', 'picture', { extraArgs: { a: { name } } })).menu).toBe('lobby');
});
