// Themes that config.hjson names, and parts of a theme that are laid over nothing.
import { warningAt } from '../../base/config/diagnostic.ts';
import { locate, locateWritten } from '../../base/config/source-location.ts';
import { suggestOr } from '../../base/config/suggest.ts';
import { member } from '../../base/config/tree.ts';
import { quoted } from '../../base/text/quoted.ts';
import type { ThemeEntry } from '../../engine/config/theme-schema.ts';
import type { Setup } from '../../engine/session/services.ts';
import type { Finding } from './finding.ts';
import { mciKeysOf } from './menu-actions.ts';
import type { MenuGraph, MenuNode } from './menu-graph.ts';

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

function checkEntries(kind: 'menu' | 'prompt', looks: object, known: object): Finding[] {
  return Object.keys(looks)
    .filter((name) => !Object.hasOwn(known, name))
    .map((name) => {
      const fix = suggestOr(
        name,
        Object.keys(known).filter((each) => !Object.hasOwn(looks, each)),
        'Remove it.',
      );
      return warningAt(
        locate(looks, name),
        `This theme entry has no effect, as there is no ${kind} "${name}". ${fix}`,
      );
    });
}

export function checkThemes(setup: Setup, { nodes }: MenuGraph): Finding[] {
  const ofFiles = setup.themes.all.flatMap(({ file }) => {
    const { menus = {}, prompts = {} } = file?.customization ?? {};
    return [
      ...checkEntries('menu', menus, setup.menus.menus),
      ...checkEntries('prompt', prompts, setup.menus.prompts),
      ...Object.entries(menus).flatMap(([name, look]) => {
        const node = nodes.get(name);
        return node ? checkLook(look, node) : [];
      }),
    ];
  });
  return [...checkChosen(setup), ...ofFiles];
}
