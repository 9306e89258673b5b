import { expect, test } from 'vitest';
import { callBoard, LOGIN_ART, logInAs, loginMenu, stillMenu } from '../../support/board.ts';
import { eventually } from '../../support/caller.ts';

const mod = (body) => `const { MenuModule } = require('lightbar-bbs');
exports.getModule = class extends MenuModule { ${body} };`;
const art = { hub: 'hub', inner: 'inner', login: LOGIN_ART };
const hub = stillMenu('hub', { actionKeys: [{ keys: ['a'], action: '@menu:inner' }] });

test.each([
  ['is missing', undefined, /no mod "broken"/],
  ['does not parse', 'exports.getModule = class {', /Unexpected end of input/],
  ['exports no class', 'exports.getModule = 7', /subclass of MenuModule/],
  ['throws when built', mod('constructor(o) { super(o); throw new Error("bang"); }'), /bang/],
  ['throws in a hook', mod('mciReady() { throw new Error("bang"); }'), /bang/],
  ['rejects in a hook', mod('async beforeArt() { throw new Error("bang"); }'), /bang/],
  ['calls back with an error', mod('mciReady(data, cb) { cb(new Error("bang")); }'), /bang/],
])('a module that %s tells the caller, is logged, and goes back', async (_, source, reason) => {
  const inner = stillMenu('inner', { desc: 'The cellar', module: '@userModule:broken' });
  const { caller, logged } = await callBoard({
    menus: { hub, inner },
    art,
    files: source && { 'mods/broken/broken.js': source },
  });
  await caller.press('a');
  await caller.sees('Sorry, "The cellar" is not available');
  await caller.press('x');
  await caller.seesRows('hub');
  expect(logged.filter(({ level }) => level === 'error').slice(-1)).toMatchObject([
    { menu: 'inner', module: '@userModule:broken', err: { message: expect.stringMatching(reason) } },
  ]);
});

test('the apology goes away by itself, past menus that would only lead to it again', async () => {
  const menus = { hub, inner: { next: 'broken' }, broken: { module: 'nothing' } };
  const { caller, clock } = await callBoard({ menus, art });
  await caller.press('a');
  await caller.sees('not available');
  await clock.advance(3000);
  await caller.seesRows('hub');
});

test('a missing step of a sequence is skipped after login, and never before', async () => {
  const menus = {
    login: loginMenu('passing'),
    passing: { next: 'step' },
    step: { module: 'nothing', next: 'hub' },
    hub,
  };
  menus.login.form[0].actionKeys = [{ keys: ['!'], action: '@menu:passing' }];
  const { caller, addUser } = await callBoard({ menus, art });
  await addUser('Ada');
  await caller.press('!');
  await caller.sees('not available');
  await caller.press('x');
  await caller.sees('Name:');
  await caller.press(`${logInAs('Ada')}x`);
  await caller.seesRows('hub');
});

test('menus that loop without waiting end that one call', async () => {
  const { caller, call, errors } = await callBoard({
    menus: { hub, inner: { next: 'other' }, other: { next: 'inner' } },
    art,
  });
  await caller.press('a');
  await caller.isHungUp();
  expect(errors()).toEqual([expect.stringMatching(/loop without waiting/)]);
  await call().seesRows('hub');
});

test('a refused move does not strand a caller whose menu has put its forms away', async () => {
  const source = mod(`
    menuMethods = { finish: () => { this.detachViewControllers(); return this.gotoMenu('closed'); } };
    mciReady(data) { return this.standardMCIReadyHandler(data); }`);
  const actionKeys = [{ keys: ['f'], action: '@method:finish' }];
  const menus = {
    hub,
    inner: stillMenu('inner', { module: '@userModule:done', actionKeys }),
    closed: stillMenu('inner', { config: { acs: 'GM[nobody]' } }),
  };
  const { caller, errors } = await callBoard({ menus, art, files: { 'mods/done.js': source } });
  await caller.press('af');
  await caller.sees('not available');
  await caller.press('x');
  await caller.seesRows('hub');
  expect(errors()).toEqual([expect.stringContaining('No access to the menu "closed"')]);
});

test('a menu that was built for a move that then fails is left', async () => {
  const files = {
    'mods/sticky.js': mod(`
      mciReady(data) { return this.standardMCIReadyHandler(data); }
      getSaveState() { throw new Error('bang'); }`),
    'mods/built.js': mod("leave() { this.client.log.info('left'); }"),
  };
  const actionKeys = [{ keys: ['a'], action: '@menu:built' }];
  const inner = stillMenu('inner', { module: '@userModule:sticky', actionKeys });
  const built = stillMenu('inner', { module: '@userModule:built' });
  const { caller, logged } = await callBoard({ menus: { hub, inner, built }, art, files });
  await caller.press('aa');
  await caller.sees('not available');
  expect(logged.filter(({ message }) => message === 'left')).toHaveLength(1);
});

test('a menu that has been left cannot draw or move the caller, and leaves once', async () => {
  const source = mod(`
    enter() { super.enter(); this.client.user.properties.last = this; }
    mciReady(data, cb) { this.standardMCIReadyHandler(data, cb); }
    leave() { this.client.log.info('left'); super.leave(); }`);
  const menus = { hub, inner: stillMenu('inner', { module: '@userModule:late' }) };
  const { caller, board, logged } = await callBoard({ menus, art, files: { 'mods/late.js': source } });
  await caller.press('a');
  await caller.seesRows('inner');
  await caller.press('b');
  await eventually(() => expect(logged.filter(({ message }) => message === 'left')).toHaveLength(1));
  const { last } = board.nodes.all()[0].user.properties;
  last.client.term.write('ghost');
  await last.displayAsset(Buffer.from('ghost'));
  await last.gotoMenu('inner');
  await caller.press('a');
  await caller.seesRows('inner');
  expect(caller.received).not.toContain('ghost');
  caller.hangUp();
  await eventually(() => expect(logged.filter(({ message }) => message === 'left')).toHaveLength(2));
});
