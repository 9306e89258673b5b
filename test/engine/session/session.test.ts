import fc from 'fast-check';
import { expect, test } from 'vitest';
import { PREDEFINED_CODES } from '../../../core/host/features/built-ins.ts';
import {
  callBoard,
  formMenu,
  LOGIN_ART,
  logInAs,
  loginMenu,
  startBoard,
  stillMenu,
} from '../../support/board.ts';
import { eventually } from '../../support/caller.ts';

const sizeBoard = (config) => ({
  config,
  menus: { only: formMenu('size', { ET1: {} }) },
  art: { size: '░ %SW %SH %ET1' },
});

/** Lets time pass in steps until `check` holds, and gives how long that took. */
async function advanceUntil(clock, check) {
  await eventually(async () => {
    await clock.advance(100);
    check();
  });
  return clock.elapsed();
}

test('a client that answers is not kept waiting, and its size is used', async () => {
  const { caller, clock } = await callBoard(sizeBoard(), { terminal: 'xterm-256color', cols: 100, rows: 30 });
  await caller.seesRows('░ 100 30');
  expect(clock.elapsed()).toBe(0);
});

test('a client that answers nothing gets 80x25 in CP437 after a short wait', async () => {
  const { caller, clock } = await callBoard(sizeBoard(), { terminal: '', answers: false });
  await caller.press('early');
  expect(await advanceUntil(clock, () => expect(caller.screen.text()).toBe('░ 80  25  early'))).toBeLessThan(
    3000,
  );
});

test('a client without telnet is asked for its size', async () => {
  const { caller, clock } = await callBoard(sizeBoard(), { terminal: '', cols: 90, rows: 40 });
  await advanceUntil(clock, () => expect(caller.screen.text()).toBe('░ 90  40'));
});

test.each([
  ['calls itself xterm but speaks CP437', {}, { terminal: 'xterm', encoding: 'cp437' }],
  [
    'has an unknown name and speaks UTF-8',
    { probeUtf8Encoding: true },
    { terminal: 'vt220', encoding: 'utf8' },
  ],
  ['is overruled by the sysop', { forceOutputEncoding: 'utf8' }, { terminal: 'syncterm', encoding: 'utf8' }],
  ['runs inside tmux', {}, { terminal: 'tmux-256color', encoding: 'utf8' }],
])('a terminal that %s gets the encoding that it needs', async (_, term, options) => {
  const { caller } = await callBoard(sizeBoard({ term }), options);
  await caller.sees('░ 80');
  await caller.press('é');
  await caller.seesRows('░ 80  25  é');
});

test('a change of size repaints the screen, within limits', async () => {
  const { caller, board } = await callBoard(sizeBoard(), { terminal: 'xterm' });
  await caller.press('kept');
  await caller.sees('kept');
  caller.screen.term.reset();
  caller.resize(1000, 3);
  await caller.seesRows('░ 80  25  kept');
  const { width, height } = board.nodes.all()[0].screen;
  expect([width, height]).toEqual([400, 5]);
});

test('a key split across packets is one key', async () => {
  const { caller, board } = await callBoard(sizeBoard(), { terminal: 'xterm' });
  await caller.sees('80');
  for (const byte of Buffer.from('añ\x1b[Db')) {
    const before = board.nodes.traffic.received;
    caller.socket.write(Buffer.from([byte]));
    await eventually(() => expect(board.nodes.traffic.received).toBe(before + 1));
  }
  await caller.seesRows('░ 80  25  abñ');
});

test('garbage and floods harm no other caller', async () => {
  const { call, errors } = await startBoard(sizeBoard());
  const polite = call();
  for (const garbage of fc.sample(fc.uint8Array({ minLength: 3000, maxLength: 3000 }), {
    seed: 5,
    numRuns: 6,
  })) {
    const rude = call();
    await rude.sees('80');
    rude.socket.write(garbage);
    rude.socket.write('x'.repeat(50_000));
  }
  await polite.press('calm');
  await polite.seesRows('░ 80  25  calm');
  expect(errors()).toEqual([]);
});

test('a hang-up on any screen frees the node and its timers at once', async () => {
  const go = (key, name) => ({ keys: [key], action: `@menu:${name}` });
  const menus = {
    hub: stillMenu('hub', {
      actionKeys: [go('t', 'timed'), go('p', 'paused'), go('s', 'slow'), go('o', 'off'), go('f', 'failing')],
    }),
    timed: { art: 'other', config: { nextTimeout: 9000 } },
    paused: { art: 'other', config: { pause: true } },
    slow: { art: 'other', config: { baudRate: 300 } },
    off: { art: 'other', next: '@systemMethod:logoff' },
    failing: { module: 'missing' },
  };
  const { call, board, clock } = await startBoard({ menus, art: { hub: 'node %ND', other: 'other' } });
  const timersAtRest = clock.pendingTimers;
  for (const key of 'tpsof') {
    const caller = call();
    await caller.seesRows('node 1');
    await caller.press(`${key}\x1b[`);
    await eventually(() => expect(caller.screen.text()).not.toContain('node'));
    caller.hangUp();
    await eventually(() => expect([board.nodes.size, clock.pendingTimers]).toEqual([0, timersAtRest]));
  }
});

test('a full board says so', async () => {
  const { caller, call } = await callBoard(sizeBoard({ general: { maxConnections: 1 } }));
  await caller.sees('80');
  const second = call();
  await second.isHungUp();
  expect(second.screen.text()).toMatch(/All nodes are busy/);
});

test('stopping the board tells its callers', async () => {
  const { caller, board } = await callBoard(sizeBoard());
  await caller.sees('80');
  await board.stop();
  await caller.isHungUp();
  expect(caller.screen.text()).toMatch(/shutting down/);
});

test("every predefined code has a value, and a user's own text in one stays text", async () => {
  const codes = [...PREDEFINED_CODES.keys()];
  const art = { login: LOGIN_ART, codes: codes.map((code) => `${code}=%${code}`).join('\n') };
  const config = { general: { boardName: 'Attic' }, theme: { dateFormat: { short: 'YYYY-MM' } } };
  const menus = { login: loginMenu('codes'), codes: stillMenu('codes', { desc: 'Codes' }) };
  const { caller, addUser, board, errors } = await callBoard({ config, menus, art }, { rows: 100 });
  const numbers = {
    post_count: 3,
    dl_total_count: 2000,
    ul_total_count: 500,
    dl_total_bytes: 2048,
    door_run_total_minutes: 120,
  };
  await board.stats.recordNewUser(
    await addUser('Ada', { location: '|04{BN} |BN', birthdate: '2000-06-15', ...numbers }),
  );
  await caller.press(logInAs('Ada'));
  await caller.sees(/PE=\d/);
  expect(
    Object.fromEntries(caller.screen.rows().map((row) => [row.slice(0, 2), row.slice(3)])),
  ).toMatchObject({
    ...{
      BN: 'Attic',
      SN: 'Ada',
      UN: 'Ada',
      UI: '1',
      UG: 'users, sysops',
      LO: '|04{BN} |BN',
      SL: '|04{BN} |BN',
      UA: '29',
    },
    ...{
      BD: '2000-06',
      MS: '2030-01',
      DT: '2030-01',
      UC: '1',
      PS: '3',
      PC: '300%',
      DN: '2,000',
      DK: '2 KB',
      NR: '25%',
      KR: '0%',
    },
    ...{
      DM: '2 hours',
      ND: '1',
      IP: '127.0.0.1',
      ST: 'Telnet',
      MD: 'Codes',
      IA: 'Y',
      AN: '1',
      TC: '1',
      TT: '1',
      TU: '1',
    },
    ...{ NT: '1', LC: 'Ada', TF: '0', TB: '0 B', TP: '0', NP: '0', NV: process.version },
  });
  expect([caller.screen.rows().length, errors()]).toEqual([codes.length, []]);
});
