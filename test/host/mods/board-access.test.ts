import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { AccessError, FileError, MessageError, SystemStat } from '../../../core/host/api/index.ts';
import { CHECKOUT, copyShippedBoard, stillMenu } from '../../support/board.ts';
import { testBoard } from '../../support/mods.ts';

const STAFF = 'GM[sysops]';
const config = {
  general: { boardName: 'Attic' },
  messageConferences: {
    local: {
      name: 'Local',
      areas: {
        general: { name: 'General', sort: 1 },
        news: { name: 'News', sort: 2, acs: { write: STAFF } },
        staff: { name: 'Staff', sort: 3, acs: { read: STAFF, write: STAFF } },
      },
    },
  },
  fileBase: {
    storageTags: { open: 'open', shelf: 'shelf', vault: 'vault' },
    areas: {
      open: { name: 'Open', storageTags: ['open'] },
      shelf: { name: 'Shelf', storageTags: ['shelf'], acs: { download: STAFF } },
      vault: { name: 'Vault', storageTags: ['vault'], acs: { read: STAFF } },
    },
  },
  eventScheduler: {
    events: { digest: { schedule: 'every 24 hours', action: '@method:digest.js:run', args: ['hunter2'] } },
  },
};
const NOTE = { subject: 'Hi', body: 'Words.' };
const subjects = async (listing) => (await (await listing).slice(0, 100)).map(({ subject }) => subject);

/** Ada is the sysop. `ada` and `bo` are the board as each of them has it on a call, and `own` is the board's own. */
async function open(digest = 'exports.run = async () => {};') {
  const kit = await testBoard({
    config,
    menus: { home: stillMenu('home') },
    art: { home: 'home' },
    files: { 'digest.js': digest },
  });
  for (const name of ['Ada', 'Bo', 'Cy'])
    await kit.addUser(name, {
      real_name: `${name} Quill`,
      email_address: `${name}@example.org`,
      auth_factor2_otp_backup: 'codes',
      private_key_activitypub_sign_rsa_pem: 'codes',
    });
  for (const user of ['Ada', 'Bo']) await kit.call({ user, menu: 'home' });
  const [ada, bo] = [1, 2].map((id) => kit.access.callers.ofUser(id).board);
  return { kit, own: kit.access, ada, bo };
}

describe('users', () => {
  test('are found by id, name and part of a name', async () => {
    const { users } = (await open()).bo;
    const names = async (...args) => (await users.search(...args)).map(({ username }) => username);
    expect((await users.byName('cY')).getProperty('real_name')).toBe('Cy Quill');
    expect([(await users.byId(1)).groups, await users.byId(9), await users.count()]).toEqual([
      ['users', 'sysops'],
      undefined,
      3,
    ]);
    expect([await names('o qu'), await names('%'), await names('', { offset: 1, limit: 1 })]).toEqual([
      ['Bo'],
      [],
      ['Bo'],
    ]);
    await expect(users.byId('2')).rejects.toThrow('board.users.byId: expected number, received string');
    await expect(users.search('', { limit: 1001 })).rejects.toThrow(/limit.*1000/);
  });

  test('keep private details from other callers, and secrets from everyone', async () => {
    const { own, ada, bo } = await open();
    const profiles = await Promise.all([
      own.users.byId(2),
      ada.users.byId(2),
      bo.users.byId(2),
      bo.users.byId(1),
    ]);
    expect(profiles.map(({ properties }) => properties.email_address)).toEqual([
      ...Array(3).fill('Bo@example.org'),
      undefined,
    ]);
    expect(JSON.stringify([profiles, await own.users.search()])).not.toContain('codes');
  });

  test("are changed by themselves and by sysops, and a caller's own object follows", async () => {
    const { own, ada, bo } = await open();
    await bo.users.setProperties(2, { score: 1, real_name: undefined });
    await ada.users.setProperties(2, { score: 2 });
    expect(own.callers.ofUser(2).user.getProperty('score')).toBe('2');
    await expect(bo.users.setProperties(3, { score: 3 })).rejects.toThrow(AccessError);
    await expect(bo.users.setProperties(2, { score: 4, account_status: 2 })).rejects.toThrow(AccessError);
    await expect(own.users.setProperties(2, { auth_factor2_otp_secret: 'x' })).rejects.toThrow(AccessError);
    await expect(own.users.setProperties(9, { score: 1 })).rejects.toThrow('no user with the id 9');
    await expect(own.users.setProperties(2, { score: {} })).rejects.toThrow(/score: expected text/);
    const stored = await own.users.byId(2);
    expect([stored.getPropertyAsNumber('score'), stored.getProperty('real_name')]).toEqual([2, undefined]);
  });
});

describe('messages', () => {
  test('a caller writes as themselves and where they may, and the board as anyone', async () => {
    const { kit, own, bo } = await open();
    await bo.messages.post({ areaTag: 'general', from: 'bo', ...NOTE });
    await own.messages.post({ areaTag: 'general', to: 'Bo', ...NOTE });
    await own.messages.post({ areaTag: 'general', from: await own.users.byId(3), ...NOTE });
    for (const more of [{ areaTag: 'news' }, { from: 'Ada' }, { from: { userId: 1, username: 'Bo' } }])
      await expect(bo.messages.post({ areaTag: 'general', ...NOTE, ...more })).rejects.toMatchObject({
        reason: 'access',
      });
    await expect(bo.messages.sendMail({ from: 'Ada', to: 'Cy', ...NOTE })).rejects.toThrow('own name');
    expect(await kit.messagesIn('general')).toMatchObject([
      { from: 'Bo', fromUserId: 2, to: 'All', body: 'Words.' },
      { from: 'Attic', fromUserId: undefined, to: 'Bo' },
      { from: 'Cy', fromUserId: 3 },
    ]);
    expect((await own.users.byId(2)).getProperty('post_count')).toBe('1');
  });

  test('a caller who has not logged in can neither read nor write', async () => {
    const { kit, own } = await open();
    const id = await kit.addMessage({ areaTag: 'general' });
    await kit.call({ menu: 'home' });
    const { messages, users } = own.callers.get(3).board;
    expect([messages.areas(), await messages.get(id), await messages.delete(id)]).toEqual([
      [],
      undefined,
      false,
    ]);
    await expect(messages.sendMail({ to: 'Ada', ...NOTE })).rejects.toMatchObject({ reason: 'access' });
    await expect(users.setProperties(0, { score: 1 })).rejects.toThrow('no user');
  });

  test("a closed area and another's mail are not there, by any way of reading", async () => {
    const { kit, own, ada, bo } = await open();
    const ids = [
      await kit.addMessage({ areaTag: 'staff', to: 'Bo', subject: 'staff tea' }),
      await kit.addMail({ to: 'Ada', from: 'Cy', subject: 'private tea' }),
      await kit.addMessage({ areaTag: 'general', subject: 'open tea' }),
    ];
    const seenBy = async ({ messages }) => ({
      search: await subjects(messages.search({ text: 'tea' })),
      listOf: await subjects(messages.listOf(ids)),
      get: (await Promise.all(ids.map((id) => messages.get(id)))).flatMap((each) => each?.subject ?? []),
      list: (
        await Promise.all(
          [messages.area('staff')?.tag ?? [], 'private_mail', 'general']
            .flat()
            .map((tag) => subjects(messages.list(tag))),
        )
      ).flat(),
    });
    const all = (...seen) => ({ search: seen, listOf: seen, get: seen, list: seen });
    expect(await seenBy(bo)).toEqual(all('open tea'));
    expect(await seenBy(own)).toEqual(all('staff tea', 'open tea'));
    expect(await seenBy(ada)).toEqual(all('staff tea', 'private tea', 'open tea'));
    expect(await subjects(bo.messages.listPersonal())).toEqual([]);
    expect(bo.messages.areas().map(({ tag }) => tag)).not.toContain('staff');
    await expect(bo.messages.delete(ids[2])).rejects.toMatchObject({ reason: 'access' });
    expect([await own.messages.delete(ids[1]), await own.messages.delete(ids[2])]).toEqual([false, true]);
  });

  test('mail goes to a name, a real name, an id or a user, and is new until it is read', async () => {
    const { kit, own, bo } = await open();
    for (const to of ['bo', 'Bo Quill', 2, await own.users.byId(2)])
      await own.messages.sendMail({ to, ...NOTE });
    const [first] = await kit.mailOf('Bo');
    expect(await bo.messages.get(first.id)).toMatchObject({ to: 'Bo', isNew: true });
    await bo.messages.read(first.id);
    expect((await kit.mailOf('Bo')).map(({ isNew }) => isNew)).toEqual([false, true, true, true]);
    expect(await bo.messages.counts(['private_mail'])).toMatchObject([{ total: 4, newCount: 3 }]);
  });

  test('a list can begin at a time', async () => {
    const { kit, own } = await open();
    await kit.addMessage({ areaTag: 'general', subject: 'old' });
    await kit.advance(1000);
    await kit.addMessage({ areaTag: 'general', subject: 'new' });
    const since = (ms) => subjects(own.messages.list('general', { since: own.now() + ms }));
    expect([await since(-1000), await since(0), await since(1)]).toEqual([['old', 'new'], ['new'], []]);
  });

  test('a slip names its cause, and stores nothing', async () => {
    const { kit, own } = await open();
    const { post, sendMail, list, compose } = own.messages;
    const slips = [
      [() => post({ areaTag: 'genral', ...NOTE }), MessageError, /"genral".*general/],
      [() => list('genral'), MessageError, /"genral".*general/],
      [() => post({ areaTag: 'private_mail', ...NOTE }), MessageError, /sendMail/],
      [() => post({ areaTag: 'general', subject: 'Hi', message: 'x' }), TypeError, /post: body: .*"message"/],
      [() => post({ areaTag: 'general', ...NOTE, subject: 'x'.repeat(256) }), MessageError, /over 255/],
      [() => post(), TypeError, /expected object/],
      [() => sendMail({ to: 'Di', ...NOTE }), MessageError, /no user "Di"/],
      [() => sendMail({ to: 9, ...NOTE }), MessageError, /id 9/],
      [() => sendMail({ to: 'Jo @ 1:2/3', ...NOTE }), MessageError, /No network/],
      [() => sendMail(NOTE), TypeError, /to: expected a user/],
      [() => compose(), TypeError, /client\.board/],
    ];
    for (const [slip, kind, text] of slips) {
      await expect(slip()).rejects.toThrow(kind);
      await expect(slip()).rejects.toThrow(text);
    }
    expect(await kit.messagesIn('general')).toEqual([]);
  });

  test('a retry repeats no post or mail and reaches those who were missed, and the next run posts again', async () => {
    const { kit } = await open(`
      const waiting = ['Bo', 'Cy'];
      let tries = 0;
      exports.run = async (args, { board }) => {
        const text = { subject: 'try ' + ++tries, body: '.' };
        await board.messages.post({ areaTag: 'general', ...text });
        await board.messages.post({ areaTag: 'news', ...text, onceKey: 'welcome' });
        await board.messages.sendMail({ to: 'Ada', ...text });
        if (waiting.length > 0) await board.messages.sendMail({ to: waiting.shift(), ...text });
        if (tries === 1) throw new Error('no ink');
      };`);
    await expect(kit.runEvent('digest')).rejects.toThrow('no ink');
    await kit.runEvent('digest');
    await kit.runEvent('digest');
    const stored = [
      kit.messagesIn('general'),
      kit.messagesIn('news'),
      ...['Ada', 'Bo', 'Cy'].map((name) => kit.mailOf(name)),
    ];
    const tries = (await Promise.all(stored)).map((each) =>
      each.flatMap(({ subject }) => /^try (\d)/.exec(subject)?.[1] ?? []).join(),
    );
    expect(tries).toEqual(['1,3', '1', '1,3', '1', '2']);
  });
});

test("files are listed and reached by the caller's rights, and a test's files lie outside the board", async () => {
  const { kit, own, bo } = await open();
  const add = (areaTag, more) => kit.addFile({ areaTag, name: `${areaTag}.txt`, desc: 'On tea', ...more });
  const [plain, shelved, hidden] = [
    await add('open', { uploader: 'Cy', contents: 'Tea.' }),
    await add('shelf'),
    await add('vault'),
  ];
  const found = async ({ files }) =>
    (await (await files.list({ terms: 'tea' })).slice(0, 9)).map(({ name }) => name);
  expect([await found(bo), await found(own)]).toEqual([
    ['shelf.txt', 'open.txt'],
    ['vault.txt', 'shelf.txt', 'open.txt'],
  ]);
  expect([bo.files.areas('download'), await bo.files.get(hidden.id)]).toEqual([
    [{ tag: 'open', name: 'Open', desc: '' }],
    undefined,
  ]);
  await expect(bo.files.pathOf(shelved.id)).rejects.toThrow(FileError);
  await expect(bo.files.list({ areaTag: 'opn' })).rejects.toThrow(/"opn".*open/);
  await expect(bo.files.list({ sort: 'size' })).rejects.toThrow(/sort.*byte_size/);
  await bo.files.rate(plain.id, 4);
  expect(await kit.filesIn('open')).toMatchObject([{ uploaderName: 'Cy', byteSize: 4, rating: 4 }]);

  const path = await bo.files.pathOf(plain.id);
  expect(readFileSync(path, 'utf8')).toBe('Tea.');
  await kit.stop();
  expect([existsSync(path), existsSync(join(kit.folder, 'file_base'))]).toEqual([false, false]);
});

test('any caller sees when events run, and only a sysop steers them or sees what they do', async () => {
  const { own, ada, bo } = await open("exports.run = async () => { throw new Error('hunter2'); };");
  for (const call of ['runNow', 'pause', 'resume', 'history'])
    await expect(bo.scheduler[call]('digest')).rejects.toThrow(AccessError);
  expect(await ada.scheduler.runNow('digest')).toMatchObject({ result: 'failed' });
  await ada.scheduler.pause('digest');
  expect(bo.scheduler.event('digest')).toMatchObject({ paused: true, last: { result: 'failed' } });
  expect(JSON.stringify(bo.scheduler.list())).not.toMatch(/hunter2|digest\.js/);
  expect(await own.scheduler.history('digest')).toMatchObject([
    { error: expect.stringContaining('hunter2') },
  ]);
  expect(() => own.scheduler.event('digst')).toThrow(/"digst".*digest/);
});

test("a caller adds to a mod's figures, but not to the board's own", async () => {
  const { own, bo } = await open();
  await bo.stats.increment('ads_placed');
  await own.stats.increment('ads_placed', 2);
  await expect(bo.stats.set(SystemStat.LoginCount, 0)).rejects.toThrow(AccessError);
  await expect(own.stats.increment('ads_placed', '2')).rejects.toThrow(TypeError);
  expect([bo.stats.getNumber('ads_placed'), bo.stats.get(SystemStat.TotalUserCount)]).toEqual([3, 3]);
});

test('a closed area is refused as a missing one is, and is never suggested', async () => {
  const { own, bo } = await open();
  const { messages, files } = bo;
  const calls = [
    (tag) => messages.list(tag),
    (tag) => messages.listNew(tag),
    (tag) => messages.counts([tag]),
    (areaTag) => messages.search({ areaTag }),
    (areaTag) => messages.post({ areaTag, ...NOTE }),
    (areaTag) => messages.compose({ areaTag }),
  ];
  for (const call of calls)
    for (const tag of ['staff', 'staf'])
      await expect(call(tag)).rejects.toMatchObject({
        reason: 'area',
        message: `There is no message area "${tag}". Areas are listed under messageConferences.`,
      });
  for (const areaTag of ['vault', 'vaul'])
    await expect(files.list({ areaTag })).rejects.toThrow(`no file area "${areaTag}". Areas are listed`);
  await expect(own.messages.list('staf')).rejects.toThrow('Did you mean "staff"?');
});

test('a slip in an argument is understood or named', async () => {
  const { kit, own, bo } = await open();
  for (const subject of ['a', 'b']) {
    await kit.addMessage({ areaTag: 'general', subject });
    await kit.addFile({ areaTag: 'open', name: subject });
  }
  const lists = [
    bo.messages.list('general'),
    bo.messages.listOf([1, 2]),
    bo.files.list(),
    bo.files.listOf([1, 2]),
  ];
  for (const list of await Promise.all(lists))
    expect([(await list.slice()).length, (await list.slice(1)).length]).toEqual([2, 1]);
  await expect(bo.messages.get('1')).rejects.toThrow('get: expected an id as a number');
  await expect(bo.messages.search({ conferenceTag: 'locl' })).rejects.toThrow('Did you mean "local"?');
  expect((await bo.messages.search({ conferenceTag: 'local' })).length).toBe(2);
  await expect(own.openDatabase({ packageName: 'a.b' }, 'CREATE TABLE a (b)')).rejects.toThrow('an array');

  const { user } = own.callers.ofUser(2);
  for (const by of ['2', 'x', undefined]) await own.incrementUserStat(user, 'score', by);
  expect(user.getPropertyAsNumber('score')).toBe(3);
  own.interruptAll('hello');
  expect(own.callers.ofUser(2).interruptions.at(-1)).toEqual({ text: 'hello' });

  const warn = vi.spyOn(process, 'emitWarning').mockImplementation(() => {});
  onTestFinished(() => warn.mockRestore());
  await kit.call({ usr: 'Cy', menu: 'home' });
  expect(warn).toHaveBeenCalledWith('call: the key "usr" has no effect. Did you mean "user"?');
});

test("the manual's mod does what it says, on the shipped board", async () => {
  const page = readFileSync(join(CHECKOUT, 'docs/modding/board.md'), 'utf8');
  const block = (kind) => new RegExp(`\`\`\`${kind}\n(.*?)\`\`\``, 's').exec(page)[1];
  const kit = await testBoard(
    copyShippedBoard({ 'mods/herald/herald.ts': block('ts'), 'mods/herald/mod.hjson': block('hjson') }),
  );
  await kit.addMessage({ areaTag: 'general', from: 'Ada', subject: 'Tea' });
  await kit.runEvent('heraldDigest');
  expect(await kit.messagesIn('board_talk')).toMatchObject([
    { from: 'Herald', subject: 'New in General: 1', body: 'Ada: Tea' },
  ]);
  expect(kit.errors).toEqual([]);
});
