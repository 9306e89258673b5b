// Starts processes.
import { describe, expect, test, vi } from 'vitest';
import { LINES_KEPT_OF_A_LEVEL, RecentLog } from '../../../core/engine/session/recent-log.ts';
import { Session } from '../../../core/engine/session/session.ts';
import { formMenu, LOGIN_ART, logInAs, loginMenu, stillMenu } from '../../support/board.ts';
import { eventually } from '../../support/caller.ts';
import { chatsOf, mailOf, messagesOf } from '../../support/features.ts';
import { CODES, enter } from '../community/calling.ts';
import { atConsole, isCalm, startLoggingBoard } from './console-board.ts';

describe('what it shows', () => {
  test.each(['amber', 'glacier'])('%s: nodes and figures are live, and every screen opens', async (theme) => {
    const { running, clock, errors, ada, bo } = await atConsole({ theme });
    await ada.sees(/Calls +2/);
    await enter(running, 'Cy');
    await bo.leave();
    await clock.advance(1000);
    await ada.sees(/1 +Ada +Console +Telnet.*\n.* 3 +Cy +Main menu/);
    await ada.sees(/Calls +3/);
    await ada.sees('Disconnected: Bo');
    for (const [key, title, back] of [
      ['?', 'Console keys', ' '],
      ['l', 'username: Bo', 'q'],
      ['e', 'Why, or when', '{esc}'],
    ]) {
      await ada.press(key);
      await ada.sees(title);
      await ada.press(back);
      await ada.sees('Mail queue');
    }
    await ada.press('q');
    await ada.isHome();
    await ada.press('sc');
    await ada.sees('Mail queue');
    expect(errors()).toEqual([]);
  });

  test('the log is text, has no secrets, and is filtered by level', async () => {
    const { board, clock, ada } = await atConsole();
    board.log.warn({ password: 'hunter2' }, `odd ${CODES}\x1b[2J||`);
    board.log.info('Routine');
    await clock.advance(1000);
    await ada.sees(`odd ${CODES}[2J||`);
    await ada.sees('Routine');
    await ada.press('f');
    await ada.sees('warn and worse');
    expect(ada.screen.text()).not.toContain('Routine');
    await ada.press('l');
    await ada.sees('password: [Redacted]');
    expect(ada.received).not.toContain('hunter2');
  });

  test('a long entry scrolls', async () => {
    const { board, ada } = await atConsole();
    board.log.warn(Object.fromEntries(Array.from({ length: 12 }, (_, n) => [`part${n}`, n])), 'Long');
    await ada.press('l');
    await ada.sees('message: Long');
    await ada.press('{pgdn}{pgdn}');
    await ada.sees('part11: 11');
    await ada.press('{pgup}{pgup}');
    await ada.sees('message: Long');
  });

  test('a failed event comes first, with its reason', async () => {
    const events = { sweep: { schedule: 'every 5 days', action: '@execute:/bin/false' } };
    const { board, clock, ada } = await atConsole({ settings: { eventScheduler: { events } } });
    await board.scheduler.runNow('sweep');
    await clock.advance(1000);
    await ada.sees(/Events.*\n.{3}sweep +failed/);
    await ada.press('e');
    await ada.sees(/event +sweep +failed +\S.*1/);
  });

  test('mail that cannot leave is shown, and the queue is read every 15 seconds', async () => {
    const { board, clock, ada } = await atConsole();
    await ada.sees('Nothing is waiting');
    const status = vi.spyOn(mailOf(board).tosser, 'status');
    const letter = { from: 'Ada', to: 'Far', subject: 'Hi', body: 'Hi', toAddress: '21:1/100' };
    await messagesOf(board).post({ areaTag: 'private_mail', ...letter });
    await clock.advance(15_000);
    await ada.sees(/21:1\/100 +1 message/);
    await ada.press('e');
    await ada.sees('messageNetworks.ftn.networks has no network');
    expect(status).toHaveBeenCalledTimes(1);
  });

  test('with 10,000 nodes, only those in sight are looked at, and a number finds any', async () => {
    const { board, clock, ada } = await atConsole();
    const looked = new Set();
    for (let node = 3; node <= 10_000; node++) {
      const connection = { terminalType: 'xterm', listen() {}, write: () => true, close() {} };
      const get = () => looked.add(node) && 'Idle';
      new Session(Object.defineProperty(connection, 'serverName', { get }), board);
    }
    await clock.advance(1000);
    await ada.sees(/Nodes in use +10000/);
    expect([...looked]).toEqual([3, 4, 5, 6]);
    await ada.press('9876k');
    await ada.sees('Kick the caller off node 9876?');
  });

  test('it is drawn again after a resize, and its sysop is never idle', async () => {
    const { clock, ada, bo } = await atConsole({ settings: { users: { idleLogoutSeconds: 20 } } });
    for (const [cols, rows] of [
      [30, 8],
      [80, 24],
    ]) {
      ada.resize(cols, rows);
      await eventually(() => expect(ada.session.screen.width).toBe(cols));
      await clock.advance(1000);
      await isCalm(ada);
    }
    await ada.sees(/Nodes.*Today[\s\S]*Mail queue[\s\S]*Q leave/);
    await clock.advance(40_000);
    await bo.isHungUp();
    expect(ada.closed).toBe(false);
  });
});

describe('what it does', () => {
  test('messages one caller or all, as text', async () => {
    const { ada, bo } = await atConsole();
    await ada.press('m');
    await ada.sees('That is your own node.');
    await ada.press('2mnever mind{esc}');
    await ada.press(`m${CODES}{enter}`);
    await ada.sees('Sent to Bo.');
    await ada.press('sClosing soon{enter}');
    await ada.sees('Sent to 1 caller.');
    await bo.open('settings', CODES);
    await bo.press(' ');
    await bo.sees('Closing soon');
    expect(bo.received).not.toContain('never mind');
  });

  test('shows a page, and answers or dismisses it', async () => {
    const { board, ada, bo } = await atConsole();
    chatsOf(board).page(bo.session, CODES, { text: 'unseen' });
    await ada.sees(/2 !Bo/);
    await ada.press('p');
    await ada.sees(`Bo: ${CODES}`);
    await ada.press('b');
    await bo.sees('With Ada');
    await ada.press('{esc}');
    await ada.sees(/Pages waiting +0/);
    chatsOf(board).page(bo.session, 'again', { text: 'unseen' });
    await ada.press('d');
    await ada.sees('The page is dismissed.');
    expect(chatsOf(board).pages()).toEqual([]);
    expect(ada.received).not.toContain('unseen');
  });

  test('kicks only after a yes, and never a newcomer on the same node', async () => {
    const { running, clock, ada, bo } = await atConsole();
    await ada.press('2k{enter}k');
    await ada.sees('Kick Bo off node 2? (y/N)');
    expect(bo.session.hasEnded).toBe(false);
    await bo.leave();
    const cy = await enter(running, 'Cy');
    await ada.press('y');
    await ada.sees('Bo has hung up.');
    expect([cy.session.node, cy.session.hasEnded]).toEqual([2, false]);
    await clock.advance(1000);
    await ada.press('2ky');
    await cy.isHungUp();
    await cy.seesRows('The sysop has ended your call.');
    await ada.sees('Cy is kicked off.');
  });
});

describe("a menu in ENiGMA½'s shape", () => {
  const key = (name, method) => ({ keys: [name], action: `@method:${method}` });
  const answer = (promptValue, method) => ({ value: { promptValue }, action: `@method:${method}` });

  async function callOldBoard(name, config = {}) {
    const running = await startLoggingBoard({
      menus: {
        login: loginMenu('home'),
        home: stillMenu('home', { actionKeys: [{ keys: ['c'], action: '@menu:console' }] }),
        console: {
          module: 'wfc',
          config: {
            art: { main: 'wfc' },
            statusVisibleIndicators: ['hid', 'seen'],
            mainInfoFormat10: '{currentUserName} {visIndicator} {totalUsers} {totalFileBytes!sizeAbbr}',
            ...config,
          },
          form: {
            0: formMenu(
              '',
              { VM1: { height: 2, itemFormat: '{node} {userName}' } },
              {
                actionKeys: [
                  key('k', 'kickSelectedNode'),
                  key('b', 'chatWithSelectedNode'),
                  { keys: ['q'], action: '@systemMethod:prevMenu' },
                ],
              },
            ).form[0],
            3: { submit: { '*': [answer(0, 'kickNodeYes'), answer(1, 'kickNodeNo')] } },
          },
        },
      },
      prompts: {
        confirmKickNodePrompt: {
          art: 'kick',
          mci: {
            TM1: {
              argName: 'promptValue',
              items: ['yes', 'no'],
              hotKeys: { Y: 0, N: 1 },
              hotKeySubmit: true,
            },
          },
        },
      },
      art: { login: LOGIN_ART, home: 'Home', wfc: '%TL10\n%VM1\n\n%XY4\nfoot', kick: 'Really? %TM1' },
    });
    for (const each of ['Ada', 'Bo']) await running.addUser(each);
    const caller = running.call();
    await caller.press(logInAs(name));
    await caller.sees('Home');
    return { ...running, caller, session: running.board.nodes.get(1) };
  }

  test('has its own prompt and indicators, and gains the keys and screens that it lacks', async () => {
    const { call, errors, caller, session } = await callOldBoard('Ada', {
      opVisibility: 'hidden',
      chatMenuName: 'gone',
    });
    const other = call();
    await other.sees('Name:');
    await caller.press('c');
    const rows = ['Ada hid 2 B', '1 Ada', '2 (logging in)', 'M message  W watch  E events and mail', 'foot'];
    await caller.seesRows(...rows);
    await caller.press('{down}k');
    await caller.sees('Really?');
    await caller.press('n');
    await caller.seesRows(...rows);
    await caller.press('b');
    await caller.sees('There is no menu named "gone".');
    await caller.press('e');
    await caller.sees('Pages, events and mail');
    await caller.press('qky');
    await other.isHungUp();
    await caller.press('q');
    await caller.sees('Home');
    expect([session.isVisible, errors()]).toEqual([true, []]);
  });

  test('refuses one who is no sysop, whatever its ACS allows', async () => {
    const { caller } = await callOldBoard('Bo', { acs: 'GM[users]' });
    await caller.press('c');
    await caller.sees('The console is for sysops only.');
    await caller.press(' ');
    await caller.seesRows('Home');
    expect(caller.received).not.toContain('M message');
  });

  test('refuses a sysop on an open line from elsewhere, but not on a secure one', async () => {
    const { caller, session } = await callOldBoard('Ada');
    vi.spyOn(session.connection, 'isLocal', 'get').mockReturnValue(false);
    await caller.press('c');
    await caller.sees('needs a secure or local connection');
    Object.assign(session.connection, { isSecure: true });
    await caller.press(' c');
    await caller.sees('1 Ada');
  });
});

test('a flood of lines pushes no error out of memory, and a huge one is cut', () => {
  const recent = new RecentLog();
  const add = (level, msg) => recent.add(`${JSON.stringify({ level, msg })}\n`);
  add('error', 'x'.repeat(100_000));
  for (let n = 0; n < 2000; n++) add('info', n);
  const lines = recent.last(9999, 'trace').map(({ json }) => JSON.parse(json).msg);
  expect(lines).toHaveLength(LINES_KEPT_OF_A_LEVEL + 1);
  expect([lines[0], lines[1], lines.at(-1)]).toEqual(['x'.repeat(500), 1500, 1999]);
});
