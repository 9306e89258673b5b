import moment from 'moment';
import { expect, test } from 'vitest';
import { arriveInMessages } from '../../../../core/features/messages/message-place.ts';
import { messagesOf } from '../../../support/features.ts';
import { judged } from '../../../support/mods.ts';
import { listed, messageBoard } from './rig.ts';

const DAY_MS = 86_400_000;

async function boardWithTea(options) {
  const rig = await messageBoard(options);
  await rig.post({ areaTag: 'staff', subject: 'staff tea' });
  await rig.mailTo('Cy', { subject: "Cy's tea" });
  await rig.post({ subject: 'general tea', from: 'Yan' });
  await rig.post({ areaTag: 'echo', subject: 'echo tea', to: 'bo quill' });
  await rig.mailTo('Bo', { subject: "Bo's tea" });
  return rig;
}

test('a scan goes to mail, then to each readable area once', async () => {
  const caller = await (await boardWithTea()).visit('Bo', 'newScan');
  expect(listed(caller)).toEqual(["* Bo's tea"]);
  await caller.press('{enter}n');
  expect([caller.text, listed(caller)]).toEqual([
    expect.stringContaining('New in General'),
    ['* general tea'],
  ]);
  await caller.press('n');
  expect(listed(caller)).toEqual(['* echo tea']);
  await caller.press('mn');
  expect(caller.text).toContain('That was all that is new.');
  await caller.press(' ');
  expect(caller.menu).toBe('lobby');
});

test('a scan leaves out what its menu omits, and can be called off', async () => {
  const menus = { newScan: { config: { omitMessageAreaTags: 'private_mail' } } };
  const caller = await (await boardWithTea({ menus })).visit('Bo', 'newScan');
  expect(listed(caller)).toEqual(['* general tea']);
  await caller.press('{esc}');
  expect(caller.menu).toBe('lobby');
});

test('the caller chooses the areas of a scan, and choosing none leaves mail', async () => {
  const caller = await (await boardWithTea()).visit('Bo', 'messages');
  await caller.press('o');
  expect(caller.text).toContain('All 3 areas selected');
  await caller.press(' ');
  expect(caller.text).toMatch(/\[ \] +General[\s\S]*2 of 3/);
  await caller.press('qnn');
  expect(listed(caller)).toEqual(['* echo tea']);
  await caller.press('qoaaqo');
  expect(caller.text).toContain('0 of 3');
  await caller.press('qnn');
  expect(caller.text).toContain('That was all');
});

test('a scan date moves the pointers either way, and a floor hides what is older', async () => {
  const { visit, post, advance, clock } = await messageBoard();
  const today = () => moment(clock.now()).format('YYYYMMDD');
  const firstDay = today();
  await post({ subject: 'old' });
  await advance(2 * DAY_MS);
  await post({ subject: 'fresh' });
  const caller = await visit('Bo', 'messages');
  await caller.press('d{ctrl+u}20260231{enter}');
  expect(caller.text).toContain('That is not a date.');
  await caller.press(` {ctrl+u}${today()}{enter}l`);
  expect(listed(caller)).toEqual(['old', '* fresh']);
  await caller.press(`qd{ctrl+u}${firstDay}{tab}{down}`);
  expect(caller.text).toContain('Local - General');
  await caller.press('{enter}l');
  expect(listed(caller)).toEqual(['* old', '* fresh']);
  await caller.press('qof{enter}');
  expect(caller.text).toContain(`Floor: ${moment(clock.now()).format('YYYY-MM-DD')}`);
  await caller.press('ql');
  expect([listed(caller), caller.text]).toEqual([['old', '* fresh'], expect.stringContaining('2 of 2')]);
  await caller.press('qof{ctrl+u}{enter}');
  expect(caller.text).toContain('Floor: not set');
});

test('a search lists only what the caller may read, and reading it moves no pointer', async () => {
  const caller = await (await boardWithTea()).visit('Bo', 'messageSearch');
  await caller.press('TEA{enter}');
  expect(listed(caller)).toEqual(['* general tea', '* echo tea', "* Bo's tea"]);
  await caller.press('{enter}n');
  expect(caller.rows[0]).toContain('Echo');
  await caller.press('nq');
  expect(listed(caller)).toEqual(['* general tea', '* echo tea', "Bo's tea"]);
  await caller.press('qtea{tab}{down*2}{tab}{down}{enter}');
  expect(listed(caller)).toEqual(['* echo tea']);
  await caller.press('q{tab*4}yan{enter}');
  expect(listed(caller)).toEqual(['* general tea']);
  await caller.press('q" OR * NEAR( \'; --{enter}');
  expect(caller.text).toContain('No message matches.');
});

test('"messages to you" holds mail and posts to either name, and going back skips it', async () => {
  const { visit } = await boardWithTea();
  const bo = await visit('Bo', 'myMessages');
  expect(listed(bo)).toEqual(['* echo tea', "* Bo's tea"]);
  await bo.press('q');
  expect(bo.menu).toBe('lobby');
  expect((await visit('Ada', 'myMessages')).text).toContain('No message is addressed to you.');
});

test('%NM and %NP follow a login, arrivals and reading', async () => {
  const { visit, board, users, post, mailTo } = await boardWithTea();
  const caller = await visit('Bo', 'main');
  await arriveInMessages(messagesOf(board), board.nodes.ofUser(users.Bo.userId));
  const counts = async () => {
    await caller.settle();
    await caller.press('m');
    const addressed = /Addressed to you +(\d+)/.exec(caller.text)[1];
    await caller.press('qe');
    const mail = /Unread mail +(\d+)/.exec(caller.text)[1];
    await caller.press('q');
    return [addressed, mail].map(Number);
  };
  expect(await counts()).toEqual([1, 1]);
  await post({ to: 'BO' });
  expect(await counts()).toEqual([2, 1]);
  await mailTo('Bo');
  await post({ areaTag: 'staff', to: 'Bo' });
  expect(await counts()).toEqual([2, 2]);
  await caller.press('ei{enter}qqqmlmqq');
  expect(await counts()).toEqual([1, 1]);
});

test.each(['amber', 'glacier'])(
  'in %s, each screen fits 80x24, names its keys, and leads back',
  async (id) => {
    const caller = await (await boardWithTea({ config: { theme: { default: id, preLogin: id } } })).visit(
      'Bo',
      'main',
    );
    const [messages, mail] = [[...'lpnmsacodu'].map((key) => `m${key}`), [...'iwf'].map((key) => `e${key}`)];
    for (const keys of [...messages, ...mail]) {
      await caller.press(keys);
      const screen = await judged(caller);
      expect(screen.rows(), keys).toEqual(caller.rows);
      expect(screen.rows()[23], keys).toContain('Esc');
      expect(screen.text(), keys).not.toMatch(/[%{]\w/);
      await caller.press('{esc}{esc}');
      expect(caller.menu, keys).toBe('main');
    }
  },
);
