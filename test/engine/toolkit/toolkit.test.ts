// The toolkit as a mod uses it.
import { describe, expect, test } from 'vitest';
import { readPage } from '../../support/manual.ts';
import { judged, testBoard, visitMod } from '../../support/mods.ts';

const LAST_ROW = 23;
const shown = (language) => new RegExp(`\`\`\`${language}\n(.*?)\`\`\``, 's').exec(readPage('screens.md'))[1];

describe("the manual's wall of wishes", () => {
  async function atWall() {
    const files = {
      'mods/wishes/wishes.ts': shown('ts'),
      'mods/wishes/mod.hjson': shown('hjson'),
      'mods/wishes/art/wishes.ans': shown('text').replaceAll('\n', '\r\n'),
    };
    const board = await testBoard({ menus: { home: { form: {} } }, files });
    const ada = await board.call({ user: 'Ada', menu: 'wishes' });
    await ada.press('a');
    await ada.press(' |12Rain %UN {enter}');
    return { board, ada };
  }

  test('takes a line as text, and brings the screen back', async () => {
    const { ada } = await atWall();
    expect(ada.rows).toEqual(['Wishes: A adds, D deletes, Esc leaves', '', '|12Rain %UN']);
    await ada.press('a');
    await ada.press('x'.repeat(70));
    expect((await judged(ada)).text()).toContain(`Your wish: ${'x'.repeat(60)}`);
    expect(ada.text).not.toContain('x'.repeat(61));
    await ada.press('{esc}');
    expect([ada.menu, ada.rows.length]).toEqual(['wishes', 3]);
  });

  test('a question is not answered by keys that were typed before it showed', async () => {
    const { ada } = await atWall();
    await ada.press('dy');
    expect(ada.rows[LAST_ROW]).toBe(' Delete "|12Rain %UN"? (y/N)');
    await ada.press('n');
    expect(ada.rows.slice(2)).toEqual(['|12Rain %UN']);
    await ada.press('d');
    await ada.press('Y');
    expect(ada.rows.length).toBe(1);
  });

  test('a remark takes one key, which the menu does not get', async () => {
    const { board } = await atWall();
    const bo = await board.call({ user: 'Bo', menu: 'wishes' });
    await bo.press('d');
    expect(bo.rows[LAST_ROW]).toBe(' That wish is not yours. (Any key)');
    await bo.press('a');
    expect(bo.rows.slice(2)).toEqual(['|12Rain %UN']);
  });

  test('a caller may think for as long as they like', async () => {
    const { board, ada } = await atWall();
    await ada.press('d');
    await board.advance(120_000);
    expect([ada.menu, board.errors]).toEqual(['wishes', []]);
    await ada.sees('(y/N)');
  });
});

/** A classic mod whose key `x` runs this, with `ui` and `say` at hand. */
async function pressing(code) {
  const entry = { form: { 0: { actionKeys: [{ keys: ['x'], action: '@method:go' }] } } };
  const visit = await visitMod(
    `menuMethods = { go: async () => {
      const { ui } = this.client;
      const say = (text) => ui.screen.paint(2, 1, String(text).padEnd(30));
      ${code}
    } };
    async mciReady(data) { await this.standardMCIReadyHandler(data); this.client.ui.screen.paint(1, 1, 'Menu'); }`,
    { entry, files: { 'mods/trial/art/map.ans': 'The map' } },
  );
  await visit.caller.press('x');
  return visit;
}

describe('a pop-up', () => {
  test('gives its result, and the menu comes back with what it drew meanwhile', async () => {
    const { caller } = await pressing(`say(await ui.popUp(async (over) => {
      over.screen.paint(1, 1, 'Toss', '|15|17');
      ui.screen.paint(3, 1, 'Beneath');
      return (await over.readKey()).ch;
    }));`);
    expect([caller.rows, caller.cell(1, 1)]).toEqual([['Toss'], { char: 'T', fg: 15, bg: 4 }]);
    await caller.press('h');
    expect(caller.rows).toEqual(['Menu', 'h', 'Beneath']);
  });

  test("finds the mod's art, and does without art that is missing", async () => {
    const { caller } = await pressing(`await ui.popUp(async (over) => {
      over.screen.paint(2, 1, [await over.showArt('map'), await over.showArt('none')].join());
      await over.readKey();
    });`);
    expect(caller.rows).toEqual(['The map', 'true,false']);
  });

  test('lets a second open over it, and waits for that before it closes', async () => {
    const { board, caller } = await pressing(`
      ui.after(500, async () => say(await ui.confirm('Sure?')));
      await ui.popUp((over) => { over.screen.paint(1, 1, 'Wait'); return over.sleep(1000); });`);
    await board.advance(2000);
    expect([caller.rows[0], caller.rows[LAST_ROW]]).toEqual(['Wait', ' Sure? (y/N)']);
    await caller.press('y');
    expect(caller.rows).toEqual(['Menu', 'true']);
  });

  test.each(['ui.readKey()', 'this.readKey()', 'ui.readKeyWithin(9000)'])(
    "gives its key to the menu's own %s",
    async (read) => {
      const { caller } = await pressing(
        `say(await ui.popUp(async () => (await ${read}).ch + (await ${read}).ch));`,
      );
      await caller.press('hi');
      expect(caller.rows).toEqual(['Menu', 'hi']);
    },
  );

  test('keeps the key that it waits for itself from a menu that reads meanwhile', async () => {
    const { caller } = await pressing(
      `const told = ui.tell('one\\ntwo'); say((await ui.readKey()).ch); await told;`,
    );
    expect(caller.rows[LAST_ROW]).toBe(' one two (Any key)');
    await caller.press('ab');
    expect(caller.rows).toEqual(['Menu', 'b']);
  });

  test('that throws is taken away', async () => {
    const { caller } = await pressing(`
      await ui.popUp(async (over) => { over.screen.clear(); throw new Error('bang'); }).catch(({ message }) => say(message));`);
    expect(caller.rows).toEqual(['Menu', 'bang']);
  });

  test('whose timer throws costs the caller that screen', async () => {
    const { board, caller } = await pressing(
      `await ui.popUp((over) => { over.after(10, () => { throw new Error('bang'); }); return over.readKey(); });`,
    );
    await board.advance(10);
    await caller.sees('is not available right now');
  });

  test('of a menu that has been left takes nothing from the next', async () => {
    const { caller } = await pressing(`await this.prevMenu(); void ui.tell('Late'); void ui.ask('Later');`);
    expect([caller.menu, caller.text.includes('Late')]).toEqual(['lobby', false]);
  });
});

test('a question in a place of its own starts from a text, and leaves the row as it was', async () => {
  const { caller } = await pressing(
    `say(await ui.ask('Name', { text: 'Ad', at: { row: 1, col: 3, width: 20 } }));`,
  );
  expect(caller.rows).toEqual(['MeName: Ad']);
  await caller.press('a{enter}');
  expect(caller.rows).toEqual(['Menu', 'Ada']);
});

test('a listener has every key until it stops', async () => {
  const { caller } = await pressing(`let seen = '';
    const stop = ui.takeKeys(({ ch }) => { say(seen += ch); if (ch === '.') stop(); });`);
  await caller.press('axb.c');
  expect(caller.rows[1]).toBe('axb.');
});

test('a mod may keep a silent line for long, and its screen comes back', async () => {
  const { board, caller } = await pressing(`say(await ui.withRawLine(async (line) => {
    ui.screen.paint(3, 1, 'Unsent');
    return String((await require('node:events').once(line, 'data'))[0]);
  }));`);
  await board.advance(120_000);
  await caller.press('q');
  await caller.sees(/Menu\nq\nUnsent/);
  expect(board.errors).toEqual([]);
});

test('a mod may keep something of its own as client.ui', async () => {
  const { caller } = await pressing(`this.client.ui = 'mine'; say(this.client.ui);`);
  expect(caller.rows[1]).toBe('mine');
});

test('a paged list reads only what comes into sight', async () => {
  const source = `import { ScreenModule, requireList, showPagedList } from 'lightbar-bbs';
    export default class extends ScreenModule { async mciReady({ menu }) {
      await this.prepViewController('list', 0, menu);
      const read = async (offset, limit) => (this.args.reads.push(offset), Array.from({ length: limit }, (_, at) => ({ text: 'Row ' + (offset + at) })));
      await showPagedList(this.ui, requireList(this, 'list', 1), { length: 1e6, read });
    } }`;
  const board = await testBoard({
    menus: {
      rows: { module: '@userModule:rows', art: 'rows', form: { 0: { mci: { VM1: { height: 5 } } } } },
    },
    art: { rows: '%VM1' },
    files: { 'mods/rows/rows.ts': source },
  });
  const reads = [];
  const caller = await board.call({ menu: 'rows', extraArgs: { reads } });
  await caller.press('{end}');
  await caller.sees('Row 999999');
  expect(reads).toEqual([0, 999_950]);
});

describe('a paged list of a mod', () => {
  async function listing(rows) {
    const source = `import { ScreenModule, labelFocusedItem, requireList, showPagedList } from 'lightbar-bbs';
      const page = (offset, length) => Array.from({ length }, (_, at) => ({ text: 'Row', n: offset + at }));
      export default class extends ScreenModule { async mciReady({ menu }) {
        await this.prepViewController('list', 0, menu);
        const list = requireList(this, 'list', 1);
        await showPagedList(this.ui, list, { length: 500, read: async (...range) => page(...range), ${rows} });
        labelFocusedItem(this, 'list', list);
      } }`;
    const form = { 0: { mci: { VM1: { height: 5 }, TL10: { width: 20 } } } };
    const config = { listInfoFormat10: 'No. {n}' };
    const board = await testBoard({
      menus: { rows: { module: '@userModule:rows', art: 'rows', form, config } },
      art: { rows: '%TL10\r\n%VM1' },
      files: { 'mods/rows/rows.ts': source },
    });
    const caller = await board.call({ menu: 'rows' });
    await caller.press('{end}');
    return { board, caller };
  }

  test('labels the item in focus once it has been read', async () => {
    await (await listing('')).caller.sees('No. 499');
  });

  test.each([
    ['async read() {}', 'read must return an array'],
    ['async read(offset, limit) { if (!offset) return page(0, limit); }', 'read must return an array'],
    ['length: Promise.resolve(3)', 'length must be a whole number'],
    ['length: { count: 3 }', 'length must be a whole number'],
  ])('with %s costs the caller that screen', async (rows, cause) => {
    const { board, caller } = await listing(rows);
    await board.advance(3000);
    expect([caller.menu, board.errors]).toEqual(['lobby', [expect.stringContaining(cause)]]);
  });
});

describe("a validator's message", () => {
  const form = (validate) => ({ 0: { mci: { ET1: { width: 10, validate }, ET2: { width: 10 } } } });
  const FOOT = `A %ET1\r\nB %ET2\x1b[24;1HFoot of the art`;

  test('shows on a menu without a module, until the caller gets past the field', async () => {
    const menus = { plain: { art: 'two', form: form('@systemMethod:validateNonEmpty') } };
    const caller = await (await testBoard({ menus, art: { two: FOOT } })).call({ menu: 'plain' });
    await caller.press('{tab}o');
    expect([caller.rows[0], caller.rows[LAST_ROW]]).toEqual(['A o', ' Field cannot be empty']);
    await caller.press('{tab}k');
    expect([caller.rows[1], caller.rows[LAST_ROW]]).toEqual(['B k', 'Foot of the art']);
  });

  const refusing = (more) =>
    visitMod(
      `menuMethods = { check(text) { throw new Error('Not ' + text); }, ${more} };
      mciReady(data) { return this.standardMCIReadyHandler(data); }`,
      { entry: { art: 'two', form: form('@method:check') }, art: { two: FOOT } },
    );

  test("shows as text on a mod's form, and the next one takes its place", async () => {
    const { caller } = await refusing('');
    await caller.press('|12abc{tab}');
    expect(caller.rows[LAST_ROW]).toBe(' Not |12abc');
    await caller.press('{backspace*5}{tab}');
    expect(caller.rows[LAST_ROW]).toBe(' Not |');
  });

  test.each(['text.nope()', 'nope'])('is a plain line for the fault in %s, which is logged', async (code) => {
    const { board, caller } = await refusing(`check(text) { ${code}; }`);
    await caller.press('z{tab}');
    expect(caller.rows[LAST_ROW]).toBe(' Sorry, this field cannot be checked right now.');
    expect(board.errors).toEqual([expect.stringMatching(/validator "@method:check" failed: .*nope/)]);
  });

  test('is left to a module that listens for it', async () => {
    const { caller } = await refusing(
      'viewValidationListener: (error) => void this.client.ui.screen.paint(3, 1, error.friendlyText)',
    );
    await caller.press('z{tab}');
    expect([caller.rows[2], caller.rows[LAST_ROW]]).toEqual(['Not z', 'Foot of the art']);
  });

  test('does not cover a field on the last row', async () => {
    const menus = { plain: { art: 'low', form: form('@systemMethod:validateNonEmpty') } };
    const caller = await (await testBoard({ menus, art: { low: '\x1b[24;1HA %ET1        %ET2' } })).call({
      menu: 'plain',
    });
    await caller.press('{tab}o');
    expect(caller.rows.slice(LAST_ROW - 1)).toEqual([' Field cannot be empty', 'A o']);
  });
});
