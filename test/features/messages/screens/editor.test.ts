import { expect, test } from 'vitest';
import { SystemEvents } from '../../../../core/engine/session/system-events.ts';
import { FTN } from '../../../../core/features/ftn/network.ts';
import { DEFAULT_MENUS } from '../../../../core/host/board/defaults.ts';
import { messagesOf } from '../../../support/features.ts';
import { judged } from '../../../support/mods.ts';
import { bodyOf, messageBoard } from './rig.ts';

const NETWORK = { messageNetworks: { ftn: { networks: { fsx: { localAddress: '21:1/2' } } } } };

test('a post is stored with its signature, counted and announced', async () => {
  const { visit, stored, board } = await messageBoard();
  const heard = [];
  board.events.subscribers.add({
    listensFor: (name) => name === SystemEvents.UserPostMessage || name === SystemEvents.UserSendMail,
    hear: (name, [{ user, areaTag }]) => heard.push([name, user.username, areaTag]),
  });
  const caller = await visit('Bo', 'main');
  await caller.press('mu  Bo{enter}was here{tab}{enter}');
  await caller.press('p{enter}First{enter}One{enter}two');
  expect(caller.rows[23]).toMatch(/INS +02,04/);
  await caller.press('{insert}');
  expect(caller.rows[23]).toContain('OVR');
  expect((await judged(caller)).cursor()).toEqual([7, 4]);
  await caller.press('{esc}t{enter} post{enter}{esc}t{enter} no{esc}{ctrl+s}');
  expect(await stored()).toMatchObject([
    { from: 'Bo', to: 'All', subject: 'First post', body: 'One\ntwo\n-- \n  Bo\nwas here' },
  ]);
  expect(caller.text).toMatch(/Your posts +1/);
  await caller.press('qewCy{enter}Hi{enter}{ctrl+s}');
  expect(heard).toEqual([
    [SystemEvents.UserPostMessage, 'Bo', 'general'],
    [SystemEvents.UserSendMail, 'Bo', 'private_mail'],
  ]);
});

test('an area can ask for real names and no signatures', async () => {
  const { visit, stored, users } = await messageBoard();
  await users.Bo.persistProperty('auto_signature', 'Cheers');
  const caller = await visit('Bo', 'postMessage', { extraArgs: { messageAreaTag: 'echo' } });
  expect(caller.text).toMatch(/Echo.*\n From +Bo Quill/);
  await caller.press('{enter}Hi{enter}Text{ctrl+s}');
  expect(await stored('echo')).toMatchObject([{ from: 'Bo Quill', body: 'Text' }]);
});

test('a reply quotes the lines that were picked, at the caret, and goes back to the reader', async () => {
  const { visit, stored, post } = await messageBoard();
  const id = await post({ from: 'Zed Zog', subject: 'Re: Tea', body: '- one\n- two\n- three' });
  const caller = await visit('Bo', 'readMessage');
  await caller.press('r{enter}{enter}Hi.{ctrl+r}{enter}{down}{enter}Yes.');
  const reply = /^Hi\.\nOn \d+ \w+ \d+ Zed Zog said\.\.\.\n ZZ> - one\n ZZ> - three\n\nYes\.$/;
  expect(bodyOf(caller)).toMatch(reply);
  expect((await judged(caller)).rows()).toEqual(caller.rows);
  await caller.press('{ctrl+r}{esc}{ctrl+f}ONE{enter}!{ctrl+s}');
  expect(caller.menu).toBe('readMessage');
  const body = expect.stringMatching(/- !one\n[\s\S]*Yes\.$/);
  expect((await stored())[1]).toMatchObject({ to: 'Zed Zog', subject: 'Re: Tea', replyToId: id, body });
});

test('mail needs a real addressee, and reaches only them', async () => {
  const { visit, stored } = await messageBoard();
  const caller = await visit('Bo', 'writeMail');
  await caller.press('Nobody{enter}{enter}');
  expect(caller.text).toContain('Field cannot be empty');
  await caller.press('Hi{enter}');
  expect(caller.text).toContain('There is no such user');
  await caller.press('{ctrl+u}Jo @ 21:1/100{enter}{enter}');
  expect(caller.text).toContain('No netmail from here');
  await caller.press('{ctrl+u}cy quill{enter}{enter}Psst{ctrl+s}');
  const mail = await Promise.all(['Ada', 'Bo', 'Cy'].map((name) => stored('private_mail', name)));
  expect(mail).toMatchObject([[], [], [{ to: 'Cy', body: 'Psst' }]]);
});

test('feedback goes to the sysop whatever is typed, and says so', async () => {
  const { visit, stored } = await messageBoard();
  const caller = await visit('Bo', 'feedback');
  await caller.press('{ctrl+u}Cy{enter}Hi{enter}');
  expect(caller.text).toMatch(/To +Ada/);
  await caller.press('Thanks{ctrl+s}');
  expect(await stored('private_mail', 'Ada')).toMatchObject([{ to: 'Ada', body: 'Thanks' }]);
});

test('netmail goes to its address, also when the sender shares a name with a user', async () => {
  const { visit, mailTo, board, stored } = await messageBoard({ config: NETWORK });
  await mailTo('Bo', { from: 'Cy', fromAddress: '21:3/4' });
  const sent = [];
  messagesOf(board).onStored((headers) => void sent.push(...headers));
  const caller = await visit('Bo', 'mail');
  await caller.press('wJo <21:1/100>{enter}Hi{enter}Far{ctrl+s}');
  await caller.press('i{enter}r{enter}{enter}Back{ctrl+s}');
  await caller.press('r{ctrl+u}Ada{enter}{enter}Look{ctrl+s}');
  expect(sent).toMatchObject([
    { to: 'Jo', toAddress: '21:1/100', toUserId: undefined },
    { to: 'Cy', toAddress: '21:3/4', toUserId: undefined },
    { to: 'Ada', toAddress: undefined, toUserId: 1 },
  ]);
  expect(await stored('private_mail', 'Cy')).toEqual([]);
});

test("without the right to post, the caller sees the sysop's menu for that, and gets back", async () => {
  const messageBasePostMessageNoAccess = { desc: 'Staff only', art: 'notice', config: { pause: true } };
  const caller = await (await messageBoard({ menus: { messageBasePostMessageNoAccess } })).visit(
    'Bo',
    'messages',
  );
  await caller.press('{right}p');
  expect(caller.text).toContain('Staff only');
  await caller.press(' ');
  expect(caller.menu).toBe('messages');
});

test('a message that cannot be stored stays in the editor, and can be sent later', async () => {
  const { visit, stored, board, errors, viewOf } = await messageBoard({ expectsErrors: true });
  const database = board.storage.board;
  await database.exec(
    "CREATE TRIGGER full BEFORE INSERT ON messages BEGIN SELECT raise(ABORT, 'disk full'); END",
  );
  const caller = await visit('Bo', 'postMessage');
  await caller.press('{enter}Hi{enter}Precious{esc}{enter}');
  expect(caller.text).toContain('Not sent: It could not be stored. Your text is kept.');
  expect(errors()).toEqual(['Storing a message failed']);
  expect(await viewOf('Bo').drafts.list()).toMatchObject([{ body: 'Precious' }]);
  await database.exec('DROP TRIGGER full');
  await caller.press('  words{ctrl+s}');
  expect([await stored(), await viewOf('Bo').drafts.list()]).toMatchObject([
    [{ body: 'Precious words' }],
    [],
  ]);
});

test('a message is not sent twice when the menu after the editor is closed', async () => {
  const menus = { postMessage: { next: 'closed' }, closed: { form: {}, config: { acs: 'GM[nobody]' } } };
  const { visit, stored, errors } = await messageBoard({ menus, expectsErrors: true });
  const caller = await visit('Bo', 'postMessage');
  await caller.press('{enter}Hi{enter}Once{ctrl+s}{ctrl+s}');
  expect([caller.menu, await stored()]).toMatchObject(['lobby', [{ body: 'Once' }]]);
  expect(errors()).toEqual([expect.stringContaining('No access to the menu "closed"')]);
});

test('a right that is lost while writing is told, and the text outlives a discard', async () => {
  const { visit, stored, board, users, viewOf } = await messageBoard();
  const caller = await visit('Bo', 'postMessage');
  await caller.press('{enter}Hi{enter}Precious');
  board.nodes.ofUser(users.Bo.userId).user.groups.length = 0;
  await caller.press('{ctrl+s}');
  expect(caller.text).toContain('Not sent: You may not post in General.');
  await caller.press(' {esc}d{enter}');
  expect([await stored(), await viewOf('Bo').drafts.list()]).toMatchObject([[], [{ body: 'Precious' }]]);
});

test('a full message, an upload and a quote with no parent are each explained', async () => {
  const actionKeys = [
    { keys: ['ctrl + l'], action: '@method:editModeMenuUpload' },
    { keys: ['ctrl + r'], action: '@method:editModeMenuQuote' },
  ];
  const editor = DEFAULT_MENUS.entry('menus', 'postMessage');
  const form = {
    0: editor.form[0],
    1: { mci: { MT1: { width: 79, height: 17, maxLength: 5 } }, actionKeys },
  };
  const short = { module: 'msg_area_reply_fse', config: editor.config, form };
  const caller = await (await messageBoard({ menus: { short } })).visit('Bo', 'short');
  await caller.press('{enter}Hi{enter}1234567');
  expect([bodyOf(caller), caller.rows[1]]).toEqual(['12345', expect.stringContaining('The message is full')]);
  await caller.press('{backspace}{ctrl+l}');
  expect(caller.text).toContain('Uploading is not available.');
  expect(caller.text).not.toContain('full');
  await caller.press(' {ctrl+r}');
  expect(caller.text).toContain('There is no message to quote.');
  await caller.press(' x');
  expect(bodyOf(caller)).toBe('1234x');
});

test.each([
  [{ REPLYTO: '21:1/50 UUCP', REPLYADDR: 'jo@example.org' }, 'UUCP', '21:1/50', 'To: jo@example.org\n\nBack'],
  [
    { ReplyTo: '21:1/50.1@fsx', ReplyAddr: 'Jo <j@x.org>' },
    'UUCP',
    '21:1/50.1@fsx',
    'To: Jo <j@x.org>\n\nBack',
  ],
  [{ REPLYADDR: 'jo@example.org' }, 'Jo Reed', '21:3/4', 'To: jo@example.org\n\nBack'],
  [{ REPLYTO: '21:1/50 Jo at Home', REPLYADDR: '21:1/50' }, 'Jo at Home', '21:1/50', 'Back'],
  [{ REPLYTO: 'nowhere' }, 'Jo Reed', '21:3/4', 'Back'],
])('a reply follows %j, unless it is readdressed', async (FtnKludge, to, toAddress, body) => {
  const { visit, mailTo, board } = await messageBoard({ config: NETWORK });
  await mailTo('Bo', { from: 'Jo Reed', fromAddress: '21:3/4', meta: { FtnKludge } });
  const caller = await visit('Bo', 'mail');
  await caller.press('i{enter}r{enter}{enter}Back{ctrl+s}');
  await caller.press('r{ctrl+u}Al @ 21:9/9{enter}{enter}Look{ctrl+s}');
  expect(
    (await messagesOf(board).exchangeWith(FTN).waitingMail(board.storage.board).next()).value,
  ).toMatchObject([
    { to, toAddress, body },
    { to: 'Al', body: 'Look' },
  ]);
});
