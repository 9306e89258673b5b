import { describe, expect, test } from 'vitest';
import { callBoard, stillMenu } from '../../support/board.ts';
import { classicMod, evaluateInMod, judged, testBoard, visitMod } from '../../support/mods.ts';

const key = (name, action, rest = {}) => ({ keys: [name], action, ...rest });
const STANDARD = 'mciReady(mciData, cb) { return this.standardMCIReadyHandler(mciData, cb); }';

describe('the lifecycle', () => {
  const hook = (name, params = '') =>
    `${name}(${params}) { this.trail.push('${name}'); return super.${name}(${params}); }`;
  const TRACED = `
    constructor(options) {
      super(options);
      this.trail = options.extraArgs.trail;
      this.trail.push(options.lastMenuResult ? 'built after ' + options.lastMenuResult.value[1] : 'built');
    }
    ${['enter', 'initSequence', 'finishedLoading', 'leave', 'getMenuResult'].map((name) => hook(name)).join('\n')}
    ${hook('displayQueuedInterruptions', 'cb')} ${hook('beforeArt', 'cb')}
    mciReady(mciData, cb) { this.trail.push('mciReady'); this.standardMCIReadyHandler(mciData, cb); }
    getSaveState() { this.trail.push('getSaveState'); return { page: 3 }; }
    restoreSavedState(state) { this.trail.push('restored page ' + state.page); }`;

  test('runs its hooks in order, and rebuilds a menu with its state and the result', async () => {
    const trail = [];
    const ask = {
      art: 'ask',
      form: { 0: { mci: { ET1: {} }, submit: { '*': [{ value: {}, action: '@systemMethod:prevMenu' }] } } },
    };
    const entry = stillMenu('ask', { actionKeys: [key('a', '@menu:ask')] });
    const { caller } = await visitMod(TRACED, {
      entry,
      menus: { ask },
      art: { ask: '%ET1' },
      call: { extraArgs: { trail } },
    });
    await caller.press('ayes{enter}{esc}');
    const showing = [
      'enter',
      'initSequence',
      'displayQueuedInterruptions',
      'beforeArt',
      'mciReady',
      'finishedLoading',
    ];
    expect(trail).toEqual([
      'built',
      ...showing,
      'getSaveState',
      'leave',
      'built after yes',
      'restored page 3',
      ...showing,
      'getMenuResult',
      'leave',
    ]);
  });

  test('a mod with its own initSequence draws by itself, and does not move on', async () => {
    const body = `initSequence() {
      require('async').series(
        [(next) => this.beforeArt(next), (next) => this.displayAsset('page', { trailingLF: false }, next)],
        () => this.finishedLoading(),
      );
    }`;
    const { caller } = await visitMod(body, { entry: { form: undefined }, art: { page: 'my page\n' } });
    expect([caller.menu, (await judged(caller)).rows()]).toEqual(['trial', ['my page']]);
  });

  test('mciData tells of each code, and the base mciReady makes no views', async () => {
    const options = {
      entry: { art: 'page', prompt: 'ask' },
      prompts: { ask: { art: 'ask' } },
      art: { page: '\n \x1b[31m%TL2(U)\x1b[1m%TL2\n', ask: '%ET1' },
    };
    expect(await evaluateInMod('[mciData, this.viewControllers, this.config]', options)).toMatchObject([
      {
        menu: {
          TL2: {
            code: 'TL',
            id: 2,
            position: [2, 2],
            args: ['U'],
            SGR: '\x1b[0;31;40m',
            focusSGR: '\x1b[0;1;31;40m',
          },
        },
        prompt: { ET1: { position: [3, 1] } },
      },
      {},
      undefined,
    ]);
  });

  test.each([
    ['enter', 'enter() { this.gotoMenu("there"); }'],
    [
      'its constructor',
      'constructor(o) { super(o); setImmediate(() => this.gotoMenu("there")); } enter() {}',
    ],
    ['mciReady, without calling back', 'mciReady(data, cb) { this.gotoMenu("there"); }'],
    ['mciReady, calling back twice', 'mciReady(data, cb) { this.gotoMenu("there", {}, cb); cb(null); }'],
    ['the menu stack', 'mciReady(data, cb) { this.client.menuStack.goto("there", cb); }'],
  ])('a mod can leave from %s', async (_, body) => {
    const menus = { there: stillMenu('there', { module: '@userModule:other' }), wrong: stillMenu('wrong') };
    const files = { 'mods/other/other.js': classicMod(STANDARD) };
    const { caller, board } = await visitMod(body, {
      entry: { form: undefined, next: 'wrong' },
      menus,
      files,
      art: { there: 'there' },
    });
    await caller.sees('there');
    expect([caller.menu, board.errors]).toEqual(['there', []]);
  });

  test('a mod may write to its menuConfig and its client, and only the client is kept', async () => {
    const body = `enter() {
      this.menuConfig.config.seen = (this.menuConfig.options.seen || 0) + 1;
      this.client.visits = (this.client.visits || 0) + 1;
      this.client.term.write('\\x1b[H' + this.menuConfig.config.seen + ' ' + this.client.visits);
      this.client.once('key press', () => this.reload());
    }`;
    const { caller } = await visitMod(body);
    await caller.press('xx');
    expect(caller.text).toBe('1 3');
  });

  test('MenuFlags work from code', async () => {
    const body = `constructor(o) { super(o); this.setMergedFlag(MenuFlags.NoHistory); this.setMergedFlag(MenuFlags.ForwardArgs); }
      finishedLoading() { this.gotoMenu('inner', { extraArgs: { word: 'own' } }); }`;
    const files = {
      'mods/inner/inner.js': classicMod(
        `constructor(o) { super(o); this.setConfigWithExtraArgs(o); } finishedLoading() { this.client.term.write(this.config.extraArgs.word); } ${STANDARD}`,
      ),
    };
    const menus = { inner: stillMenu('none', { module: '@userModule:inner' }) };
    const { caller } = await visitMod(body, { menus, files, call: { extraArgs: { word: 'forwarded' } } });
    await caller.sees('forwarded');
    await caller.press('b');
    expect(caller.menu).toBe('lobby');
  });
});

describe('menuMethods', () => {
  test('get the form, its key and extraArgs, also from another file', async () => {
    const body = `constructor(o) { super(o); this.menuMethods = {
      show: (formData, extraArgs, cb) => { this.setViewText('menu', 2, [formData.ch, formData.key.name, formData.value.word, extraArgs.n].join()); cb(null); },
    }; } ${STANDARD}`;
    const actionKeys = [
      key('shift + s', '@method:show', { extraArgs: { n: 7 } }),
      key('!', '@method:tools:show'),
      key('?', '@method:tools/show'),
    ];
    const files = {
      'mods/tools.js': `exports.show = (menu, form, extra, cb) => { menu.setViewText('menu', 2, 'tools' + form.ch); cb(); };`,
    };
    const entry = { art: 'page', form: { 0: { mci: { ET1: { argName: 'word' } }, actionKeys } } };
    const { caller } = await visitMod(body, { entry, files, art: { page: '%ET1\n%TL2' } });
    for (const [keys, shown] of [
      ['hiS', 'S,shift + s,hi,7'],
      ['!', 'tools!'],
      ['?', 'tools?'],
    ]) {
      await caller.press(keys);
      expect(caller.rows).toEqual(['hi', shown]);
    }
  });

  test.each([
    ['today', 'cb(err, err ? 1 : undefined)'],
    ['older mods', 'cb(err ? 1 : undefined)'],
  ])('validate, and the listener moves the focus as %s do', async (_, answer) => {
    const body = `constructor(o) { super(o); this.menuMethods = {
      isEven: (data, cb) => cb(data % 2 ? core('enig_error').Errors.Invalid('Odd') : null),
      viewValidationListener: (err, cb) => { this.setViewText('menu', 3, err ? err.friendlyText + err.view.getId() : 'fine'); ${answer}; },
    }; } ${STANDARD}`;
    const entry = { art: 'page', form: { 0: { mci: { ET1: {}, ET2: { validate: '@method:isEven' } } } } };
    const { caller } = await visitMod(body, { entry, art: { page: '%ET1\n%ET2\n%TL3' } });
    await caller.press('a{tab}3{tab}b');
    expect(caller.rows).toEqual(['ab', '3', 'Odd2']);
    await caller.press('{tab}4{tab}');
    expect(caller.rows).toEqual(['ab', '34', 'fine']);
  });
});

describe('helpers', () => {
  test('displayAsset takes a name or a buffer, and its options', async () => {
    const body = `initSequence() {
      this.client.term.write('gone');
      this.displayAsset('page', { clearScreen: true, startRow: 2, font: 'topaz' }, (err, art) => {
        const text = Buffer.from('é ' + art.height + Object.keys(art.mciMap));
        this.displayAsset(text, { encoding: 'utf8' }, () => this.displayAsset(Buffer.from([0xdb]), () =>
          this.displayAsset('nothing', (missing) => this.client.term.write('\\n' + missing.message))));
      });
    }`;
    const { caller } = await visitMod(body, { art: { page: 'top %TL1\n' } });
    // Topaz has its é at 0xE9, where the judge, who knows only CP437, sees Θ.
    expect((await judged(caller)).rows()).toEqual(['', 'top', 'Θ 2TL1█', 'There is no art named "nothing"']);
    expect(caller.output.toString()).toContain('\x1b[0;42 D');
  });

  test('forms are made once, with or without their art', async () => {
    const entry = { art: 'one', config: { art: { two: 'one', three: 'one' } } };
    const prepare = `(async () => {
      const made = (start) => new Promise((done) => start((err, form, created) => done([err, form?.formId, created])));
      return [
        await made((cb) => this.prepViewController('one', 0, mciData.menu, cb)),
        await made((cb) => this.prepViewController('one', 0, mciData.menu, cb)),
        await made((cb) => this.prepViewControllerWithArt('two', 1, {}, cb)),
        await made((cb) => this.displayArtAndPrepViewController('three', 2, { clearScreen: true }, cb)),
        this.getView('three', 1).position, this.getView('three', 9), this.getView('none', 1), this.setViewText('none', 1, 'x'),
      ];
    })()`;
    expect(await evaluateInMod(prepare, { entry, art: { one: ' %TL1\n' } })).toEqual([
      [null, 0, true],
      [null, 0, false],
      [null, 1, true],
      [null, undefined, undefined],
      { row: 1, col: 2 },
      undefined,
      undefined,
      undefined,
    ]);
  });

  test('custom views are filled from formats, and predefined ones refreshed', async () => {
    const body = `mciReady(mciData, cb) { this.prepViewController('main', 0, mciData.menu, () => {
      this.updateCustomViewTextsWithFilter('main', 10, { a: 1, b: 2 });
      this.updateCustomViewTextsWithFilter('main', 10, { a: 5, b: 6 }, { filter: ['{b'] });
      this.client.user.properties.location = 'Hull';
      this.refreshPredefinedMciViewsByCode('main', ['LO']);
      cb(null);
    }); }`;
    const config = {
      mainInfoFormat10: 'a={a}',
      mainInfoFormat11: 'b={b:02}',
      mainInfoFormat13: 'past the gap',
    };
    const { caller } = await visitMod(body, {
      entry: { art: 'page', config },
      art: { page: '%TL10 %TL11 %TL13 %LO' },
    });
    expect(caller.rows).toEqual(['a=1   b=06        Hull']);
  });

  test.each([
    ["cb((done) => this.validateMCIByViewIds('main', [1], done))", undefined],
    [
      "cb((done) => this.validateMCIByViewIds('main', [1, 4], done))",
      { threw: expect.stringContaining('view 4') },
    ],
    [
      "cb((done) => this.validateConfigFields({ host: 'string', port: 'number', tags: 'array', host2: () => true }, done))",
      undefined,
    ],
    [
      "cb((done) => this.validateConfigFields({ host: 'object' }, done))",
      { threw: expect.stringContaining('config.host') },
    ],
    [
      'cb((done) => this.validateConfigFields({ port: (key, config) => config[key] > 99 }, done))',
      { threw: expect.stringContaining('config.port') },
    ],
    [
      "[this.getDateFormat(), this.getTimeFormat(), this.getDateTimeFormat('long')]",
      ['YY', 'h:mm a', 'ddd, MMMM Do, YYYY, h:mm a'],
    ],
    ["(this.config = { timeFormat: 'H' }) && this.getTimeFormat()", 'H'],
    ['[this.haveNext(), this.menuName]', [false, 'trial']],
  ])('%s', async (expression, expected) => {
    const entry = { art: 'page', config: { host: 'h', port: 23, tags: [], dateFormat: 'YY' } };
    const prepared = `(await this.prepViewController('main', 0, mciData.menu), ${expression})`;
    expect(await evaluateInMod(prepared, { entry, art: { page: '%TL1' } })).toEqual(expected);
  });

  test('pausePrompt waits for a key, then nextMenu moves on', async () => {
    const body = 'initSequence() { this.pausePrompt({ row: 2 }, () => this.nextMenu()); }';
    const { caller } = await visitMod(body, {
      entry: { next: 'there' },
      menus: { there: stillMenu('none') },
      prompts: { pause: { art: 'wait' } },
      art: { wait: 'wait' },
    });
    expect(caller.rows).toEqual(['', 'wait']);
    await caller.press('x');
    expect(caller.menu).toBe('there');
  });

  test('promptForInput borrows the focus, and gives back the screen', async () => {
    const body = `constructor(o) { super(o); this.menuMethods = {
      ask: (form, extra, cb) => this.promptForInput(
        { formName: 'sure', formId: 1, promptName: 'sure', prevFormName: 'menu', position: { row: 2, col: 3 } }, { clearAtSubmit: true }, cb),
      answered: (form, extra, cb) => { this.setViewText('menu', 2, 'said ' + form.value.answer); cb(null); },
    }; } ${STANDARD}`;
    const form = {
      0: { mci: { ET1: {} }, actionKeys: [key('?', '@method:ask')] },
      1: { submit: { '*': [{ value: {}, action: '@method:answered' }] } },
    };
    const prompts = { sure: { art: 'sure', mci: { TM1: { argName: 'answer', items: ['y', 'n'] } } } };
    const { caller } = await visitMod(body, {
      entry: { art: 'page', form },
      prompts,
      art: { page: '%ET1\n................\n%TL2', sure: 'Sure? %TM1\n' },
    });
    await caller.press('a?x{right}');
    expect(caller.rows).toEqual(['a', '..Sure? y / n...']);
    await caller.press('{enter}b');
    expect((await judged(caller)).rows()).toEqual(['ab', '................', 'said 1']);
  });
});

describe('the client', () => {
  test('tells who and where the caller is', async () => {
    const facts = `(({ user, term, remoteAddress, currentTheme, node, log }) => {
      term.termWidth = 40;
      return [user.userId, user.username, remoteAddress, node, term.termWidth, term.termHeight, term.env.TERM,
        currentTheme.helpers.getDateTimeFormat(), ['trace', 'debug', 'info', 'warn', 'error'].every((level) => log[level])];
    })(this.client)`;
    expect(await evaluateInMod(facts)).toEqual([
      1,
      'Ada',
      '127.0.0.1',
      1,
      40,
      24,
      'syncterm',
      'MM/DD/YYYY h:mm a',
      true,
    ]);
  });

  test('stores properties, and hangs up', async () => {
    const body = `enter() {
      const { user, term } = this.client;
      term.write('was ' + user.properties.colour);
      user.persistProperty('colour', 'teal', () => this.client.waitForKeyPress(() => this.client.end()));
    }`;
    const { caller, board } = await visitMod(body);
    await caller.press('x');
    expect(caller.isConnected).toBe(false);
    await (await board.call({ user: 'Ada', menu: 'trial' })).sees('was teal');
  });

  test('gives keys and raw bytes, and keys read raw do not reach the next menu', async () => {
    const body = `enter() {
      const { term } = this.client;
      this.client.on('key press', (ch, key) => term.write(JSON.stringify([ch, key?.name]) + '\\n'));
      term.output.on('data', (bytes) => bytes.includes('.') && setImmediate(() => this.gotoMenu('ask')));
    }`;
    const { caller } = await visitMod(body, {
      menus: { ask: { art: 'ask', form: {} } },
      art: { ask: '>%ET1' },
    });
    await caller.press('A7{up}');
    expect(caller.rows).toEqual(['["A","shift + a"]', '["7",null]', '[null,"up arrow"]']);
    await caller.press('.');
    await caller.sees(/^>$/);
  });
});

test('a mod can make its own ViewController, and work a list by hand', async () => {
  const body = `mciReady(mciData, cb) {
    const form = (this.viewControllers.mine = new (core('view_controller').ViewController)({ client: this.client, formId: 0 }));
    form.loadFromMenuConfig({ callingMenu: this, mciMap: mciData.menu, formId: 0 }, () => {
      const [list, label] = [form.getView(1), form.getView(2)];
      list.setItems(['one', 'two']);
      list.redraw();
      list.on('index update', (index) => {
        list.items[index].text += '!';
        list.invalidateRenderCache();
        list.drawItem(index);
        label.setText([list.focusedItemIndex, list.getData(), list.items[index].row, list.mciCode, list.acceptsInput, list.dimens.width].join());
      });
      this.client.on('key press', (ch) => ch === 'x' && (form.setFocus(false), form.switchFocus(1), form.redrawAll()));
      cb(null);
    });
  }`;
  const { caller } = await visitMod(body, { entry: { art: 'page' }, art: { page: '%VM1\n\n%TL2' } });
  await caller.press('{down}x{up}{down}');
  expect((await judged(caller)).rows()).toEqual(['one', 'two!', '1,1,2,VM,true,15']);
});

test('a mod takes its art from its own folder, unless the theme has some', async () => {
  const files = { 'mods/trial/art/page.ans': 'from the mod', 'mods/trial/trial.js': classicMod('') };
  const menus = { trial: { module: '@userModule:trial', art: 'page', form: {} } };
  const themed = {
    'art/themes/red/theme.hjson': '{ info: { name: "Red", author: "x" } }',
    'art/themes/red/page.ans': 'from the theme',
  };
  for (const [more, shown] of [
    [{}, 'from the mod'],
    [themed, 'from the theme'],
  ]) {
    const board = await testBoard({ menus, art: { page: 'general' }, files: { ...files, ...more } });
    expect((await board.call({ menu: 'trial' })).text).toBe(shown);
  }
});

test('a mod that asks where the cursor is hears the answer', async () => {
  const source = classicMod(`enter() {
    this.client.once('cursor position report', (position) => this.client.term.write(position.join(':')));
    this.client.term.rawWrite('\\x1b[2;5H\\x1b[6n');
  }`);
  const { caller } = await callBoard({
    menus: { trial: { module: '@userModule:trial' } },
    files: { 'mods/trial/trial.js': source },
  });
  await caller.seesRows('', '    2:5');
});
