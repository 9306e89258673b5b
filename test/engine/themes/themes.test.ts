import { expect, test } from 'vitest';
import { callBoard, formMenu, LOGIN_ART, logInAs, loginMenu, stillMenu } from '../../support/board.ts';

const theme = (id, customization = {}, art = {}, info = {}) => ({
  [`art/themes/${id}/theme.hjson`]: JSON.stringify({
    info: { name: id.toUpperCase(), author: 'test', ...info },
    customization,
  }),
  ...Object.fromEntries(Object.entries(art).map(([name, text]) => [`art/themes/${id}/${name}.ans`, text])),
});

test('a theme restyles views by number, but cannot change what the form does', async () => {
  const menus = { form: formMenu('form', { MET1: { maxLength: 3, fillChar: '-' }, TL2: { text: 'plain' } }) };
  const look = { menus: { form: { mci: { ET1: { width: 6, maxLength: 99 }, TL2: { text: 'themed' } } } } };
  const { caller } = await callBoard({ menus, files: theme('red', look, { form: '%ET1\n%TL2' }) });
  await caller.press('abcdef');
  await caller.seesRows('abc---', 'themed');
});

test('a theme reaches one form, one MCI key, the config and prompts', async () => {
  const variant = (text) => ({ mci: { TL1: { text } } });
  const menus = {
    form: { art: 'form', prompt: 'ask', form: { 0: { TL: variant('one'), TLTL: variant('two') } } },
  };
  const look = {
    menus: {
      form: {
        config: { cls: false },
        TLTL: { mci: { TL1: { textStyle: 'upper' } } },
        0: { mci: { TL1: { textStyle: 'l33t' } } },
      },
    },
    prompts: { ask: variant('themed prompt') },
  };
  const art = { form: '%TL1 %TL2\n', ask: '%TL1' };
  const { caller, board } = await callBoard({
    menus,
    prompts: { ask: { art: 'ask' } },
    art,
    files: theme('red', look),
  });
  await caller.seesRows('TWO', 'themed prompt');
  const themed = board.setup.themes.get('red').menus.get('form');
  expect([themed.config.cls, themed.form[0].TL.mci.TL1.textStyle]).toEqual([false, 'l33t']);
});

test("a theme's views do not stop a menu without a form from advancing", async () => {
  const menus = {
    first: { art: 'first', next: 'second', config: { pause: true } },
    second: stillMenu('second'),
  };
  const files = theme('red', { menus: { first: { mci: { SW1: { width: 4, justify: 'right' } } } } });
  const { caller } = await callBoard({ menus, art: { first: '%SW1\n', second: 'second' }, files });
  await caller.sees(/^ {2}80/);
  await caller.press('x');
  await caller.seesRows('second');
});

test.each([
  ['blue', 'blue art BLUE', 'default art'],
  ['gone', 'default art RED', 'default art'],
  ['hidden', 'default art RED', 'default art'],
])(
  'a user whose theme is %s sees the right art, falling back to the default theme',
  async (id, first, second) => {
    const toMore = [{ keys: ['m'], action: '@menu:more' }];
    const { caller, addUser } = await callBoard({
      config: { theme: { default: 'red', preLogin: 'blue' } },
      menus: {
        login: loginMenu('home'),
        home: stillMenu('home', { actionKeys: toMore }),
        more: stillMenu('more'),
      },
      art: { login: 'general art', home: 'general art', more: 'general art' },
      files: {
        ...theme('blue', { defaults: { passwordChar: '?' } }, { login: LOGIN_ART, home: 'blue art %UT' }),
        ...theme('hidden', {}, { home: 'hidden art' }, { enabled: false }),
        ...theme('red', {}, { home: 'default art %UT', more: 'default art' }),
      },
    });
    await addUser('Ada', { theme_id: id });
    await caller.press(logInAs('Ada').replace(/\{enter\}$/, ''));
    await caller.sees('Word: ???');
    await caller.press('{enter}');
    await caller.seesRows(first);
    await caller.press('m');
    await caller.seesRows(second);
  },
);
