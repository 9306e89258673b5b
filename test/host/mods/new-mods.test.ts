import { expect, test } from 'vitest';
import * as api from '../../../core/host/api/index.ts';
import * as testing from '../../../core/tools/testing/index.ts';
import { callBoard, LOGIN_ART, logInAs, loginMenu, startBoard, stillMenu } from '../../support/board.ts';
import { eventually } from '../../support/caller.ts';
import { classicMod, judged, testBoard, visitMod } from '../../support/mods.ts';
import { writeFiles } from '../../support/scratch.ts';

const greeter = (text) => `import { MenuModule } from 'lightbar-bbs';
import { word } from './word.js';
const text = await Promise.resolve(${JSON.stringify(text)});
export default class extends MenuModule { async mciReady() { this.client.term.write(text + word); } }`;
const GREETER_MENU = { trial: { module: '@userModule:greeter', form: {} } };

test.each(['ts', 'mjs', 'js'])(
  'a mod can be an ES module in a .%s file, with no build step',
  async (extension) => {
    const word =
      extension === 'ts'
        ? { 'mods/greeter/word.ts': "export const word: string = '!';" }
        : { 'mods/greeter/word.js': "export const word = '!';" };
    const board = await testBoard({
      menus: GREETER_MENU,
      files: { [`mods/greeter/greeter.${extension}`]: greeter('hello'), ...word },
    });
    expect((await board.call({ menu: 'trial' })).text).toBe('hello!');
  },
);

test('files of a mod that import each other load, though the board starts them side by side', async () => {
  const files = {
    'mods/greeter/greeter.js': `import './lib/first.js'; import './other.js'; ${greeter('hello')}`,
    'mods/greeter/lib/first.js': 'export {};',
    'mods/greeter/other.js': "import './greeter.js';",
    'mods/greeter/word.js': "export const word = '!';",
  };
  expect((await (await testBoard({ menus: GREETER_MENU, files })).call({ menu: 'trial' })).text).toBe(
    'hello!',
  );
});

test('a mod that is saved again while it loads is initialized once', async () => {
  const source = `await new Promise((resolve) => setImmediate(resolve));
    export function moduleInitialize({ log }) { log.info({ heard: 'start' }); }`;
  const { board, folder, logged } = await startBoard({ menus: { home: {} } });
  writeFiles(folder, { 'mods/slow.mjs': source });
  await board.mods.reload([`${folder}/mods/slow.mjs`]);
  await board.mods.reload([`${folder}/mods/slow.mjs`]);
  await board.mods.ready();
  expect(logged.flatMap(({ heard }) => heard ?? [])).toEqual(['start']);
});

test('a mod imports its own packages, also those that are only ES modules', async () => {
  const files = {
    'mods/greeter/greeter.ts': `import { MenuModule } from 'lightbar-bbs'; import shout from 'shout'; import moment from 'moment';
      export default class extends MenuModule { enter() { this.client.term.write(shout(moment.duration(2, 'h').humanize())); } }`,
    'mods/greeter/node_modules/shout/package.json':
      '{ "type": "module", "exports": { "import": "./main.js" } }',
    'mods/greeter/node_modules/shout/main.js': 'export default (text) => text.toUpperCase();',
  };
  expect((await (await testBoard({ menus: GREETER_MENU, files })).call({ menu: 'trial' })).text).toBe(
    '2 HOURS',
  );
});

test('a mod brings its menu, its event and its MCI code, and the board has the last word', async () => {
  const files = {
    'mods/tide/tide.ts': `let level = 0;
      export const mciCodes = { TD: (client) => level + ' for ' + client.user.username, XX: () => { throw new Error('bang'); } };
      export async function rise(args, { params, board }) { level += params.by + board.onlineCallers().length; }`,
    'mods/tide/mod.hjson': JSON.stringify({
      menus: { tide: { art: 'tide', form: {} }, home: { art: 'wrong' } },
      events: {
        rise: { schedule: 'every day', action: '@method:mods/tide/tide.ts:rise', params: { by: 1 } },
      },
    }),
  };
  const config = { eventScheduler: { events: { rise: { params: { by: 10 } } } } };
  const board = await testBoard({
    config,
    menus: { home: stillMenu('home') },
    art: { home: 'home', tide: '%XX %TD' },
    files,
  });
  expect((await board.call({ user: 'Ada', menu: 'home' })).text).toBe('home');
  await board.runEvent('rise');
  expect((await board.call({ user: 'Bo', menu: 'tide' })).text).toBe('    11 for Bo');
  expect(board.errors).toEqual(['The mod "tide" failed to give %XX']);
});

test('a broken mod, or manifest, costs only itself', async () => {
  const files = {
    'mods/a/mod.hjson': '{ menus: 7 }',
    'mods/b/b.ts': 'export const = 1',
    'mods/c.js': 'exports.moduleInitialize = () => { throw new Error("bang"); };',
  };
  const board = await testBoard({ menus: { home: stillMenu('home') }, art: { home: 'home' }, files });
  expect((await board.call()).text).toBe('home');
  expect(board.errors.toSorted()).toEqual([
    expect.stringMatching(/"b" did not start: .*b\.ts:1: /),
    'The mod "c" did not start: bang',
  ]);
});

test('mods hear of calls and of each other, and a listener that throws disturbs no one', async () => {
  const listener = `exports.moduleInitialize = ({ events }, cb) => {
    const { log } = require('../core/logger.js');
    events.on(events.getSystemEvents().UserLogin, () => { throw new Error('bang'); });
    events.addMultipleEventListener([...Object.values(events.getSystemEvents()), 'hello'], (payload, name) => {
      if (!name.includes('user_stat')) log.info({ heard: [name.split('.').pop(), payload.client?.node ?? payload.user?.username].join() });
    });
    cb(null);
  };`;
  const older = `exports.registerEvents = () => {
    const events = require('../../core/events.js');
    events.on('codes.l33t.enigma.system.user_logoff', ({ user }) => events.emit('hello', { user }));
  };`;
  const files = { 'mods/listener.js': listener, 'mods/older/hooks.js': older };
  const { caller, addUser, logged, errors } = await callBoard({
    menus: { login: loginMenu('home'), home: stillMenu('home') },
    art: { login: LOGIN_ART, home: 'home' },
    files,
  });
  await addUser('Ada');
  await caller.press(logInAs('Ada'));
  await caller.seesRows('home');
  caller.hangUp();
  const expected = [
    'connected,1',
    'term_detected,1',
    'user_login,Ada',
    'user_logoff,Ada',
    'hello,Ada',
    'disconnected,1',
  ];
  await eventually(() => expect(logged.flatMap(({ heard }) => heard ?? [])).toEqual(expected));
  expect(errors()).toEqual(["A mod's event listener failed"]);
});

test('a saved mod starts afresh for the next caller, and its old listeners and timers end', async () => {
  const version = (n) => ({
    'mods/trial/trial.js': classicMod(
      "enter() { this.client.term.write(require('./text.js')); }",
      `exports.moduleInitialize = ({ events, log, signal }) => {
        events.on('codes.l33t.enigma.system.connected', () => log.info({ heard: ${n} }));
        signal.addEventListener('abort', () => log.info({ heard: 'end of ${n}' }));
      };`,
    ),
    'mods/trial/text.js': `module.exports = 'version ${n}';`,
  });
  const { call, board, folder, logged } = await startBoard({
    menus: { trial: { module: '@userModule:trial' } },
    files: version(1),
  });
  await call().seesRows('version 1');
  writeFiles(folder, version(2));
  await board.mods.reload([`${folder}/mods/trial/state.json`]);
  await call().seesRows('version 1');
  await board.mods.reload([`${folder}/mods/trial/text.js`]);
  await call().seesRows('version 2');
  expect(logged.flatMap(({ heard }) => heard ?? [])).toEqual([1, 1, 'end of 1', 2]);
});

test('an interruption waits for the next menu, comes at once in realtime, and never on "never"', async () => {
  const sender = `enter() { core('user_interrupt_queue').queue({ text: '|12Hello |UN' }, { omit: this.client }); this.prevMenu(); }`;
  const typing = (interrupt) => ({
    art: 'typing',
    form: { 0: { actionKeys: [{ keys: ['!'], action: '@menu:quiet' }] } },
    config: { interrupt },
  });
  const menus = {
    queued: typing('queued'),
    realtime: typing('realtime'),
    quiet: stillMenu('quiet', { config: { interrupt: 'never' } }),
  };
  const { board } = await visitMod('', {
    menus: { ...menus, send: { module: '@userModule:send' } },
    art: { typing: '>%ET1', quiet: 'quiet' },
    files: { 'mods/send/send.js': classicMod(sender) },
  });
  const [bo, cy] = [
    await board.call({ user: 'Bo', menu: 'queued' }),
    await board.call({ user: 'Cy', menu: 'realtime' }),
  ];
  await cy.press('half');
  await board.call({ user: 'Di', menu: 'send' });
  await cy.sees(/^Hello Cy\n+Press any key\.$/);
  await cy.press('x way');
  expect((await judged(cy)).rows()).toEqual(['>half way']);
  await bo.press('!');
  expect(bo.text).toBe('quiet');
  await bo.press('b');
  expect([bo.rows[0], bo.cell(1, 1).fg]).toEqual(['Hello Bo', 9]);
  await bo.press('x');
  expect(bo.text).toBe('>');
});

test('a timer of the menu ends with it', async () => {
  const body = `async mciReady() {
    const tick = () => { this.client.log.error('tick'); this.setTimer(1000, tick); };
    this.setTimer(1000, tick);
    await this.readKey();
    await this.prevMenu();
  }`;
  const { caller, board } = await visitMod(body);
  await board.advance(2500);
  await caller.press('x');
  await board.advance(5000);
  expect([caller.menu, board.errors]).toEqual(['lobby', ['tick', 'tick']]);
});

test.each([
  ['never calls back', 'mciReady(data, cb) {}'],
  [
    'never resolves',
    'async mciReady(data) { await this.standardMCIReadyHandler(data); await new Promise(() => {}); }',
  ],
])('a caller gets out of a mod that %s: by Escape, or after half a minute', async (_, body) => {
  const { caller, board } = await visitMod(body, { entry: { art: 'page' }, art: { page: '%ET1' } });
  await board.advance(28_000);
  expect(caller.menu).toBe('trial');
  await board.advance(8000);
  expect([caller.menu, board.errors]).toEqual(['lobby', [expect.stringContaining('takes no keys')]]);
  const impatient = await board.call({ menu: 'trial' });
  await impatient.press('{esc}');
  await board.advance(4000);
  expect(impatient.text).toContain('not available');
});

test('a method that never calls back does not trap the caller', async () => {
  const body = `constructor(o) { super(o); this.menuMethods = { hang: (form, extra, cb) => {} }; }
    mciReady(data, cb) { this.standardMCIReadyHandler(data, cb); }`;
  const { caller, board } = await visitMod(body, {
    entry: stillMenu('none', { actionKeys: [{ keys: ['h'], action: '@method:hang' }] }),
  });
  await caller.press('hb');
  await board.advance(500);
  expect(caller.menu).toBe('lobby');
});

test('what the package exports changes only on purpose', () => {
  const members = (prototype) =>
    Object.getOwnPropertyNames(prototype)
      .filter((name) => name !== 'constructor')
      .sort()
      .join(' ');
  expect({
    'lightbar-bbs': Object.keys(api).sort().join(' '),
    'lightbar-bbs/testing': Object.keys(testing).join(' '),
    MenuModule: members(api.MenuModule.prototype),
    SystemEvents: Object.keys(api.SystemEvents).join(' '),
  }).toMatchInlineSnapshot(`
    {
      "MenuModule": "addViewController beforeArt detachViewControllers displayArtAndPrepViewController displayAsset displayQueuedInterruptions enter finishedLoading getDateFormat getDateTimeFormat getMenuResult getSaveState getTimeFormat getView gotoMenu haveNext initSequence leave mciReady nextMenu pausePrompt prepViewController prepViewControllerWithArt prevMenu promptForInput readKey refreshPredefinedMciViewsByCode reload removeViewController restoreSavedState setTimer setViewText standardMCIReadyHandler updateCustomViewTextsWithFilter validateConfigFields validateMCIByViewIds",
      "SystemEvents": "ClientConnected ClientDisconnected TermDetected ConfigChanged MenusChanged ThemeChanged NewUser UserLogin UserLogoff UserStatSet UserStatIncrement UserAchievementEarned UserPostMessage UserSendMail UserSendNodeMsg UserPagedSysop UserUpload UserDownload UserRunDoor",
      "lightbar-bbs": "AccessError AccountError EditTextView FIRST_INFO_VIEW FileError ListScreen ListView MenuFlags MenuModule MessageError MultiLineView ScreenModule SystemEvents SystemStat TextView UserProperty VerticalMenuView html labelFocusedItem requireList requireMultiLine showOnlyForm showPagedList verbatim",
      "lightbar-bbs/testing": "startTestBoard",
    }
  `);
});
