import { expect, test } from 'vitest';
import { evaluateInMod } from '../../support/mods.ts';

const config = {
  messageConferences: {
    local: {
      name: 'Local',
      sort: 1,
      areas: { general: { name: 'General' }, vault: { name: 'Vault', acs: { read: 'ID99' } } },
    },
    net: { name: 'Net', sort: 2, areas: { echo: { name: 'Echo' } } },
  },
};

const PRELUDE = `
  const [Message, area, { client }] = [core('message'), core('message_area'), this];
  const { user } = client;
  const post = async (fields) => {
    const message = new Message({ areaTag: 'general', toUserName: 'All', fromUserName: 'Bot', subject: 'S', message: 'B', ...fields });
    await cb((done) => area.persistMessage(message, done));
    return message;
  };`;
const run = (code, options) => evaluateInMod(`{ ${PRELUDE} ${code} }`, { config, ...options });

test("conferences and areas are listed by the caller's rights", async () => {
  const listed = await run(`return [
    Object.keys(area.getAvailableMessageConferences(client)),
    Object.keys(area.getAvailableMessageConferences(client, { includeSystemInternal: true })).sort(),
    area.getSortedAvailMessageConferences(client).map(({ confTag, conf }) => [confTag, conf.name]),
    Object.keys(area.getAvailableMessageAreasByConfTag('local', { client })),
    area.getSortedAvailMessageAreasByConfTag('local').map(({ areaTag, area }) => [areaTag, area.name]),
    area.getMessageConferenceByTag('net').name,
  ];`);
  expect(listed).toEqual([
    ['local', 'net'],
    ['local', 'net', 'system_internal'],
    [
      ['local', 'Local'],
      ['net', 'Net'],
    ],
    ['general'],
    [
      ['general', 'General'],
      ['vault', 'Vault'],
    ],
    'Net',
  ]);
});

test('a stored message is listed, counted in both call styles, loaded and marked as read', async () => {
  const result = await run(`
    const first = await post({ subject: 'One', meta: { System: { explicit_encoding: 'cp437' } } });
    await post({ subject: 'Two', toUserName: 'Ada', replyToMsgId: first.messageId });
    const counts = async () => [
      await cb((done) => area.getNewMessageCountInAreaForUser(user.userId, 'general', done)),
      await cb((done) => area.getNewMessageCountInAreaForUser(user, 'general', { addrToOnly: true }, done)),
    ];
    const before = await counts();
    const rows = await cb((done) => area.getMessageListForArea(client, 'general', done));
    const loaded = new Message();
    await cb((done) => loaded.load({ uuid: rows[0].messageUuid }, done));
    await cb((done) => area.updateMessageAreaLastReadId(user.userId, 'general', first.messageId, done));
    return {
      before,
      after: await counts(),
      rows,
      loaded: [loaded.message, loaded.meta.System.explicit_encoding, loaded.modTimestamp.isValid()],
      pointer: await cb((done) => area.getMessageAreaLastReadId(user.userId, 'general', done)),
      fresh: (await cb((done) => area.getNewMessagesInAreaForUser(user.userId, 'general', done))).map((row) => row.subject),
    };`);
  expect(result).toMatchObject({
    before: [2, 1],
    after: [1, 1],
    rows: [
      {
        messageId: 1,
        areaTag: 'general',
        toUserName: 'All',
        fromUserName: 'Bot',
        subject: 'One',
        replyToMsgId: 0,
      },
      { messageId: 2, subject: 'Two', replyToMsgId: 1 },
    ],
    loaded: ['B', 'cp437', true],
    pointer: 1,
    fresh: ['Two'],
  });
});

test('an area is listed without a client, but mail is not', async () => {
  const counts = await run(`
    await post({ areaTag: 'vault' });
    await post({ areaTag: 'private_mail', toUserName: 'Ada' });
    await post({ areaTag: 'private_mail', toUserName: 'Jo', meta: { System: { remote_to_user: '1:2/3' } } });
    const count = async (who, tag) => (await cb((done) => area.getMessageListForArea(who, tag, done))).length;
    return [await count(null, 'vault'), await count(client, 'vault'), await count(null, 'private_mail')];`);
  expect(counts).toEqual([1, 0, 0]);
});

test('the pointer goes back only when that is asked for', async () => {
  const pointers = await run(`
    await post(); await post();
    const move = async (...args) => {
      await cb((done) => area.updateMessageAreaLastReadId(user.userId, 'general', ...args, done));
      return cb((done) => area.getMessageAreaLastReadId(user.userId, 'general', done));
    };
    return [await move(2), await move(1), await move(1, true)];`);
  expect(pointers).toEqual([2, 2, 1]);
});

test("a caller's own mail loads and is deleted, and mail for another system does not load", async () => {
  const result = await run(`
    const mine = await post({ areaTag: 'private_mail', toUserName: 'Ada' });
    const other = await post({ areaTag: 'private_mail', toUserName: 'Jo', meta: { System: { remote_to_user: '1:2/3' } } });
    const load = async ({ messageUuid: uuid }) => {
      const message = new Message();
      await cb((done) => message.load({ uuid }, done));
      return message;
    };
    const opened = await load(mine);
    const mayDelete = opened.userHasDeleteRights(user);
    await cb((done) => opened.deleteMessage(user, done));
    return [opened.isPrivate(), mayDelete, ...(await Promise.all([mine, other].map((each) => load(each).catch((error) => error.message))))];`);
  expect(result).toEqual([true, true, 'There is no such message', 'There is no such message']);
});

test('a post to an unknown area fails through its callback', async () => {
  expect((await run("await post({ areaTag: 'genral' });")).threw).toMatch(/genral.*general/);
});

test('the area switcher moves the caller for a while, and only where they may read', async () => {
  const places = await run(`
    const Switcher = core('mod_mixins').MessageAreaConfTempSwitcher(class { client = client; });
    const switcher = new Switcher();
    Object.assign(user.properties, { message_conf_tag: 'local', message_area_tag: 'general' });
    const place = () => user.properties.message_conf_tag + '/' + user.properties.message_area_tag;
    return [['Switch', 'vault'], ['Switch', 'echo'], ['Restore']].map(([step, tag]) => {
      switcher['tempMessageConfAndArea' + step](tag);
      return place();
    });`);
  expect(places).toEqual(['local/general', 'net/echo', 'local/general']);
});
