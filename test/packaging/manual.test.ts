import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { loadSetup } from '../../core/board/setup.ts';
import { checkSetup } from '../../core/check/check-setup.ts';
import { ENIGMA_FEATURES, ENIGMA_METHODS, ENIGMA_MODULES } from '../../core/check/enigma-names.ts';
import { ADAPTERS } from '../../core/compat/adapters.ts';
import { SYSTEM_METHODS } from '../../core/menus/system-methods.ts';
import { BUILT_IN_MODULES } from '../../core/modules/catalog.ts';
import { CHECKOUT } from '../support/board.ts';
import { scratchFolder } from '../support/scratch.ts';
import { parse, wordsIn } from './command-line.ts';

const DOCS = readdirSync(join(CHECKOUT, 'docs')).flatMap((name) =>
  name.endsWith('.md') ? `docs/${name}` : [],
);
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

test('the README leads to every page', () => {
  expect(DOCS.filter((page) => !read('README.md').includes(`](${page}`))).toEqual([]);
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
      tableUnder('docs/moving-in.md', heading).flatMap(([what, here]) =>
        namesIn(what).map((name) => [name, here !== 'no']),
      ),
    );

  test('modules', () => {
    // Those in folders have a short name too, or a row for the whole folder.
    const nameOf = (name) => name.replace(/^activitypub\/.*/, 'activitypub/…');
    const modules = [...ENIGMA_MODULES.keys()].filter((name) => !/^(?!activitypub).*\//.test(name));
    expect(claimsUnder('Built-in modules')).toEqual(
      Object.fromEntries(modules.map((name) => [nameOf(name), BUILT_IN_MODULES.has(name)])),
    );
  });

  test('system methods', () => {
    const lacking = [...ENIGMA_METHODS.keys()].filter((name) => !SYSTEM_METHODS.has(name));
    expect(claimsUnder('The board')).toEqual(Object.fromEntries(lacking.map((name) => [name, false])));
  });

  test('servers, as `lightbar check` judges them', () => {
    const claims = claimsUnder('Servers');
    const servers = Object.values(ENIGMA_FEATURES).flatMap(({ settings = [] }) => settings);
    const unlisted = servers.filter((name) => name.endsWith('.enabled') && !(name in claims));
    expect(unlisted).toEqual(ENIGMA_FEATURES.ActivityPub.settings);
    for (const [setting, isHere] of Object.entries(claims)) {
      const config = setting.split('.').reduceRight((value, key) => ({ [key]: value }), true);
      const { value: setup } = loadSetup(
        scratchFolder({ 'config/config.hjson': JSON.stringify(config), 'config/menu.hjson': '{}' }),
      );
      expect(JSON.stringify(checkSetup(setup)).includes('Lightbar lacks'), setting).toBe(!isHere);
    }
  });

  test("the mods' core files", () => {
    const listed = tableUnder('docs/mods.md', "ENiGMA½'s mods").flatMap(([files]) => namesIn(files));
    expect(listed.sort()).toEqual([...ADAPTERS.keys()].sort());
  });
});
