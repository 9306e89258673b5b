// Access conditions that cannot be read, and those that stand where nothing reads them.
import type { z } from 'zod';
import { findAcsProblem } from '../../base/acs/acs.ts';
import { errorAt, survived, warningAt } from '../../base/config/diagnostic.ts';
import { locate } from '../../base/config/source-location.ts';
import { type ConfigObject, isConfigObject, type KeyPath, member } from '../../base/config/tree.ts';
import { findUnknownKeys } from '../../base/config/unknown-keys.ts';
import { type FormLayout, menuFileSchema } from '../../engine/config/menu-schema.ts';
import { themeFileSchema } from '../../engine/config/theme-schema.ts';
import type { Setup } from '../../engine/session/services.ts';
import { boardConfigSchema } from '../../host/board/config-schema.ts';
import { type Finding, stoppingStart } from './finding.ts';
import { demandsOf, isBehind, menuDemands, routeDemands } from './guards.ts';
import { layoutsOf } from './menu-actions.ts';
import type { MenuGraph, MenuNode } from './menu-graph.ts';

const FOR_A_MENU = "Move it under the menu's config.";
const FOR_AN_ACTION = 'Write action: [ { acs: "…", action: "…" } ] instead.';
const FOR_A_PART =
  'An acs counts only in a menu\'s config, or in a list of choices for "action", "next" or "art".';

function unreadable(holder: unknown, key = 'acs'): Finding[] {
  const acs = member(holder, key);
  const problem = typeof acs === 'string' ? findAcsProblem(acs) : undefined;
  if (!problem) return [];
  const at = locate(holder as object, key);
  return [(problem.severity === 'error' ? errorAt : warningAt)(at, problem.message)];
}

function unreadableChoices(holder: object, key: string): Finding[] {
  const choices = member(holder, key);
  return Array.isArray(choices) ? choices.flatMap((choice) => unreadable(choice)) : [];
}

function unreadableConditions({ config, menus, themes }: Setup, graph: MenuGraph): Finding[] {
  const looks = themes.all.flatMap(({ file }) => Object.values(file?.customization.menus ?? {}));
  const places = Object.values(config.messageConferences).flatMap((each) => [
    each,
    ...Object.values(each.areas),
  ]);
  return [
    ...[...graph.nodes.values()].flatMap(({ entry, actions }) => [
      ...unreadable(entry.config),
      ...unreadableChoices(entry, 'next'),
      ...unreadableChoices(entry, 'art'),
      ...actions.flatMap(({ holder }) => unreadableChoices(holder, 'action')),
    ]),
    ...Object.values(menus.prompts).flatMap((prompt) => unreadableChoices(prompt, 'art')),
    ...looks.flatMap((look) => unreadable(look.config)),
    ...places
      .flatMap(({ acs }) => [...unreadable(acs, 'read'), ...unreadable(acs, 'write')])
      .map((each) => survived(each)),
  ];
}

/** Whether what `holder` was meant to guard is shut to the same callers anyway. */
function isGuardedAnyway(graph: MenuGraph, node: MenuNode, holder: ConfigObject): boolean {
  const demands = demandsOf(holder.acs);
  const routes = holder === node.entry ? [] : node.routes.filter((route) => route.holder === holder);
  const guardsEachRoute = (demand: string): boolean =>
    routes.length > 0 &&
    routes.every(
      (route) =>
        routeDemands(route, demand) ||
        (route.to.kind === 'menu' && menuDemands(graph.nodes.get(route.to.name), demand)),
    );
  return (
    demands.length > 0 && demands.every((demand) => guardsEachRoute(demand) || isBehind(graph, node, demand))
  );
}

function idleCondition(holder: ConfigObject, fix: string, isHarmless = false): Finding {
  const at = locate(holder, 'acs');
  return isHarmless
    ? warningAt(at, `This "acs" has no effect here, though every way in already has that condition. ${fix}`)
    : stoppingStart(errorAt(at, `This "acs" guards nothing here, so it keeps no one out. ${fix}`));
}

/** The blocks that hold an `acs` which the schema has no place for. At the top level it may be for `@reference`. */
function strayHolders(schema: z.ZodType, tree: unknown): { container: ConfigObject; path: KeyPath }[] {
  return findUnknownKeys(schema, tree).filter(({ key, path }) => key === 'acs' && path.length > 0);
}

/** A mod may read an item's fields, but nothing reads a view's. */
function strayInViews({ mci = {} }: FormLayout, mayReadItems: boolean): ConfigObject[] {
  return Object.values(mci)
    .flatMap((view): unknown[] => [view, ...(Array.isArray(view.items) && !mayReadItems ? view.items : [])])
    .filter((holder): holder is ConfigObject => isConfigObject(holder) && 'acs' in holder);
}

function strayInMenus({ menus }: Setup, graph: MenuGraph): Finding[] {
  const inSchema = strayHolders(menuFileSchema, menus).map(({ container, path: [section, name] }) => {
    const node = section === 'menus' ? graph.nodes.get(String(name)) : undefined;
    const fix = container === node?.entry ? FOR_A_MENU : 'action' in container ? FOR_AN_ACTION : FOR_A_PART;
    return idleCondition(container, fix, node && isGuardedAnyway(graph, node, container));
  });
  const inViews = [...graph.nodes.values()].flatMap((node) =>
    Object.values(node.entry.form ?? {})
      .flatMap(layoutsOf)
      .flatMap((layout) => strayInViews(layout, node.runner.kind === 'mod'))
      .map((holder) => idleCondition(holder, FOR_A_PART, isGuardedAnyway(graph, node, holder))),
  );
  const inPrompts = Object.values(menus.prompts)
    .flatMap((prompt) => [...strayInViews(prompt, false), ...('acs' in prompt.config ? [prompt.config] : [])])
    .map((holder) => idleCondition(holder, 'Move it under the config of each menu that shows this prompt.'));
  return [...inSchema, ...inViews, ...inPrompts];
}

function strayElsewhere({ config, themes }: Setup): Finding[] {
  const inThemes = themes.all.flatMap(({ file }) => strayHolders(themeFileSchema, file));
  return [...strayHolders(boardConfigSchema, config), ...inThemes].map(({ container }) =>
    idleCondition(container, "Put it in a menu's config, or on a conference or an area."),
  );
}

export function checkAccess(setup: Setup, graph: MenuGraph): Finding[] {
  return [...unreadableConditions(setup, graph), ...strayInMenus(setup, graph), ...strayElsewhere(setup)];
}
