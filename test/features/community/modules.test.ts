import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { formMenu, LOGIN_ART, logInAs, loginMenu, PASSWORD, startBoard } from '../../support/board.ts';
import { eventually } from '../../support/caller.ts';
import { testBoard } from '../../support/mods.ts';
import { enterShippedBoard, reachMatrix, startShippedBoard } from '../../support/shipped-board.ts';

const application = (name, password = PASSWORD, again = password) =>
  `${name}{enter*4}${password}{enter}${again}{enter}`;

describe('nua', () => {
  test('the first applicant becomes the sysop, and the next does not', async () => {
    const running = await startShippedBoard();
    for (const name of ['Ada', 'Bo']) {
      const caller = await reachMatrix(running);
      await caller.press(
        `a${name}{enter}${name} Real{enter}Leeds{enter}${name}@example.com{enter}${PASSWORD}{enter}${PASSWORD}{enter*2}`,
      );
      await caller.sees(`Welcome, ${name}`);
    }
    const [ada, bo] = [await running.board.users.byName('Ada'), await running.board.users.byName('Bo')];
    expect([ada.groups, bo.groups]).toEqual([['users', 'sysops'], ['users']]);
    expect(bo.properties).toMatchObject({
      real_name: 'Bo Real',
      location: 'Leeds',
      email_address: 'Bo@example.com',
      newscan_min_timestamp: new Date(running.clock.now()).toISOString(),
    });
  });

  test('says what is wrong, and puts the caller back in that field', async () => {
    const running = await startShippedBoard();
    await running.addUser('Ada');
    const caller = await reachMatrix(running);
    await caller.press('aADA{enter}');
    await caller.sees('That name is taken');
    await caller.press(application('Bo', PASSWORD, 'something else'));
    await caller.sees('Passwords do not match');
    await caller.press(`${PASSWORD}{enter}${PASSWORD}{enter*2}`);
    await caller.sees('Welcome, Bo');
  });

  test('of two callers who want one name, the second is told', async () => {
    const running = await startShippedBoard();
    const [first, second] = [await reachMatrix(running), await reachMatrix(running)];
    await second.press(`a${application('Ada')}`);
    await second.sees(/Once more +\*{11}/);
    await first.press(`a${application('Ada')}{enter}`);
    await first.sees('Welcome, Ada');
    await second.press('{enter}');
    await second.sees('That name is taken');
  });

  test('a caller from another machine cannot be the first account', async () => {
    const running = await startShippedBoard();
    const caller = await reachMatrix(running);
    Object.defineProperty(running.board.nodes.all()[0].connection, 'isLocal', { value: false });
    await caller.press('a');
    await caller.sees('The sysop has to apply first');
    await caller.press(application('Mallory'));
    await caller.sees(/Once more +\*{11}/);
    await eventually(() => expect(caller.screen.text()).not.toContain('sysop'));
    await caller.press('{enter}');
    await caller.sees('The sysop has to apply first');
    expect(await running.board.users.count()).toBe(0);
  });

  test.each([
    ['realName', 32],
    ['sex', 16],
    ['location', 32],
    ['affils', 32],
    ['web', 255],
  ])('holds %s to its limit, whatever the form allows', async (argName, limit) => {
    const mci = {
      ET1: { argName: 'username' },
      ET2: { argName, maxLength: 999 },
      ET9: { argName: 'password' },
      ET10: { argName: 'passwordConfirm' },
    };
    const handlers = [{ value: {}, action: '@method:submitApplication' }];
    const board = await testBoard({
      menus: { apply: formMenu('apply', mci, { module: 'nua', handlers, next: 'home' }), home: { form: {} } },
      art: { apply: '%ET1\n%ET2\n%ET9\n%ET10\n%TL11' },
    });
    const caller = await board.call();
    await caller.press(`Ada{enter}${'x'.repeat(limit + 1)}{enter}${PASSWORD}{enter}${PASSWORD}{enter}`);
    await caller.sees(`That is over ${limit} characters`);
    await caller.press('{backspace}{enter*3}');
    await eventually(() => expect(caller.menu).toBe('home'));
  });

  test('an account that needs activating is not let in', async () => {
    const running = await startShippedBoard({ users: { requireActivation: true } });
    await running.addUser('Ada');
    const caller = await reachMatrix(running);
    await caller.press(`a${application('Bo')}{enter}`);
    await caller.sees('yet to activate');
    expect(running.board.nodes.visible()).toEqual([]);
  });
});

describe('onelinerz', () => {
  test("keeps a caller's line as text, in a database of its own, across a restart", async () => {
    const running = await startShippedBoard();
    const caller = await enterShippedBoard(running, 'Ada');
    const line = "|04{BN} %UN'); DROP TABLE onelinerz;--";
    await caller.press(`oa${line}{enter*2}`);
    await caller.sees(`Ada ${line}`);
    await running.board.stop();
    expect(existsSync(join(running.folder, 'db/mods/lightbar.onelinerz.sqlite3'))).toBe(true);
    const later = await enterShippedBoard(await startBoard(running.folder), 'Bo');
    await later.press('o');
    await later.sees(`Ada ${line}`);
  });

  test('shows the latest that fit, oldest first, and stores nothing blank or cancelled', async () => {
    const caller = await enterShippedBoard(await startShippedBoard(), 'Ada');
    const lines = Array.from({ length: 16 }, (_, i) => `line ${i + 1}`);
    await caller.press(
      `o${lines.map((line) => `a${line}{enter*2}`).join('')}a  {enter*2}anever{enter}{right}{enter}aend{enter*2}`,
    );
    await caller.sees('Ada end');
    expect(caller.screen.text().match(/(?<=Ada ).*?(?= {2})/g)).toEqual([...lines.slice(3), 'end']);
  });
});

describe('lists of callers', () => {
  const listBoard = (module, itemFormat, config) =>
    startBoard({
      menus: {
        login: loginMenu('list'),
        list: formMenu('list', { VM1: { height: 3, itemFormat } }, { module, config, desc: 'Looking' }),
      },
      art: { login: LOGIN_ART, list: '%VM1' },
    });

  async function callInTurn(running, ...names) {
    let caller = null;
    for (const name of names) {
      caller?.hangUp();
      await eventually(() => expect(running.board.nodes.size).toBe(0));
      await running.clock.advance(60_000);
      if (!(await running.board.users.byName(name)))
        await running.addUser(name, { location: `|12${name}ton` });
      caller = running.call();
      await caller.press(logInAs(name));
      // On the list, and so past the recording of the login.
      await eventually(() => expect(running.board.nodes.visible()[0]?.activity).toBe('Looking'));
    }
    return caller;
  }

  test('last_callers shows the newest calls that fit', async () => {
    const running = await listBoard('last_callers', '{userName} {location} {ts}', { dateTimeFormat: 'X' });
    const start = running.clock.now() / 1000;
    const caller = await callInTurn(running, 'Ada', 'Bo', 'Cy', 'Bo');
    await caller.seesRows(
      `Bo |12Boton ${start + 240}`,
      `Cy |12Cyton ${start + 180}`,
      `Bo |12Boton ${start + 120}`,
    );
  });

  test('last_callers can hide the sysop, collapse repeats and mark actions', async () => {
    const config = {
      sysop: { hide: true },
      user: { collapse: '5 minutes' },
      actionIndicators: { postMsg: 'P', runDoor: 'D' },
    };
    const running = await listBoard('last_callers', '{userName} {actions}', config);
    await callInTurn(running, 'Ada', 'Cy');
    const [session] = running.board.nodes.all();
    await running.board.stats.recordUserAction(session.user, session.id, 'post_msg');
    session.end();
    await (await callInTurn(running, 'Bo', 'Bo')).seesRows('Bo --', 'Cy P-');
  });

  test('whos_online lists those who have logged in', async () => {
    const running = await listBoard('whos_online', '{node} {userName} {action} {timeOn}');
    await callInTurn(running, 'Ada');
    await running.call().sees('Name');
    await running.clock.advance(120_000);
    await running.addUser('Bo');
    const caller = running.call();
    await caller.press(logInAs('Bo'));
    await caller.seesRows('1 Ada Looking 2 minutes', '3 Bo Looking A few seconds');
  });
});
