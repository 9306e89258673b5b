import { expect, test } from 'vitest';
import { COMMAND_ART, COMMAND_PROMPT, startExample, stopArt, stops } from './hjson-board.ts';

test('menus come from included files, and a reference shares a block between them', async () => {
  const menus = `{
    includes: [
      upstairs.hjson
      parts/downstairs.hjson
    ]
    shared: {
      keys: [
        {
          keys: [ "escape" ]
          action: @systemMethod:prevMenu
        }
        { keys: [ "d" ], action: "@menu:cellar" }
      ]
    }
    menus: {
      telnetConnected: {
        art: hall
        form: { 0: { actionKeys: [{ keys: ["u"], action: "@menu:attic" }] } }
      }
    }
  }`;
  const room = (name) => `{
    menus: {
      ${name}: {
        art: ${name}
        form: {
          0: {
            actionKeys: @reference:shared.keys
          }
        }
      }
    }
  }`;
  const files = { 'config/upstairs.hjson': room('attic'), 'config/parts/downstairs.hjson': room('cellar') };
  const caller = (await startExample(menus, stopArt('hall', 'attic', 'cellar'), { files })).call();
  await caller.sees('At hall');
  for (const [keys, place] of [
    ['u', 'attic'],
    ['d', 'cellar'],
    ['{esc}', 'attic'],
    ['{esc}', 'hall'],
  ]) {
    await caller.press(keys);
    await caller.seesRows(`At ${place}`);
  }
});

const SHOW = `
  const { MenuModule } = require('lightbar-bbs');
  const tell = (value) =>
    Array.isArray(value) ? '[' + value.map(tell).join(' ') + ']'
    : value.format ? value.format('[moment] YYYY-MM-DD HH:mm:ss')
    : JSON.stringify(value);
  exports.getModule = class extends MenuModule {
    finishedLoading() { this.client.term.write(tell(this.menuConfig.config.given)); }
  };`;

test.each([
  ['', 'Fern', '"Fern"'],
  ['', '42', '"42"'],
  [':string', 'Moss', '"Moss"'],
  [':string:array', 'Fern,Moss', '["Fern" "Moss"]'],
  [':boolean', '1', 'true'],
  [':boolean', 'True', 'true'],
  [':boolean', 'false', 'false'],
  [':boolean', 'heron', 'false'],
  [':bool', 'true', 'true'],
  [':boolean:array', 'false,True,TRUE', '[false true true]'],
  [':number', '42', '42'],
  [':number', '0', '0'],
  [':number:array', '42,7', '[42 7]'],
  [':number', 'heron', '"@environment:GIVEN:number"'],
  [':number', undefined, '"@environment:GIVEN:number"'],
  [':object', '{"x":"y"}', '{"x":"y"}'],
  [':object:array', '{"x":"y"},{"z":1}', '[{"x":"y"} {"z":1}]'],
  [':timestamp', '2031-02-03', 'moment 2031-02-03 00:00:00'],
  [
    ':timestamp:array',
    "2031-02-03,1994-06-07T08:09:10'",
    '[moment 2031-02-03 00:00:00 moment 1994-06-07 08:09:10]',
  ],
])('@environment:GIVEN%s, set to %s, reaches the screen as %s', async (type, value, shown) => {
  const menus = `menus: {
    telnetConnected: {
      module: @userModule:show
      form: {}
      config: {
        given: @environment:GIVEN${type}
      }
    }
  }`;
  const { call } = await startExample(menus, {}, { env: { GIVEN: value }, files: { 'mods/show.js': SHOW } });
  await call().seesRows(shown);
});

test("the environment gives a board's name, a lightbar's items and its focus, with no mod", async () => {
  const menus = `menus: {
    telnetConnected: {
      art: hall
      form: {
        0: {
          mci: {
            VM1: {
              items: @environment:ROOMS:string:array
              focusItemIndex: @environment:FIRST:number
            }
          }
          submit: { *: [{ value: { 1: 1 }, action: "@menu:cellar" }] }
        }
      }
    }
    ${stops('cellar')}
  }`;
  const { call } = await startExample(
    menus,
    { 'hall.ans': '%BN\n%VM1', ...stopArt('cellar') },
    {
      config: 'general: { boardName: "@environment:NAME" }',
      env: { NAME: 'The Boathouse', ROOMS: 'Attic,Cellar', FIRST: '1' },
    },
  );
  const caller = call();
  await caller.seesRows('The Boathouse', 'Attic', 'Cellar');
  await caller.press('{enter}');
  await caller.sees('At cellar');
});

const ASKING = `{
  menus: {
    telnetConnected: {
      art: hall
      prompt: command
      submit: [{ value: { command: "C" }, action: "@menu:cellar" }]
    }
    ${stops('cellar')}
  }
}`;
const ART = { ...COMMAND_ART, ...stopArt('hall', 'cellar') };
const under = (folder, files) =>
  Object.fromEntries(Object.entries(files).map(([name, text]) => [`${folder}/${name}`, text]));

test.each([
  [
    'a prompt.hjson beside the menus',
    '',
    { 'config/menu.hjson': ASKING, 'config/prompt.hjson': COMMAND_PROMPT, ...under('art/general', ART) },
  ],
  [
    "a menu file and a prompt file of the sysop's naming",
    'general: { menuFile: "boathouse.hjson", promptFile: "questions.hjson" }',
    {
      'config/boathouse.hjson': ASKING,
      'config/questions.hjson': COMMAND_PROMPT,
      ...under('art/general', ART),
    },
  ],
  [
    'menus, prompts, art and themes all under mods',
    'general: { menuFile: "boathouse.hjson" }, defaults: { theme: "old" }, preLoginTheme: "old"',
    {
      ...under('mods', { 'boathouse.hjson': ASKING, 'prompt.hjson': COMMAND_PROMPT }),
      ...under('mods/art', { ...ART, 'hall.ans': 'The theme should win' }),
      ...under('mods/themes/old', {
        'theme.hjson': 'info: { name: "Old", author: "Us" }',
        ...stopArt('hall'),
      }),
    },
  ],
])('a board works with %s', async (_, config, files) => {
  const { call, errors } = await startExample(undefined, {}, { config, files });
  const caller = call();
  await caller.seesRows('At hall', 'Command:');
  await caller.press('c{enter}');
  await caller.sees('At cellar');
  expect(errors()).toEqual([]);
});
