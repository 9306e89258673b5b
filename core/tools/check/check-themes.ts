// Themes that config.hjson names, and parts of a theme that are laid over nothing.

import { warningAt } from '../../base/config/diagnostic.ts';
import { locate, locateWritten } from '../../base/config/source-location.ts';
import { suggestOr } from '../../base/config/suggest.ts';
import { member } from '../../base/config/tree.ts';
import { quoted } from '../../base/text/quoted.ts';
import type { EntryKind } from '../../engine/config/default-menus.ts';
import type { ThemeEntry } from '../../engine/config/theme-schema.ts';
import type { Setup } from '../../engine/session/services.ts';
import { BUILT_IN } from '../../screen/art/art-library.ts';
import type { Finding } from './finding.ts';
import { mciKeysOf } from './menu-actions.ts';
import { lookNameOf, type MenuGraph, type MenuNode } from './menu-graph.ts';

function checkChosen({ config: { theme }, themes }: Setup): Finding[] {
  const ids = themes.all.flatMap(({ file }) => file?.id ?? []);
  return (['default', 'preLogin'] as const).flatMap((key) => {
    const at = locateWritten(theme, key);
    const id = theme[key];
    if (!at || id === '*' || ids.includes(id)) return [];
    const fix = suggestOr(
      id,
      ids,
      ids.length > 0 ? `The board has ${quoted(ids)}.` : 'Add it, or remove this.',
    );
    return warningAt(at, `There is no enabled theme "${id}", so another stands in. ${fix}`);
  });
}

function checkLook(look: ThemeEntry, { name, entry, runner }: MenuNode): Finding[] {
  if (runner.kind === 'lacking') return [];
  const formIds = Object.keys(look).filter((key) => /^\d+$/.test(key));
  const hidden = formIds
    .filter((id) => look.mci && member(member(look, id), 'mci'))
    .map((id) =>
      warningAt(
        locate(look, id),
        `Form ${id}'s "mci" has no effect beside an "mci" for all forms. Join them.`,
      ),
    );

  const allForms = Object.values(entry.form ?? {});
  const places = [
    { block: look as object, forms: allForms },
    ...formIds.map((id) => ({ block: member(look, id) as object, forms: [entry.form?.[id] ?? {}] })),
  ];
  const strayKeys = places.flatMap(({ block, forms }) =>
    mciKeysOf(block)
      .filter((key) => !forms.some((form) => key in form))
      .map((key) =>
        warningAt(
          locate(block, key),
          `${key} has no effect, as "${name}" has no layout for that MCI key. Move its "mci" up a level.`,
        ),
      ),
  );
  return [...hidden, ...strayKeys];
}

const NOUNS = { menus: 'menu', prompts: 'prompt' } as const;

function checkEntries({ menus, themes: { defaults } }: Setup, kind: EntryKind, looks: object): Finding[] {
  const known = [
    ...Object.entries(menus[kind]).flatMap(([name, { look }]) => [name, look ?? name]),
    ...defaults.names(kind).map((name) => BUILT_IN + name),
  ];
  return Object.keys(looks)
    .filter((name) => !known.includes(name))
    .map((name) => {
      const unstyled = known.filter((each) => !Object.hasOwn(looks, each));
      const fix = defaults.hasLook(kind, BUILT_IN + name)
        ? `To restyle the default of that name, call the entry ${BUILT_IN}${name}.`
        : suggestOr(name, unstyled, 'Remove it.');
      const message = `This theme entry has no effect, as there is no ${NOUNS[kind]} "${name}". ${fix}`;
      return warningAt(locate(looks, name), message);
    });
}

/** The `look` of each of the board's own menus or prompts. */
function checkLookNames({ menus, themes: { all, defaults } }: Setup, kind: EntryKind): Finding[] {
  const known = [
    ...all.flatMap(({ customization }) => Object.keys(customization?.[kind] ?? {})),
    ...defaults.names(kind).map((name) => BUILT_IN + name),
  ];
  return Object.values(menus[kind]).flatMap((entry) => {
    if (entry.look === undefined || known.includes(entry.look)) return [];
    const fix = suggestOr(
      entry.look,
      known,
      `Name a default's, as in ${BUILT_IN}NAME, or an entry of a theme.`,
    );
    return warningAt(locate(entry, 'look'), `There is no look "${entry.look}". ${fix}`);
  });
}

export function checkThemes(setup: Setup, { nodes }: MenuGraph): Finding[] {
  const ofFiles = setup.themes.all.flatMap(({ file }) => {
    const { menus = {}, prompts = {} } = file?.customization ?? {};
    return [
      ...checkEntries(setup, 'menus', menus),
      ...checkEntries(setup, 'prompts', prompts),
      ...[...nodes.values()].flatMap((node) => {
        const look = member(menus, lookNameOf(node)) as ThemeEntry | undefined;
        return look ? checkLook(look, node) : [];
      }),
    ];
  });
  return [
    ...checkChosen(setup),
    ...ofFiles,
    ...checkLookNames(setup, 'menus'),
    ...checkLookNames(setup, 'prompts'),
  ];
}
