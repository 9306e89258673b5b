import { expect, test } from 'vitest';
import { startExample } from './hjson-board.ts';

async function callForm(art, mci, themeMci = '') {
  const menus = `menus: { telnetConnected: { art: "form", form: { 0: { mci: { ${mci} } } } } }`;
  const theme = `{
    info: { name: "Plain", author: "Us" }
    customization: { menus: { telnetConnected: { mci: { ${themeMci} } } } }
  }`;
  const options = {
    config: 'general: { boardName: "The Boathouse" }',
    files: { 'art/themes/plain/theme.hjson': theme },
  };
  return (await startExample(menus, { 'form.ans': art }, options)).call();
}

test('a predefined code with an id takes a style from the theme', async () => {
  const caller = await callForm('%BN1\n%BN', '', 'BN1: { textStyle: "first lower" }');
  await caller.seesRows('tHE bOATHOUSE', 'The Boathouse');
});

test('a code that is written twice gives the usual colours and those of the focus', async () => {
  const caller = await callForm('\x1b[32m%VM1\x1b[37;44m%VM1', 'VM1: { items: ["oars", "sail"] }');
  await caller.seesRows('oars', 'sail');
  expect([caller.screen.cell(1, 1), caller.screen.cell(2, 1)]).toMatchObject([
    { fg: 7, bg: 4 },
    { fg: 2, bg: 0 },
  ]);
});

test('a mask takes a date, and refuses what is not a digit', async () => {
  const caller = await callForm('Day: %ME1', 'ME1: { maskPattern: "##/##/####" }');
  await caller.sees('Day:');
  await caller.press('03x022031');
  await caller.seesRows('Day: 03/02/2031');
});

test('an item format colours, styles and groups its fields', async () => {
  const items = 'VM1: { acceptsFocus: false, items: [{ text: "", who: "Night Heron", bytes: 7654321 }] }';
  const look = 'VM1: { width: 40, itemFormat: "|04{who!styleFirstLower} |13{bytes:,} {bytes!sizeAbbr}" }';
  const caller = await callForm('%VM1', items, look);
  await caller.seesRows('nIGHT hERON 7,654,321 MB');
  expect([caller.screen.cell(1, 1).fg, caller.screen.cell(1, 13).fg]).toEqual([1, 13]);
});
