import { describe, expect, test } from 'vitest';
import { FakeClock } from '../../../core/base/runtime/fake-clock.ts';
import { logInAs, loginMenu, stillMenu } from '../../support/board.ts';
import { eventually } from '../../support/caller.ts';
import { codeNow, SECOND_FACTOR, SECRET } from './device.ts';
import { accountBoard, codeMenu } from './rig.ts';

const PROMPT = /Code:|Token:/;

async function halfWayIn(running) {
  const caller = running.call();
  await caller.press(logInAs('Ada'));
  await caller.sees(PROMPT);
  return caller;
}

async function tryCode(running, code, outcome) {
  const { nodes } = running.board;
  const others = nodes.size;
  const caller = await halfWayIn(running);
  await caller.press(`${code}{enter}`);
  await caller.sees(outcome);
  caller.hangUp();
  await eventually(() => expect(nodes.size).toBe(others));
}

/** As ENiGMA½'s stock menus are laid out. */
const ROUTED = {
  login: loginMenu([{ acs: 'AR2', next: 'loop' }, { next: 'home' }]),
  loop: { next: 'code' },
  code: codeMenu({ next: 'welcome' }),
  welcome: stillMenu('welcome'),
};

describe('the prompt', () => {
  test('a board with no menu for it still asks, and the call counts only after the code', async () => {
    const running = await accountBoard();
    const caller = await halfWayIn(running);
    expect(running.board.nodes.visible()).toEqual([]);
    expect((await running.stored()).login_count).toBeUndefined();
    await caller.press(`{enter}${codeNow(running.clock).replace(/.../, '$& ')}{enter}`);
    await caller.sees('Inside, Ada');
    expect((await running.stored()).login_count).toBe('1');
    await caller.press('b');
    await caller.sees('Name:');
    expect(running.errors()).toEqual([]);
  });

  test('menus that lead to their own prompt get it, again after a wrong code, and then its next', async () => {
    const running = await accountBoard({ menus: ROUTED, art: { welcome: 'Welcome %UN' } });
    const caller = await halfWayIn(running);
    await caller.press('000000{enter}');
    await caller.sees('not right');
    await caller.press(' ');
    await caller.seesRows('Token:');
    await caller.press(`${codeNow(running.clock)}{enter}`);
    await caller.sees('Welcome Ada');
  });

  test('a prompt that is not on the way lends its screen, but not its next', async () => {
    const running = await accountBoard({
      menus: { code: codeMenu({ next: 'vault' }), vault: stillMenu('code') },
    });
    const caller = await halfWayIn(running);
    await caller.seesRows('Token:');
    await caller.press(`${codeNow(running.clock)}{enter}`);
    await caller.sees('Inside, Ada');
  });

  test('a prompt whose art is missing gives way to the plain one', async () => {
    const running = await accountBoard({ menus: { code: { ...codeMenu(), art: 'gone' } } });
    await tryCode(running, codeNow(running.clock), 'Inside, Ada');
  });

  test('a user without a second factor is not asked', async () => {
    const caller = (await accountBoard({ menus: ROUTED, properties: {} })).call();
    await caller.press(logInAs('Ada'));
    await caller.sees('Inside, Ada');
  });

  test('a caller who has given no password gets nowhere with a code', async () => {
    const login = stillMenu('login', { actionKeys: [{ keys: ['c'], action: '@menu:code' }] });
    const running = await accountBoard({ menus: { login, code: codeMenu({ next: 'home' }) } });
    const caller = running.call();
    await caller.press(`c${codeNow(running.clock)}{enter}`);
    await caller.sees('Log in first');
  });

  test('a user who is on another node is not let in twice', async () => {
    const running = await accountBoard();
    const [first, second] = [await halfWayIn(running), await halfWayIn(running)];
    await first.press('lusab-babad{enter}');
    await first.sees('Inside');
    await second.press('gutih-tugad{enter}');
    await second.isHungUp();
    expect(second.screen.text()).toContain('another node');
  });
});

describe('with the first factor alone', () => {
  async function expectKeptOut(running, caller) {
    await caller.isHungUp();
    expect(caller.received).not.toContain('Inside');
    expect((await running.stored()).login_count).toBeUndefined();
    expect(running.board.nodes.size).toBe(0);
  }

  test.each([
    '@menu:home',
    '@systemMethod:nextMenu',
    '@systemMethod:prevMenu',
    '@systemMethod:nextConf',
    '@method:missing',
    '@method:jump:home',
    '@method:jump:fail',
  ])('the action %s on the prompt ends the call', async (action) => {
    const jump = `exports.home = (menu, data, args, cb) => menu.gotoMenu('home', cb);
      exports.fail = () => { throw new Error('broken'); };`;
    const code = codeMenu({ next: 'home', actionKeys: [{ keys: ['tab'], action }] });
    const running = await accountBoard({ menus: { code }, files: { 'mods/jump.js': jump } });
    const caller = running.call();
    await caller.press(`${logInAs('Ada')}{tab}{enter} b`);
    await expectKeptOut(running, caller);
    expect(caller.received).toMatch(/needs its code|cannot go on/);
  });

  test('Escape ends the call', async () => {
    const running = await accountBoard();
    const caller = await halfWayIn(running);
    await caller.press('{esc}');
    await expectKeptOut(running, caller);
  });

  test('idling ends the call, wherever idleLogoff leads', async () => {
    const running = await accountBoard({ menus: { idleLogoff: { next: 'home' } } });
    const caller = await halfWayIn(running);
    await running.clock.advance(181_000);
    await expectKeptOut(running, caller);
  });

  test('wrong codes typed ahead end the call, wherever the refusals lead', async () => {
    const config = { invalid: 'home', toomany: 'home' };
    const running = await accountBoard({
      menus: { login: loginMenu('home', config), code: codeMenu({ config }) },
    });
    const caller = running.call();
    await caller.press(`${logInAs('Ada')}${'111111{enter} '.repeat(3)}${codeNow(running.clock)}{enter}`);
    await expectKeptOut(running, caller);
    expect(caller.screen.text()).toBe('Too many failed logins.');
  });

  test('a menu on the way to the prompt is not shown', async () => {
    const menus = {
      login: loginMenu('news'),
      news: { art: 'home', next: 'code' },
      code: codeMenu({ next: 'home' }),
    };
    const caller = await halfWayIn(await accountBoard({ menus }));
    expect(caller.received).not.toContain('Inside');
  });

  test.each([
    ['an unknown type', { auth_factor2_otp: 'carrierPigeon' }],
    ['no secret', { auth_factor2_otp_secret: '' }],
    ['a damaged secret', { auth_factor2_otp_secret: '!!', auth_factor2_otp_backup: '[' }],
  ])('an account with %s stays shut', async (_, damage) => {
    const running = await accountBoard({ properties: { ...SECOND_FACTOR, ...damage } });
    await tryCode(running, codeNow(running.clock), 'not right');
  });
});

describe('codes', () => {
  // Made by otplib 11.0.1, set up as ENiGMA½ does, for 1,800,000,000 s and for the count 1.
  test.each([
    ['googleAuth', SECRET, '032209'],
    ['rfc6238_TOTP', 'q3Zk+9/aB1cD2eF3gH4iJ5kL6mN7oP8r', '427118'],
    ['rfc4266_HOTP', 'q3Zk+9/aB1cD2eF3gH4iJ5kL6mN7oP8r', '842269'],
  ])("ENiGMA½'s %s works as imported, once for each code", async (type, secret, code) => {
    const properties = { auth_factor2_otp: type, auth_factor2_otp_secret: secret };
    const running = await accountBoard({ properties, clock: new FakeClock(1_800_000_000_000) });
    await tryCode(running, code, 'Inside');
    await tryCode(running, code, 'has been used');
  });

  test('a clock may be one step out, but not two, and an earlier code does not follow a later one', async () => {
    const running = await accountBoard();
    for (const [steps, outcome] of [
      [-2, 'not right'],
      [2, 'not right'],
      [-1, 'Inside'],
      [1, 'Inside'],
      [0, 'has been used'],
    ])
      await tryCode(running, codeNow(running.clock, SECRET, steps), outcome);
  });

  test('of two calls that send one code at once, one is refused for it', async () => {
    const running = await accountBoard();
    const callers = [await halfWayIn(running), await halfWayIn(running)];
    for (const caller of callers) caller.send(`${codeNow(running.clock)}\r`);
    await eventually(() =>
      expect(callers.map(({ screen }) => /Inside|has been used/.exec(screen.text())?.[0]).sort()).toEqual([
        'Inside',
        'has been used',
      ]),
    );
  });

  test('an imported backup code works once, and the rest are hashed from then on', async () => {
    const running = await accountBoard();
    await tryCode(running, 'LUSAB-BABAD', 'Inside');
    const { auth_factor2_otp_backup: stored } = await running.stored();
    expect(stored).not.toMatch(/lusab|gutih/);
    await tryCode(running, 'lusab-babad', 'not right');
    await tryCode(running, 'gutihtugad', 'Inside');
    expect(JSON.stringify(running.logged)).not.toMatch(new RegExp(`lusab|gutih|${SECRET}`, 'i'));
  });

  test('wrong codes lock the account, though each call gave the right password', async () => {
    const running = await accountBoard({
      config: { users: { failedLogin: { lockAccount: 3, autoUnlockMinutes: 1 } } },
    });
    const waiting = await halfWayIn(running);
    for (const outcome of ['not right', 'not right', 'is locked']) await tryCode(running, '111111', outcome);
    await waiting.press(`${codeNow(running.clock)}{enter}`);
    await waiting.sees('is locked');
    await running.clock.advance(61_000);
    await tryCode(running, '111111', 'not right');
    await tryCode(running, codeNow(running.clock), 'Inside');
  });
});

test.each([
  ['AF2&AR2', SECOND_FACTOR, 'lusab-babad{enter}'],
  ['AF1&!AF2&!AR2', {}, ''],
])('after login, %s holds', async (acs, properties, keys) => {
  const menus = { home: stillMenu('home', { config: { acs } }) };
  const caller = (await accountBoard({ menus, properties })).call();
  await caller.press(logInAs('Ada') + keys);
  await caller.sees('Inside, Ada');
});
