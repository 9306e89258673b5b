import fc from 'fast-check';
import { expect, test } from 'vitest';
import { judged } from '../../../support/mods.ts';
import { bodyOf, messageBoard } from './rig.ts';

async function reading(message) {
  const rig = await messageBoard();
  await rig.post(message);
  return rig.visit('Bo', 'readMessage');
}

test('quotes, the tear line and the origin take the colours of the theme', async () => {
  const body = ' AQ> quoted\nown |12red\n--- dashes\n--- Tosser\n * Origin: Far (1:2/3)';
  const screen = await judged(await reading({ body }));
  expect(screen.rows().slice(5, 10).join('\n')).toBe(body.replace('|12', ''));
  const cells = [
    [6, 2],
    [6, 4],
    [6, 6],
    [7, 1],
    [7, 5],
    [8, 5],
    [9, 1],
    [9, 5],
    [10, 4],
  ];
  expect(cells.map((at) => screen.cell(...at).fg)).toEqual([11, 8, 3, 7, 9, 7, 8, 3, 3]);
});

test('ANSI draws inside the body, and long coloured text still wraps at words', async () => {
  const picture = await reading({
    body: '\x1b[2J\x1b[2;5H\x1b[1;32m██\x1b[1;1Htop\x1b[3;1H\x1b[41m\n--- Tosser',
  });
  const screen = await judged(picture);
  expect(bodyOf(picture)).toBe('top\n    ██\n\n--- Tosser');
  expect([screen.cell(7, 5), screen.cell(9, 1)]).toMatchObject([{ fg: 10 }, { fg: 7, bg: 0 }]);
  const prose = await reading({ body: '\x1b[31mcoloured\x1b[0m '.repeat(10) });
  expect(bodyOf(prose)).toBe(`${'coloured '.repeat(8).trim()}\ncoloured coloured`);
});

const FULL_ROW = `${'█'.repeat(79)}#`;

test.each([
  ['wrapped by the terminal', `\x1b[1;33m${FULL_ROW}\x1b[1;32m${FULL_ROW}`],
  ['each with a line end', `\x1b[1;33m${FULL_ROW}\n\x1b[1;32m${FULL_ROW}\n`],
  ['in pipe colours', `|14${FULL_ROW}\n|10${FULL_ROW}`],
  ['without colours', `${FULL_ROW}\n${FULL_ROW}`],
  ['made of repeats', '█\x1b[78b#'.repeat(2)],
])('a picture keeps column 80 of rows %s, and the next message clears it', async (_, body) => {
  const rig = await messageBoard();
  await rig.post({ body });
  await rig.post({ body: 'Words.' });
  const caller = await rig.visit('Bo', 'readMessage');
  expect((await judged(caller)).rows().slice(5, 8)).toEqual([FULL_ROW, FULL_ROW, '']);
  await caller.press('n');
  expect((await judged(caller)).rows().slice(5, 7)).toEqual(['Words.', '']);
});

test('text has colon colours and no music, and a picture may insert and delete', async () => {
  const text = await reading({ body: '\x1b[38:5:200mpink\x1b[MFT120O3CDE♫ song' });
  expect([bodyOf(text), (await judged(text)).cell(6, 1).fg]).toEqual(['pink song', 200]);
  const picture = await reading({ body: 'two\x1b[G\x1b[Lonne\x1b[2G\x1b[P\x1b[I|' });
  expect(bodyOf(picture)).toBe('one     |\ntwo');
});

test.each([
  ['text', ''],
  ['a picture', '\x1b[H'],
])('%s that takes many turns can be read to its end, searched and quoted', async (_, start) => {
  const lines = Array.from({ length: 3000 }, (_, i) => ` \x1b[3${i % 8}mline ${i}`);
  const caller = await reading({ body: start + lines.join('\n') });
  await caller.sees('line 0');
  await caller.press('{end}');
  await caller.sees('line 2999');
  await caller.press('fline 1500{enter}');
  await caller.sees('line 1501');
  await caller.press('r{enter}{enter}{ctrl+r}{end}');
  await caller.sees('Ze>  line 2999');
});

test('a picture that redraws itself without end is cut short, and the reader says so', async () => {
  const caller = await reading({ body: `\x1b[4000Hx${'\x1b[T'.repeat(6000)}` });
  await caller.sees('too long to show');
});

test('names and subjects show as they were written', async () => {
  const rig = await messageBoard();
  await rig.post({ from: '|12%UN|UN', to: '{BN}|CU9', subject: '|04{subject} \x1b[2J' });
  const caller = await rig.visit('Bo', 'messageList');
  for (const keys of ['', '{enter}', 'r']) {
    await caller.press(keys);
    expect(caller.text).toContain('|12%UN|UN');
    expect(caller.text).toContain('|04{subject} [2J');
  }
});

test('no body reaches outside the reader, or sends the terminal anything but drawing', async () => {
  const { post, visit } = await messageBoard();
  const piece = fc.constantFrom(
    ...[
      '\x1b[1;1H',
      '\x1b[99A',
      '\x1b[24;70H',
      '\x1b[2J',
      '\x1b[5L',
      '\x1b[6n',
      '\x1b[0;40 D',
      '\x1bc',
      '\x07',
    ],
    ...['\x1b]0;title\x07', '\x1bP+q\x1b\\', '\x1b[?1049h', '\x1b[MFT120\x0e', '\x9b2J', '\x1b[41m', '\x1b'],
    ...['|CU9', '|UN', '%UN', '{BN}', '\n', '\b\b\b', 'x'.repeat(90), ' AQ> '],
  );
  const bodies = fc.sample(fc.array(piece, { minLength: 1, maxLength: 20 }), { seed: 6, numRuns: 40 });
  for (const body of bodies) await post({ body: body.join('') });
  const caller = await visit('Bo', 'readMessage');
  const frameOf = (rows) => [...rows.slice(0, 5), ...rows.slice(22)].join('\n').replace(/ +\d+ of 40/, '');
  const frame = frameOf(caller.rows);
  const start = caller.output.length;
  for (const _ of bodies) {
    expect(frameOf(caller.rows)).toBe(frame);
    expect(bodyOf(caller)).not.toMatch(/Bo|Lightbar/);
    await caller.press('n');
  }
  expect((await judged(caller)).rows()).toEqual(caller.rows);
  const sent = caller.output.subarray(start).toString('latin1');
  expect(sent.replace(/\x1b\[[\d;]*[mA-DHKX]|[\r\n\b]/g, '')).not.toMatch(/[\0-\x1f]/);
});

test('the reader scrolls, finds, and comes back from its help as it was', async () => {
  const lines = Array.from({ length: 60 }, (_, at) => `Line ${at + 1}${at % 25 === 24 ? ' needle' : ''}`);
  const caller = await reading({ body: lines.join('\n') });
  await caller.press('{down*2}');
  expect(caller.rows[5]).toBe('Line 3');
  await caller.press('fNEEDLE{enter}');
  expect(bodyOf(caller)).toContain('Line 25 needle');
  await caller.press('{ctrl+n}');
  expect(bodyOf(caller)).toContain('Line 50 needle');
  const before = caller.text;
  await caller.press('?');
  expect(caller.text).toContain('Keys of the reader');
  await caller.press('q');
  expect([caller.text, (await judged(caller)).text()]).toEqual([before, before]);
  await caller.press('fhaystack{enter}');
  expect(caller.text).toContain('That is not in this message.');
  await caller.press(' {home}');
  expect(caller.rows[5]).toBe('Line 1');
});

test('a download is said to be unavailable, and reading goes on', async () => {
  const actionKeys = [
    { keys: ['d'], action: '@method:addToDownloadQueue' },
    { keys: ['q'], action: '@systemMethod:prevMenu' },
  ];
  const { post, visit } = await messageBoard({ menus: { readMessage: { form: { 4: { actionKeys } } } } });
  await post();
  const caller = await visit('Bo', 'readMessage');
  await caller.press('d');
  expect(caller.text).toMatch(/Words\.[\s\S]*Downloading is not available/);
  await caller.press(' q');
  expect(caller.menu).toBe('lobby');
});

test('mail from a sender with no account cannot be answered, even if a user has that name', async () => {
  const { mailTo, visit } = await messageBoard();
  await mailTo('Bo', { from: 'Cy' });
  const caller = await visit('Bo', 'inbox');
  await caller.press('{enter}r');
  expect([caller.menu, caller.text]).toEqual(['readMessage', expect.stringContaining('no account')]);
});
