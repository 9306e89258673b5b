// Starts processes.
import { expect, test } from 'vitest';
import { loadSetup } from '../../../core/host/board/setup.ts';
import { formMenu, LOGIN_ART, logInAs, loginMenu, startBoard, stillMenu } from '../../support/board.ts';
import { eventually } from '../../support/caller.ts';
import { writeFiles } from '../../support/scratch.ts';
import { enterShippedBoard, startShippedBoard } from '../../support/shipped-board.ts';

const EVENTS = {
  'odd|04%UN': { interval: 'never', action: 'echo no luck; exit 3' },
  held: { schedule: 'at 4:00 pm', action: 'until test -f go; do sleep 0.02; done' },
};

/** Lets the screen's rest between redraws pass. */
async function shows({ clock }, caller, wanted) {
  await eventually(async () => {
    await clock.advance(200);
    expect(caller.screen.text()).toMatch(wanted);
  });
}

test.each(['amber', 'glacier'])('in %s, a sysop watches, runs and pauses events', async (theme) => {
  const settings = { theme: { default: theme, preLogin: theme }, eventScheduler: { events: EVENTS } };
  const running = await startShippedBoard(settings);
  const { scheduler } = running.board;
  const caller = await enterShippedBoard(running, 'Ada');
  await caller.sees('S sysop');
  await caller.press('se');
  await caller.sees(/backupDatabases +at 4:00 am.*R run now.*P pause or resume.*Esc back/s);

  await caller.press('{end}r');
  await shows(running, caller, /held +at 4:00 pm .* running/);
  await caller.press('r');
  await caller.sees('"held" is already running');
  await caller.press('p');
  await caller.sees('held is paused');
  writeFiles(running.folder, { go: '' });
  await shows(running, caller, /held +at 4:00 pm +paused.*held .* manual +ok/s);
  await caller.press('p');
  await caller.sees('held is resumed');
  expect(scheduler.event('held')).toMatchObject({ status: 'idle', runs: 1 });

  await scheduler.runNow('odd|04%UN');
  await shows(running, caller, /odd\|04%UN +never +failed.*odd\|04%UN .* manual +failed/s);
  await caller.press('{up}');
  await caller.sees(/Last run failed: .*3/);
  expect(
    caller.screen
      .rows()
      .slice(3, 21)
      .filter((row) => !/^ [│║].{76}[│║]$/.test(row)),
  ).toEqual([]);
  await caller.press('{esc}');
  await caller.sees('Sysop menu');
  expect(running.errors()).toEqual([]);
});

test('other callers see no hint, and the key does nothing for them', async () => {
  const running = await startShippedBoard();
  await running.addUser('Ada');
  const caller = await enterShippedBoard(running, 'Bo');
  expect(caller.screen.text()).not.toContain('S sysop');
  await caller.press('sw');
  await caller.sees(/Node +Who/);
});

async function openToAll(name) {
  const mci = { VM1: { height: 2, focus: true }, VM2: { height: 1, acceptsFocus: false } };
  const back = [{ keys: ['b'], action: '@systemMethod:prevMenu' }];
  const actionKeys = [
    { keys: ['e'], action: '@menu:events' },
    { keys: ['o'], action: '@menu:other' },
  ];
  const running = await startBoard({
    menus: {
      login: loginMenu('home'),
      home: stillMenu('home', { actionKeys }),
      other: stillMenu('other'),
      events: formMenu('events', mci, { module: 'scheduled_events', actionKeys: back }),
    },
    art: { login: LOGIN_ART, home: 'home', other: 'other', events: '%VM1\n\n%VM2' },
    config: { eventScheduler: { events: EVENTS } },
  });
  for (const each of ['Ada', 'Bo']) await running.addUser(each);
  const caller = running.call();
  await caller.press(logInAs(name));
  await caller.seesRows('home');
  return { ...running, caller };
}

test('a menu without an acs still lets in only sysops', async () => {
  const { caller } = await openToAll('Bo');
  await caller.press('eo');
  await caller.seesRows('other');
  expect(caller.received).not.toContain('Maintenance');
});

test('the list follows a reload, and sets no timer while nothing happens', async () => {
  const running = await openToAll('Ada');
  const { caller, board, clock, folder } = running;
  const timers = clock.pendingTimers;
  await caller.press('e{end}');
  await caller.sees('held');
  expect(clock.pendingTimers).toBe(timers);
  const events = { 'odd|04%UN': EVENTS['odd|04%UN'], fresh: EVENTS.held };
  writeFiles(folder, { 'config/config.hjson': JSON.stringify({ eventScheduler: { events } }) });
  await board.replaceSetup(loadSetup(folder).value);
  await caller.press('{end}');
  await shows(running, caller, /^odd\|04%UN\nfresh/);
  expect(running.errors()).toEqual([]);
});
