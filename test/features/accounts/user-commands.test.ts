import { describe, expect, test } from 'vitest';
import { USER_REQUESTS } from '../../../core/features/accounts/commands/requests.ts';
import { reach } from '../../../core/tools/cli/board-link.ts';
import { createProgram } from '../../../core/tools/cli/program.ts';
import { runOnTerminal, until } from '../../engine/servers/line.ts';
import { logInAs, PASSWORD, stillMenu } from '../../support/board.ts';
import { LIGHTBAR, lightbar } from '../../support/cli.ts';
import { withControlSocket } from '../../support/control.ts';
import { messagesOf } from '../../support/features.ts';
import { needPrograms } from '../../support/programs.ts';
import { SECOND_FACTOR, SECRET } from './device.ts';
import { accountBoard } from './rig.ts';

async function boardWithBo(properties = {}) {
  const home = stillMenu('home', { desc: 'At home', actionKeys: [{ keys: ['s'], action: '@menu:staff' }] });
  const staff = stillMenu('staff', { config: { acs: 'GM[staff]' } });
  const running = await accountBoard({
    menus: { home, staff },
    art: { staff: 'Staff room' },
    properties: {},
  });
  const { board, folder, control } = await withControlSocket(running);
  return {
    ...running,
    bo: await running.addUser('Bo', properties),
    command: (line, options) => lightbar([...line.split(' '), '--board', folder], options),
    ask: (type, fields) => reach({ board: folder }).ask(USER_REQUESTS[type], { who: 'bo', ...fields }),
    async stop() {
      control.close();
      await board.stop();
    },
    async logInBo(password = PASSWORD, outcome = 'Inside, Bo') {
      const caller = running.call();
      await caller.press(logInAs('Bo', password));
      await caller.sees(outcome);
      return caller;
    },
  };
}

describe('on a running board', () => {
  test('who lists every node, logged in or not', async () => {
    const { command, logInBo, call, clock } = await boardWithBo();
    await logInBo();
    await call().sees('Name');
    await clock.advance(125_000);
    expect((await command('who')).out.split('\n')).toEqual([
      'Node  User             By      From       On for  Idle   Doing',
      '1     Bo               Telnet  127.0.0.1  2 min   125 s  At home',
      '2     (not logged in)  Telnet  127.0.0.1  2 min   125 s',
      '',
    ]);
    expect(JSON.parse((await command('who --json')).out)).toMatchObject([
      { node: 1, name: 'Bo', userId: 2 },
      { name: null },
    ]);
  });

  test('a change of groups reaches a caller who is online', async () => {
    const { command, ask, logInBo, board } = await boardWithBo();
    const caller = await logInBo();
    expect((await command('user group Bo --add staff night --remove users')).out).toBe(
      'Bo is in staff, night.\n',
    );
    await caller.press('s');
    await caller.sees('Staff room');
    await ask('changeGroups', { add: [], remove: ['staff'] });
    expect(board.nodes.ofUser(2).user.groups).toEqual(['night']);
  });

  test('lock hangs up, does not run out, and is lifted by unlock', async () => {
    const { command, logInBo, clock } = await boardWithBo();
    const caller = await logInBo();
    expect((await command('user lock Bo')).out).toBe('Bo is locked.\n');
    await caller.isHungUp();
    expect(caller.screen.text()).toContain('locked this account');
    await clock.advance(7 * 3_600_000);
    await logInBo(PASSWORD, 'is locked');
    expect((await command('user unlock 2')).out).toBe('Bo is active.\n');
    await logInBo();
  });

  test('unlock does not activate, but activate does', async () => {
    const { ask, bo } = await boardWithBo();
    await bo.persistProperty('account_status', 1);
    const statuses = [];
    for (const type of ['lockUser', 'lockUser', 'unlockUser', 'activateUser'])
      statuses.push((await ask(type)).status);
    expect(statuses).toEqual(['locked', 'locked', 'inactive', 'active']);
  });

  test('remove hangs up, and takes the account and its mailbox', async () => {
    const { command, logInBo, board, clock, errors } = await boardWithBo();
    await messagesOf(board).post({
      areaTag: 'private_mail',
      from: 'Ada',
      to: 'Bo',
      toUserId: 2,
      subject: 'Hi',
      body: 'Hello',
    });
    const caller = await logInBo();
    await clock.advance(120_000);
    expect(await command('user remove Bo')).toMatchObject({ code: 1, err: expect.stringContaining('--yes') });
    expect((await command('user remove Bo --yes')).out).toBe('Removed Bo, user 2.\n');
    await caller.isHungUp();
    expect(await board.users.byName('Bo')).toBeUndefined();
    expect(await board.storage.board.all('SELECT id FROM message_bodies')).toEqual([]);
    expect(errors()).toEqual([]);
  });

  test('remove asks on a terminal', async (context) => {
    needPrograms(context, 'script');
    const { folder, board } = await boardWithBo();
    for (const [answer, status, accounts] of [
      ['', 1, 2],
      ['y', 0, 1],
    ]) {
      const terminal = runOnTerminal(
        `'${process.execPath}' '${LIGHTBAR}' user remove Bo --board '${folder}'`,
      );
      await until(() => terminal.stdout.text.includes('Remove Bo, user 2'));
      terminal.stdin.write(`${answer}\r`);
      expect([await terminal.status, await board.users.count()]).toEqual([status, accounts]);
    }
  });

  test('passwd and remove-2fa let a user back in, and log no password', async () => {
    const { command, logInBo, logged } = await boardWithBo(SECOND_FACTOR);
    expect((await command('user passwd Bo --password-stdin', { input: 'kettle-drum7\n' })).code).toBe(0);
    expect(JSON.parse((await command('user remove-2fa Bo --json')).out).hasSecondFactor).toBe(false);
    await logInBo('kettle-drum7');
    expect(JSON.stringify(logged)).not.toContain('kettle');
  });

  test.each([
    ['removeUser', { who: 'Ada' }, 'is the sysop, and cannot be removed'],
    ['showUser', { who: "' OR 1 --" }, 'There is no user'],
    ['setPassword', { password: 'abc' }, 'The password is unchanged'],
    ['changeGroups', { who: 'Ada', add: [], remove: ['sysops'] }, 'cannot leave'],
    ['changeGroups', { add: ['a]b'], remove: [] }, 'cannot be a group'],
    ['changeGroups', { add: [], remove: ['sysop'] }, 'is not in the group "sysop"'],
  ])('%s refuses %j', async (type, fields, message) => {
    const { ask } = await boardWithBo();
    const before = await ask('listUsers', { afterId: 0 });
    await expect(ask(type, fields)).rejects.toThrow(message);
    expect(await ask('listUsers', { afterId: 0 })).toEqual(before);
  });
});

test('on a stopped board, the commands work, and show prints no secret and no escape code', async () => {
  const properties = {
    ...SECOND_FACTOR,
    mod_token: 'hunter2',
    real_name: 'Bo\x1b[2J',
    ssh_public_key: 'ssh-ed25519 AAAA',
  };
  const { command, stop } = await boardWithBo(properties);
  await stop();
  expect((await command('who')).out).toBe('The board is not running.\n');
  const [text, json] = [(await command('user show Bo')).out, (await command('user lock Bo --json')).out];
  expect(text).toMatch(/Second factor +on, 2 backup codes left\nSSH key +SHA256:/);
  expect(text + json).not.toMatch(new RegExp(`${SECRET}|lusab|hunter2|argon2|\x1b`));
  expect((await command('user remove-key Bo')).out).toBe('Bo now has no SSH key.\n');
  expect((await command('user list')).out.split('\n')).toEqual([
    'Id  Name  Status  Calls  Last login  Groups',
    '1   Ada   active  0      never       users, sysops',
    '2   Bo    locked  0      never       users',
    '',
  ]);
});

test('each command has an example in its help', () => {
  const named = (name) => createProgram().commands.find((command) => command.name() === name);
  for (const command of [named('who'), ...named('user').commands]) {
    let help = '';
    command
      .configureOutput({
        writeOut: (text) => {
          help += text;
        },
      })
      .outputHelp();
    expect(help).toMatch(new RegExp(`Example:\n  lightbar (user )?${command.name()}`));
  }
});
