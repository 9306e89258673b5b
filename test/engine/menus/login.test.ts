import { expect, test } from 'vitest';
import { LOGIN_ART, logInAs, loginMenu, startBoard, stillMenu } from '../../support/board.ts';
import { eventually } from '../../support/caller.ts';

async function loginBoard({ users = {}, loginConfig = {} } = {}) {
  const running = await startBoard({
    config: { users },
    menus: {
      door: stillMenu('door', { actionKeys: [{ keys: ['l'], action: '@menu:login' }] }),
      login: loginMenu('home', loginConfig),
      home: stillMenu('home'),
      refused: stillMenu('refused'),
      idleLogoff: stillMenu('idle'),
    },
    art: { door: 'door', login: LOGIN_ART, home: 'Hello %UN\ncall %UC', refused: 'refused', idle: 'idle' },
  });
  return { ...running, user: await running.addUser('Ada') };
}

test('a login ignores the case of the name, and counts the call', async () => {
  const caller = (await loginBoard()).call();
  await caller.press(`l${logInAs('aDA')}`);
  await caller.seesRows('Hello Ada', 'call 1');
});

test('a wrong password goes back, and the third hangs up, with nothing typed in the log', async () => {
  const { call, logged } = await loginBoard();
  const caller = call();
  await caller.press(`l${logInAs('Ada', 'guess-one')}l${logInAs('guess-two', 'x')}`);
  await eventually(() => expect(logged.filter(({ message }) => message === 'Login refused')).toHaveLength(2));
  await caller.seesRows('door');
  await caller.press(`l${logInAs('Ada', 'guess-three')}l${logInAs('Ada')}`);
  await caller.isHungUp();
  expect(caller.screen.text()).toBe('Too many failed logins.');
  expect(JSON.stringify(logged)).not.toMatch(/guess|sesame/);
});

test('failed logins lock the account until its time is up', async () => {
  const users = { failedLogin: { lockAccount: 2, autoUnlockMinutes: 1 } };
  const { call, clock } = await loginBoard({ users, loginConfig: { locked: 'refused' } });
  const caller = call();
  await caller.press(`l${logInAs('Ada', 'wrong')}l${logInAs('Ada', 'wrong')}l${logInAs('Ada')}`);
  await caller.seesRows('refused');
  await clock.advance(61_000);
  const later = call();
  await later.press(`l${logInAs('Ada')}`);
  await later.sees('Hello Ada');
});

test('a user is on one node at a time', async () => {
  const { call, board } = await loginBoard({ loginConfig: { tooNodeMenu: 'refused' } });
  const [first, second] = [call(), call()];
  await first.press(`l${logInAs('Ada')}`);
  await first.sees('Hello');
  await second.press(`l${logInAs('Ada')}`);
  await second.seesRows('refused');
  first.hangUp();
  await eventually(() => expect(board.nodes.size).toBe(1));
  await second.press(`b${logInAs('Ada')}`);
  await second.seesRows('Hello Ada', 'call 2');
});

test('an idle caller is sent to idleLogoff and cut off, sooner before login', async () => {
  const { call, clock } = await loginBoard({
    users: { preAuthIdleLogoutSeconds: 60, idleLogoutSeconds: 300 },
  });
  const [stranger, member] = [call(), call()];
  await member.press(`l${logInAs('Ada')}`);
  await Promise.all([member.sees('Hello'), stranger.sees('door')]);
  await clock.advance(50_000);
  await stranger.press('l');
  await stranger.sees('Name');
  await clock.advance(59_000);
  expect(stranger.screen.text()).toContain('Name');
  await clock.advance(1000);
  await stranger.seesRows('idle');
  await clock.advance(10_000);
  await stranger.isHungUp();
  expect(member.screen.text()).toContain('Hello');
  await clock.advance(180_000);
  await member.seesRows('idle');
});
