// Names in menus that name nothing: menus, prompts, modules, methods, keys, fonts and flags.

import { errorAt, warningAt } from '../../base/config/diagnostic.ts';
import { locate } from '../../base/config/source-location.ts';
import { didYouMean, suggestOr } from '../../base/config/suggest.ts';
import { isConfigObject } from '../../base/config/tree.ts';
import { findFormatProblem } from '../../base/text/format-problem.ts';
import { quoted } from '../../base/text/quoted.ts';
import { NOBODY } from '../../engine/config/flaw-rules.ts';
import type { FormLayout, MenuSettings } from '../../engine/config/menu-schema.ts';
import { parseAssetSpec } from '../../engine/menus/asset-spec.ts';
import { MenuFlags, POP_PARENT } from '../../engine/menus/menu-flags.ts';
import type { Setup } from '../../engine/session/services.ts';
import { BUILT_IN_MODULES } from '../../host/features/built-ins.ts';
import { FONT_NAMES, findFont } from '../../screen/terminal/fonts.ts';
import { checkActionKeys } from './check-keys.ts';
import { type Finding, stoppingStart } from './finding.ts';
import { demandsOf, routeDemands } from './guards.ts';
import { type Choice, choicesOf, layoutsOf } from './menu-actions.ts';
import {
  asCallersMeet,
  lookNameOf,
  type MenuGraph,
  type MenuNode,
  menusAfter,
  type Route,
  reachFrom,
} from './menu-graph.ts';
import { checkMethod, checkSystemMethod, missingMod } from './method-names.ts';

const MENU_FLAGS = [...Object.values(MenuFlags), POP_PARENT];
const ACTION_TYPES = ['menu', 'method', 'systemMethod'];
const MODULE_TYPES = ['', 'module', 'userModule', 'systemModule'];
const USES_ACTIVITY_PUB = 'AE1';

const isClosed = (node: MenuNode | undefined): boolean => node?.entry.config.acs === NOBODY;
const logsIn = ({ actions }: MenuNode): boolean => actions.some(({ spec }) => spec === '@systemMethod:login');

/** A menu that an error has closed, if such menus stand on every way from `first` to a login. */
function findBarredLogin(graph: MenuGraph, first: string): MenuNode | undefined {
  const reached = [...reachFrom(graph, [first], (node) => (isClosed(node) ? [] : menusAfter(node)))];
  if (reached.some((node) => !isClosed(node) && logsIn(node))) return undefined;
  return reached.find((node) => isClosed(node) && [...reachFrom(graph, [node.name])].some(logsIn));
}

export function checkEntrances(graph: MenuGraph, { config }: Setup): Finding[] {
  const { nodes, entrances } = graph;
  return entrances.flatMap(({ menu, label, setting, isEnabled }) => {
    if (!setting || !isEnabled) return [];
    if (nodes.has(menu) && !isClosed(nodes.get(menu))) {
      // SSH has asked for the password before its first menu.
      const barred = setting.server === config.loginServers.ssh ? undefined : findBarredLogin(graph, menu);
      const message = `${label} cannot get to a login, as the menu "${barred?.name}" is closed by its error. Mend that first.`;
      return barred ? stoppingStart(errorAt(barred.at, message)) : [];
    }
    const isForApplicants = setting.key === 'firstMenuNewUser';
    if (isForApplicants && config.general.closedSystem) return [];
    const fix = suggestOr(menu, nodes.keys(), `Add it, or set ${setting.key}.`);
    const at = locate(setting.server, setting.key);
    const fault = nodes.has(menu) ? 'is closed by its error. Mend that first.' : `does not exist. ${fix}`;
    const message = `${label} start in the menu "${menu}", which ${fault}`;
    return isForApplicants ? warningAt(at, message) : stoppingStart(errorAt(at, message));
  });
}

function checkRoute({ themes }: Setup, { nodes }: MenuGraph, from: MenuNode, route: Route): Finding[] {
  const { to, at } = route;
  if (to.kind !== 'menu') return [];
  if (to.name === from.name) {
    const message = `"${to.name}" leads to itself, and the engine refuses such a loop. Name another menu.`;
    return [(route.basis === 'next' ? errorAt : warningAt)(at, message)];
  }
  if (nodes.has(to.name)) return [];
  const fix = suggestOr(
    to.name,
    [...nodes.keys(), ...themes.defaults.names('menus')],
    'Add it, or correct the name.',
  );
  return demandsOf(USES_ACTIVITY_PUB).every((demand) => routeDemands(route, demand))
    ? [warningAt(at, `There is no menu "${to.name}", where accounts that use ActivityPub are sent. ${fix}`)]
    : [errorAt(at, `There is no menu "${to.name}". ${fix}`)];
}

function checkSpec({ mods }: MenuGraph, { runner }: MenuNode, { spec, at }: Choice): Finding[] {
  const { type, name } = parseAssetSpec(spec);
  if (type === 'method') return checkMethod({ spec, at, runner, mods });
  if (type === 'systemMethod') return checkSystemMethod({ spec, at, runner, mods });
  if (type === '' || type === 'menu') return [];
  const meant = didYouMean(type, ACTION_TYPES);
  const fix = meant
    ? `Did you mean "@${meant}:${name}"?`
    : 'Start it with @menu:, @method: or @systemMethod:.';
  // A directive that gave no value has had its own finding.
  return /^(reference|environment|file)$/.test(type)
    ? []
    : [errorAt(at, `"@${type}:" is not an action. ${fix}`)];
}

function checkModule({ mods }: MenuGraph, { entry, runner }: MenuNode): Finding[] {
  if (runner.kind !== 'missing') return [];
  const { type, name } = parseAssetSpec(entry.module ?? '');
  const at = locate(entry, 'module');
  if (type === 'userModule') return [errorAt(at, missingMod(name, mods))];
  const fix = MODULE_TYPES.includes(type)
    ? suggestOr(
        name,
        [...BUILT_IN_MODULES.keys(), ...mods.names],
        'Name a built-in one, or a mod as @userModule:NAME.',
      )
    : 'Write its bare name, or @userModule:NAME for a mod.';
  return [errorAt(at, `There is no module "${name}". ${fix}`)];
}

function missingPrompt({ menus: { prompts }, themes }: Setup, name: unknown): string | undefined {
  if (typeof name !== 'string' || Object.hasOwn(prompts, name) || themes.defaults.has('prompts', name))
    return undefined;
  return `There is no prompt "${name}". ${suggestOr(name, Object.keys(prompts), 'Add it under "prompts".')}`;
}

/** The `config` of a menu or prompt, or what a theme lays over it. A mod's own keys are not judged. */
function checkSettings(setup: Setup, settings: MenuSettings, node: MenuNode | undefined): Finding[] {
  const { font, menuFlags = [], pause, pausePrompt } = settings;
  const problems: [key: string, problem: string | false | undefined][] = [
    ['pause', pause !== 'end' && pause !== 'pageBreak' && missingPrompt(setup, pause)],
  ];
  for (const name of isConfigObject(pausePrompt) ? Object.values(pausePrompt) : [pausePrompt])
    problems.push(['pausePrompt', missingPrompt(setup, name)]);
  if (font !== undefined && findFont(font) === undefined) {
    const fix = suggestOr(font, FONT_NAMES, 'Name one of SyncTERM\'s, such as "cp437" or "topaz".');
    problems.push(['font', `There is no font "${font}". ${fix}`]);
  }
  for (const flag of menuFlags.filter((each) => !MENU_FLAGS.includes(each))) {
    const fix = suggestOr(flag, MENU_FLAGS, `There are ${quoted(MENU_FLAGS)}.`);
    problems.push(['menuFlags', `There is no menu flag "${flag}". ${fix}`]);
  }
  const formatKey = node?.runner.kind === 'builtIn' ? /Format\d*$/ : /InfoFormat\d+$/;
  for (const [key, value] of Object.entries(settings))
    if (typeof value === 'string' && formatKey.test(key)) problems.push([key, findFormatProblem(value)]);
  return problems.flatMap(([key, problem]) => (problem ? warningAt(locate(settings, key), problem) : []));
}

function checkMenu(setup: Setup, graph: MenuGraph, node: MenuNode): Finding[] {
  const { entry, actions, routes } = node;
  const noPrompt = missingPrompt(setup, entry.prompt);
  const looks = setup.themes.all.flatMap(({ file }) => file?.customization.menus[lookNameOf(node)] ?? []);
  const settings = [entry, ...looks].map(({ config }) => config).filter((config) => config !== undefined);
  const layouts: FormLayout[] = Object.values(entry.form ?? {}).flatMap(layoutsOf);
  return [
    ...checkModule(graph, node),
    ...(noPrompt ? [errorAt(locate(entry, 'prompt'), noPrompt)] : []),
    ...routes.flatMap((route) => checkRoute(setup, graph, node, route)),
    ...[...actions, ...choicesOf(entry, 'next')].flatMap((choice) => checkSpec(graph, node, choice)),
    ...settings.flatMap((each) => checkSettings(setup, each, node)),
    ...layouts.flatMap(checkActionKeys),
  ];
}

export function checkNames(setup: Setup, graph: MenuGraph): Finding[] {
  const runnable = [...graph.nodes.values()].filter(({ runner }) => runner.kind !== 'lacking');
  return [
    ...checkEntrances(graph, setup),
    ...runnable.flatMap((node) => asCallersMeet(graph, node, checkMenu(setup, graph, node))),
    ...Object.values(setup.menus.prompts).flatMap((prompt) => [
      ...checkSettings(setup, prompt.config, undefined),
      ...checkActionKeys(prompt),
    ]),
  ];
}
