import {
  BACK,
  form,
  handlers,
  list,
  marked,
  prompted,
  RECORDS,
  THEME,
  TWO_THEMES,
  testMistakes,
  theme,
  view,
  WORDS,
} from './boards.ts';

testMistakes({
  views: {
    'an unknown property': [{ it: view('field', '»ET1: { widht: 5 }') }, 'warning', 'Did you mean "width"?'],
    'a wrong type': [{ it: view('field', '»ET1: { password: "yes" }') }, 'error', 'must be true or false'],
    'a property of the view that the art does not have there': [
      { it: view('field', '»VM1: { items: ["a"] }') },
      'warning',
      'a %ET view',
    ],
    "a theme's property": [
      { it: view('field', ''), files: { [THEME]: theme('it: { mci: { ET1: {\n»justify: "centre"\n} } }') } },
      'warning',
      'Did you mean "center"?',
    ],
    'a format': [
      { it: view('list', '»VM1: { itemFormat: "{text!styleUper}" }') },
      'warning',
      '"styleUpper"?',
    ],
    "a format in a menu's config": [
      { it: 'config: {\n»mainInfoFormat10: "{a:<<<}"\n}' },
      'warning',
      'not a format specification',
    ],
    'a field that the art lacks': [
      { it: view('field', '»ET2: { argName: "a" }') },
      'error',
      'field.ans has no view 2',
    ],
    'a label that one variant lacks': [
      {
        it: view('pic', '»TL1: { text: "a" }'),
        files: { 'art/general/pic1.ans': '%TL1', 'art/general/pic2.ans': '' },
      },
      'warning',
      'pic2.ans has no view 1',
    ],
    "a field that one theme's art lacks": [
      {
        it: view('fields', '»ET1: { argName: "a" }'),
        files: { ...TWO_THEMES, 'art/themes/two/fields.ans': '%ET2' },
      },
      'error',
      'In the theme "two"',
    ],
    "a theme's view that the art lacks": [
      { files: { [THEME]: theme('»it: { mci: { TL4: { width: 3 } } }') } },
      'warning',
      'no view 4',
    ],
    "a theme's form beside its mci": [
      { it: view('field', ''), files: { [THEME]: theme('it: { mci: {}\n»0: { mci: {} } }') } },
      'warning',
      'Join them',
    ],
    'two codes with one id': [
      { it: 'art: "pic"', files: { 'art/general/pic.ans': '%TL1\n\n»%UN1' } },
      'warning',
      '%UN1 is dropped',
    ],
    'an unknown code': [
      { it: 'art: "pic"', files: { 'art/general/pic.ans': 'a\n»%ZZ1' } },
      'warning',
      'no MCI code',
    ],
    'a view that a module needs': [{ it: 'art: "plain"\n»module: "whos_online"' }, 'error', 'needs view 1'],
    'art that a module needs': [{ it: '»module: "onelinerz"' }, 'error', 'config.art.view'],
    'no layout for the art': [
      { it: `art: "list"\nform: { 0: {\n»HM: { actionKeys: [${BACK}] }\n} }` },
      'error',
      'Add one named VM',
    ],
    'a hot key beyond the items': [
      { it: list(WORDS, handlers('{}'), '»hotKeys: { Y: 0, N: 2 }') },
      'warning',
      'from 0 to 1',
    ],
    'a key for a view that is not there': [
      { it: form('field', '', '»{ keys: ["x"], viewId: 4 }') },
      'warning',
      'view 4',
    ],
    'a second form without a module': [
      { it: `form: { 0: { actionKeys: [${BACK}] }\n»1: {} }` },
      'warning',
      'only form 0',
    ],
  },

  handlers: {
    'an unknown argName': [{ it: list(WORDS, marked('{ choise: 0 }')) }, 'warning', 'Did you mean "choice"?'],
    'an id in place of the argName': [{ it: list(WORDS, marked('{ 1: 0 }')) }, 'warning', 'Write "choice"'],
    'an index out of range': [{ it: list(WORDS, marked('{ choice: 2 }')) }, 'warning', 'from 0 to 1'],
    'an index in quotes': [{ it: list(WORDS, marked('{ choice: "0" }')) }, 'warning', 'Write 0.'],
    "an item's text": [{ it: list(WORDS, marked('{ choice: "No" }')) }, 'warning', 'Write 1.'],
    'an index where there is data': [
      { it: list(RECORDS, marked('{ choice: 1 }')) },
      'warning',
      'Write "no".',
    ],
    'unknown data': [{ it: list(RECORDS, marked('{ choice: "yse" }')) }, 'warning', 'Did you mean "yes"?'],
    "an index beyond a theme's items": [
      {
        it: list(WORDS, marked('{ choice: 1 }')),
        files: { ...TWO_THEMES, [THEME]: theme('it: { mci: { VM1: { items: ["Ok"] } } }') },
      },
      'warning',
      'In the theme "one"',
    ],
    'lower case against capitals': [{ it: prompted(marked('{ command: "q" }')) }, 'warning', 'Write "Q".'],
    'lower case against capitals that the art asks for': [
      {
        it: form('pic', `submit: { *: [\n${marked('{ 1: "q" }')}\n] }`),
        files: { 'art/general/pic.ans': '%ET1(5,U)' },
      },
      'warning',
      'Write "Q".',
    ],
    'a number against typed text': [{ it: prompted(marked('{ command: 1 }')) }, 'warning', 'Write "1"'],
    'more than can be typed': [{ it: prompted(marked('{ command: "GOODBYE" }')) }, 'warning', 'maxLength'],
    'no value': [{ it: prompted('»{ action: "bye" }') }, 'warning', 'no "value"'],
    'a view that cannot submit': [
      { it: form('fields', `mci: { ET1: {}, ET2: {} }\nsubmit: {\n»1: [${handlers('{}')}]\n}`) },
      'warning',
      'view 2 does',
    ],
    'the same value twice': [
      { it: prompted(`${handlers('{ command: "A" }')}\n${marked('{ command: "A" }')}`) },
      'warning',
      'shadowed by the one on line 11',
    ],
    'one after a catch-all': [
      { it: prompted(`{ value: { command: null }, action: "main" }\n${marked('{ command: "A" }')}`) },
      'warning',
      'shadowed',
    ],
    'a second button': [
      {
        it: form(
          'pic',
          `mci: { BT1: { submit: true }, BT2: { submit: true } }\nsubmit: { *: [\n{ value: { 1: null }, action: "main" }\n${marked('{ 2: null }')}\n] }`,
        ),
        files: { 'art/general/pic.ans': '%BT1 %BT2' },
      },
      'warning',
      '"accept"',
    ],
    'a login without a password': [
      {
        it: form(
          'field',
          'mci: { ET1: { argName: "username" } }\nsubmit: { *: [\n»{ value: {}, action: "@systemMethod:login" }\n] }',
        ),
      },
      'error',
      'reads "password"',
    ],
    'handlers without a prompt': [
      { it: `art: "plain"\n»submit: [${handlers('{}')}]` },
      'warning',
      'no "prompt"',
    ],
  },
});
