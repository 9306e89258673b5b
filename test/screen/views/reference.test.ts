import { expect, test } from 'vitest';
import { TEXT_TRANSFORMS } from '../../../core/base/text/format.ts';
import { CURSOR_CODES } from '../../../core/base/text/markup.ts';
import { MAX_LINE_LENGTH } from '../../../core/screen/views/edit-text-view.ts';
import { MASK_PLACES } from '../../../core/screen/views/mask-edit-view.ts';
import { MAX_ANSI_ROWS, MAX_WORK } from '../../../core/screen/views/multi-line/ansi-picture.ts';
import { MAX_TEXT_LENGTH } from '../../../core/screen/views/multi-line/cells.ts';
import { MAX_MATCHES } from '../../../core/screen/views/multi-line/search.ts';
import { SHORTEST_INTERVAL_MS } from '../../../core/screen/views/repeater.ts';
import { MOVING_EFFECTS } from '../../../core/screen/views/ticker/effects.ts';
import { MOTIONS } from '../../../core/screen/views/ticker/motions.ts';
import { MAX_TICKER_TEXT_LENGTH } from '../../../core/screen/views/ticker/ticker-view.ts';
import { VIEW_KINDS } from '../../../core/screen/views/view-kinds.ts';
import { VIEW_PROPERTIES } from '../../../core/screen/views/view-properties.ts';
import { readPage as read } from '../../support/manual.ts';
import { REFERENCE_TABLES } from './reference-tables.ts';

function rowsOf(page, heading) {
  const table = read(page)
    .split('\n\n')
    .find((block) => block.startsWith(`| ${heading}`));
  return table?.trim().split('\n').slice(2);
}

const tables = Object.entries(REFERENCE_TABLES).flatMap(([page, byHeading]) =>
  Object.entries(byHeading).map(([heading, rows]) => [page, heading, rows]),
);

test.each(tables)("in %s, the table %j is the code's", (page, heading, rows) => {
  expect(rowsOf(page, heading)).toEqual(rows);
});

test.each([
  ['views.md', 'Motion', MOTIONS],
  ['views.md', 'Effect', MOVING_EFFECTS],
  ['views.md', 'Place', MASK_PLACES],
  ['mci.md', 'Cursor code', CURSOR_CODES],
])('in %s, the table %j names what the code has', (page, heading, names) => {
  expect(rowsOf(page, heading).map((row) => row.split('`')[1])).toEqual(Object.keys(names));
});

test('the manual names every text transform', () => {
  expect([...TEXT_TRANSFORMS.keys()].filter((name) => !read('mci.md').includes(`\`${name}\``))).toEqual([]);
});

test("the manual's limits are the code's", () => {
  const figures = rowsOf('views.md', 'Limit').map((row) => Number(row.split('|')[2].replace(/\D/g, '')));
  expect(figures).toEqual([
    MAX_LINE_LENGTH,
    MAX_TEXT_LENGTH,
    MAX_MATCHES,
    MAX_ANSI_ROWS,
    MAX_WORK,
    MAX_TICKER_TEXT_LENGTH,
    SHORTEST_INTERVAL_MS,
  ]);
});

test('every view has a schema, which knows its art arguments', () => {
  expect(Object.keys(VIEW_PROPERTIES).sort()).toEqual([...Object.keys(VIEW_KINDS), 'PL'].sort());
  for (const [code, { args }] of Object.entries(VIEW_KINDS)) {
    expect(args.filter((name) => !VIEW_PROPERTIES[code].shape[name]?.description)).toEqual([]);
  }
});

test('a schema refuses a wrong value, and takes a property that does nothing there', () => {
  const accepts = (code, properties) => VIEW_PROPERTIES[code].safeParse(properties).success;
  expect([
    accepts('TK', { motion: 'up' }),
    accepts('MT', { mode: 'view' }),
    accepts('VM', { width: 'wide' }),
  ]).toEqual([false, false, false]);
  expect([accepts('VM', { mode: 'preview' }), accepts('TL', { text: 7, textStyle: 3 })]).toEqual([
    true,
    true,
  ]);
});
