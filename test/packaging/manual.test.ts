import { existsSync, readFileSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { ADAPTERS } from '../../core/host/compat/adapters.ts';
import { BUILT_IN_MODULES } from '../../core/host/features/built-ins.ts';
import { LACKING_METHODS, LACKING_MODULES, LACKING_SETTINGS } from '../../core/tools/check/enigma-names.ts';
import { CHECKOUT } from '../support/board.ts';
import { MANUAL_PAGES as DOCS } from '../support/manual.ts';
import { parse, wordsIn } from './command-line.ts';

const PAGES = ['README.md', 'CONTRIBUTING.md', ...DOCS];
const CODE_BLOCK = /^ *```.*?^ *```/gms;

const read = (page) => readFileSync(join(CHECKOUT, page), 'utf8');
const proseOf = (page) => read(page).replace(CODE_BLOCK, '');
const found = (text, pattern) => [...text.matchAll(pattern)].map(([, first]) => first);
const namesIn = (text) => found(text, /`([^`]+)`/g);

/** As GitHub makes them from the headings. */
const anchorsOf = (page) =>
  found(proseOf(page), /^#+ (.*)$/gm).map((heading) =>
    heading
      .toLowerCase()
      .replace(/[^\p{L}\p{Nd} _-]/gu, '')
      .replaceAll(' ', '-'),
  );

/** The cells of each row of the first table after a heading. */
function tableUnder(page, heading) {
  const [table] = /^\|.*?(?=\n\n|$(?!\n))/ms.exec(read(page).split(`# ${heading}\n`)[1]);
  return table
    .split('\n')
    .slice(2)
    .map((row) =>
      row
        .split('|')
        .slice(1, -1)
        .map((cell) => cell.trim()),
    );
}

test('every link leads to a file, and to a heading in it', () => {
  const broken = PAGES.flatMap((page) =>
    found(proseOf(page).replace(/`[^`]*`/g, ''), /\]\((?!https?:)([^)]+)\)/g).flatMap((link) => {
      const [file, anchor] = link.split('#');
      const target = file ? join(dirname(page), file) : page;
      const isSound = existsSync(join(CHECKOUT, target)) && (!anchor || anchorsOf(target).includes(anchor));
      return isSound ? [] : `${page}: ${link}`;
    }),
  );
  expect(broken).toEqual([]);
});

test('the README leads to the contents, and they lead to every page', () => {
  const CONTENTS = 'docs/README.md';
  const listed = found(read(CONTENTS), /\]\(([^)#]+)/g).map((link) => `docs/${link}`);
  expect(read('README.md')).toContain(`](${CONTENTS})`);
  expect(DOCS.filter((page) => page !== CONTENTS && !listed.includes(page))).toEqual([]);
});

test('no two pages have one name, as tests find a page by it', () => {
  expect(new Set(DOCS.map((page) => basename(page))).size).toBe(DOCS.length);
});

test('every lightbar command and flag that is shown exists', () => {
  const faults = PAGES.flatMap((page) => {
    const whole = found(
      read(page).match(CODE_BLOCK)?.join('\n') ?? '',
      /^(?: *|\$ |.* \| )(?:npx )?lightbar (.*)/gm,
    );
    // In a sentence a command may go without its arguments, and what is in brackets may be left out.
    const named = found(proseOf(page), /`(?:npx )?lightbar ([^`]*)`/g).map((line) =>
      line.replace(/\[(?!--)[^\]]*\]|[[\]…]/g, ''),
    );
    return [
      ...whole.map((line) => [line, parse(wordsIn(line)).err]),
      ...named.map((line) => [line, /.*(unknown|too many).*/.exec(parse(wordsIn(line)).err)?.[0]]),
    ].flatMap(([line, fault]) => (fault ? `${page}: ${line}: ${fault}` : []));
  });
  expect(faults).toEqual([]);
});

describe('what is said to be supported from ENiGMA½', () => {
  /** Each name in a row's first cell, with whether the row gives it as being here. */
  const claimsUnder = (heading) =>
    Object.fromEntries(
      tableUnder('docs/guides/moving-in.md', heading).flatMap(([what, here]) =>
        namesIn(what).map((name) => [name, here !== 'no']),
      ),
    );

  const all = (names, isHere) => Object.fromEntries([...names].map((name) => [name, isHere]));

  test('modules', () => {
    const shared = [...BUILT_IN_MODULES.keys()].filter((name) => name !== 'scheduled_events');
    // Those in folders have a short name too, or a row for the whole folder.
    const lacking = [...LACKING_MODULES.keys()].filter((name) => !name.includes('/'));
    expect(claimsUnder('Built-in modules')).toEqual({
      ...all(shared, true),
      ...all([...lacking, 'activitypub/…'], false),
    });
  });

  test('system methods', () => {
    expect(claimsUnder('The board')).toEqual(all(LACKING_METHODS.keys(), false));
  });

  test('servers', () => {
    const lacking = [...LACKING_SETTINGS].flatMap(([name, feature]) =>
      name.endsWith('.enabled') && feature !== 'ActivityPub' ? name : [],
    );
    const here = found(read('docs/reference/config.md'), /^\| `(\w+Servers\.[\w.]+\.enabled)`/gm);
    expect(claimsUnder('Servers')).toEqual({ ...all(here, true), ...all(lacking, false) });
  });

  test("the mods' core files", () => {
    const listed = tableUnder('docs/modding/enigma-mods.md', 'The files that a mod can require').flatMap(
      ([files]) => namesIn(files),
    );
    expect(listed.sort()).toEqual([...ADAPTERS.keys()].sort());
  });
});
