import { describe, expect, test } from 'vitest';
import { callBoard, formMenu, stillMenu } from '../../support/board.ts';
import { eventually } from '../../support/caller.ts';

const on = (key, action, rest = {}) => ({ keys: [key], action, ...rest });
/** Art that shows its own name, for each name. */
const named = (...names) => Object.fromEntries(names.map((name) => [name, `${name}\n`]));
const hub = (...actionKeys) => stillMenu('hub', { actionKeys });

describe('the stack', () => {
  test('a menu with no form waits for its timeout, then follows next', async () => {
    const menus = { splash: { art: 'splash', next: 'hub', config: { nextTimeout: 1500 } }, hub: hub() };
    const { caller, clock } = await callBoard({ menus, art: named('splash', 'hub') });
    await caller.seesRows('splash');
    await clock.advance(1499);
    expect(caller.screen.text()).toBe('splash');
    await clock.advance(1);
    await caller.seesRows('hub');
  });

  test('a pause shows its prompt below the art, and then the menu goes back', async () => {
    const menus = { hub: hub(on('a', '@menu:news')), news: { art: 'news', options: { pause: true } } };
    const { caller } = await callBoard({
      menus,
      prompts: { pause: { art: 'wait' } },
      art: named('hub', 'news', 'wait'),
    });
    await caller.press('a');
    await caller.seesRows('news', 'wait');
    await caller.press('x');
    await caller.seesRows('hub');
  });

  test('a pause can name its prompt and its place, and needs no prompt at all', async () => {
    const menus = {
      first: { art: 'first', next: 'second', config: { pause: 'other', pausePosition: { row: 3, col: 4 } } },
      second: { art: 'second', config: { pause: true, cls: false } },
    };
    const { caller } = await callBoard({
      menus,
      prompts: { other: { art: 'wait' } },
      art: named('first', 'second', 'wait'),
    });
    await caller.seesRows('first', '', '   wait');
    await caller.press('x');
    await caller.seesRows('first', '', 'second', 'Press any key.');
  });

  test('long art is paged, with keys to stop or go on to the end', async () => {
    const lines = Array.from({ length: 14 }, (_, i) => `line ${i + 1}`);
    const { caller } = await callBoard(
      {
        menus: { hub: hub(on('a', '@menu:long')), long: { art: 'long', config: { pause: 'pageBreak' } } },
        prompts: {
          pause: { art: 'end' },
          pausePage: { art: 'more', config: { continuousKey: 'c', quitKey: 'q' } },
        },
        art: { ...named('hub', 'more', 'end'), long: `${lines.join('\n')}\n` },
      },
      { rows: 5 },
    );
    await caller.press('a');
    await caller.seesRows(...lines.slice(0, 4), 'more');
    await caller.press(' ');
    await caller.seesRows(...lines.slice(4, 8), 'more');
    await caller.press('C');
    await caller.seesRows(...lines.slice(10), 'end');
    await caller.press(' aq');
    await caller.seesRows(...lines.slice(0, 4), 'end');
    await caller.press(' ');
    await caller.seesRows('hub');
  });

  test.each([
    ['no flag', {}, {}, 'middle'],
    ['noHistory', { menuFlags: 'noHistory' }, {}, 'hub'],
    ['popParent', {}, { menuFlags: ['popParent'] }, 'hub'],
  ])('going back, with %s', async (_, middleConfig, innerConfig, expected) => {
    const menus = {
      hub: hub(on('a', '@menu:middle')),
      middle: stillMenu('middle', { actionKeys: [on('a', '@menu:inner')], config: middleConfig }),
      inner: stillMenu('inner', { config: innerConfig }),
    };
    const { caller } = await callBoard({ menus, art: named('hub', 'middle', 'inner') });
    await caller.press('aa');
    await caller.seesRows('inner');
    await caller.press('{esc}');
    await caller.seesRows(expected);
  });

  test('action, next and art are chosen by ACS', async () => {
    const choose = (member, denied, allowed) => [
      { acs: 'GM[sysops]', [member]: denied },
      { acs: 'LC', [member]: allowed },
      { [member]: denied },
    ];
    const menus = {
      hub: hub(on('a', choose('action', '@menu:wrong', '@menu:passing'))),
      passing: { next: choose('next', 'wrong', '@menu:right') },
      right: stillMenu(choose('art', 'wrong', 'right')),
      wrong: stillMenu('wrong'),
    };
    const { caller } = await callBoard({ menus, art: named('hub', 'right', 'wrong') });
    await caller.press('a');
    await caller.seesRows('right');
  });

  test('a list of actions is a random choice', async () => {
    const menus = {
      hub: hub(on('a', ['@menu:heads', '@menu:tails'])),
      heads: stillMenu('heads'),
      tails: stillMenu('tails'),
    };
    const { caller } = await callBoard({ menus, art: named('hub', 'heads', 'tails') });
    await caller.press('ab'.repeat(40));
    await eventually(() =>
      expect(['heads', 'tails'].filter((side) => caller.received.includes(side))).toHaveLength(2),
    );
  });

  test('a closed menu, the same menu, or no previous menu leaves the caller where they are', async () => {
    const menus = {
      hub: hub(on('c', '@menu:closed'), on('s', '@menu:hub'), on('o', '@menu:open')),
      closed: stillMenu('closed', { config: { acs: 'GM[sysops]' } }),
      open: stillMenu('open'),
    };
    const { caller } = await callBoard({ menus, art: named('hub', 'closed', 'open') });
    await caller.press('csbo');
    await caller.seesRows('open');
    expect(caller.received).not.toContain('closed');
  });

  test('one menu and one art file make a board', async () => {
    const { caller } = await callBoard({ menus: { only: { art: 'only' } }, art: named('only') });
    await caller.seesRows('only');
    await caller.press('x');
    await caller.isHungUp();
  });

  test('logoff hangs up after half a second', async () => {
    const { caller, clock, board } = await callBoard({
      menus: { bye: { art: 'bye', next: '@systemMethod:logoff' } },
      art: named('bye'),
    });
    await caller.seesRows('bye');
    await clock.advance(500);
    await caller.isHungUp();
    expect([caller.screen.text(), board.nodes.size]).toEqual([
      expect.stringMatching(/^bye\n.* NO CARRIER$/),
      0,
    ]);
  });
});

describe('submit handlers', () => {
  const targets = Object.fromEntries(
    ['exact', 'numeric', 'any', 'byView'].map((name) => [name, stillMenu(name)]),
  );
  const art = { ...named(...Object.keys(targets)), ask: '%ET1\n%TM2' };

  test.each([
    ['go{enter}{enter}', 'exact'],
    ['Go{enter}{right}{enter}', 'numeric'],
    ['Go{enter}{enter}', 'any'],
  ])('%s matches strictly, first entry first', async (keys, expected) => {
    const handlers = [
      { action: '@menu:byView' },
      { value: { absent: null }, action: '@menu:byView' },
      { value: { word: 'go', 2: 0 }, action: '@menu:exact' },
      { value: { 2: '0' }, action: '@menu:byView' },
      { value: { 2: 1 }, action: '@menu:numeric' },
      { value: { word: null }, action: '@menu:any' },
    ];
    const ask = formMenu('ask', { ET1: { argName: 'word' }, TM2: { items: ['a', 'b'] } }, { handlers });
    const { caller } = await callBoard({ menus: { ask, ...targets }, art });
    await caller.press(keys);
    await caller.seesRows(expected);
  });

  test("a view's own list comes before *, and an action key can submit from a view", async () => {
    const submit = { 2: [{ value: 2, action: '@menu:byView' }], '*': [{ value: {}, action: '@menu:any' }] };
    const form = {
      0: {
        mci: { ET1: { submit: true }, TM2: { items: ['a', 'b'] } },
        submit,
        actionKeys: [{ keys: ['ctrl + s'], viewId: 2 }],
      },
    };
    const { caller } = await callBoard({ menus: { ask: { art: 'ask', form }, ...targets }, art });
    await caller.press('{ctrl+s}');
    await caller.seesRows('byView');
    await caller.press('b{enter}');
    await caller.seesRows('any');
  });

  test("the art's MCI key picks the layout", async () => {
    const layout = (code, target) => ({
      mci: { [`${code}1`]: { items: [code] } },
      submit: { '*': [{ value: {}, action: `@menu:${target}` }] },
    });
    const ask = { art: 'sideways', form: { 0: { VM: layout('VM', 'any'), HMTL: layout('HM', 'exact') } } };
    const { caller } = await callBoard({
      menus: { ask, ...targets },
      art: { ...art, sideways: '%HM1 %TL2 %SW' },
    });
    await caller.seesRows(' HM       80');
    await caller.press('{enter}');
    await caller.seesRows('exact');
  });

  test('a prompt is drawn below the menu, and the menu handles its answer', async () => {
    const menus = {
      main: { art: 'any', prompt: 'command', submit: [{ value: { command: 'X' }, action: '@menu:exact' }] },
      ...targets,
    };
    const prompts = { command: { art: 'command', mci: { ET1: { argName: 'command', textStyle: 'upper' } } } };
    const { caller } = await callBoard({ menus, prompts, art: { ...art, command: 'cmd: %ET1' } });
    await caller.press('y{enter}');
    await caller.seesRows('any', 'cmd: Y');
    await caller.press('{backspace}x{enter}');
    await caller.seesRows('exact');
  });

  test('a failed validator holds the focus, and Shift-Tab cannot get round it', async () => {
    const mci = { ET1: { validate: '@systemMethod:validateNonEmpty' }, TM2: { items: ['a', 'b'] } };
    const ask = formMenu('ask', mci, { handlers: [{ value: {}, action: '@menu:any' }] });
    const { caller } = await callBoard({ menus: { ask, ...targets }, art });
    await caller.press('{enter}{tab}{shift+tab}{enter}ok');
    await caller.seesRows('ok', 'a / b', ...Array(21).fill(''), ' Field cannot be empty');
    await caller.press('{enter}{enter}');
    await caller.seesRows('any');
  });
});

test('keys typed during menu changes are neither lost nor handled twice', async () => {
  const ask = (art, next) =>
    formMenu(art, { ET1: {} }, { handlers: [{ value: { 1: art }, action: `@menu:${next}` }] });
  const menus = {
    one: ask('one', 'splash'),
    splash: { art: 'splash', next: 'two', config: { nextTimeout: 1000 } },
    two: ask('two', 'paused'),
    paused: { next: 'three', config: { pause: true } },
    three: ask('three', 'one'),
  };
  const { caller, clock } = await callBoard({
    menus,
    art: { one: '1 %ET1', two: '2 %ET1', three: '3 %ET1', splash: 'splash' },
  });
  await caller.press('one\r\ntwo\r\0xrest');
  await caller.seesRows('splash');
  await clock.advance(1000);
  await caller.seesRows('3 rest');
});

test('the conference and area methods wrap round what the caller may read', async () => {
  const open = { acs: { read: 'LC' } };
  const area = (name, sort, rest) => ({ name, sort, ...open, ...rest });
  const messageConferences = {
    talk: {
      name: 'Talk',
      sort: 1,
      ...open,
      areas: {
        a: area('Ants', 1),
        b: area('Bees', 2, { default: true }),
        c: area('Closed', 3, { acs: { read: 'ID1' } }),
      },
    },
    tech: { name: 'Tech', sort: 2, ...open, areas: { d: area('Disks', 1) } },
  };
  const keys = ['prevConf', 'nextConf', 'prevArea', 'nextArea'].map((name, i) =>
    on(String(i + 1), `@systemMethod:${name}`),
  );
  const { caller } = await callBoard({
    config: { messageConferences },
    menus: { hub: hub(...keys) },
    art: { hub: '%MC\n%MA' },
  });
  await caller.seesRows('Talk', 'Bees');
  for (const [key, ...rows] of [
    ['4', 'Talk', 'Ants'],
    ['3', 'Talk', 'Bees'],
    ['1', 'Tech', 'Disks'],
    ['2', 'Talk', 'Bees'],
  ]) {
    await caller.press(key);
    await caller.seesRows(...rows);
  }
});
