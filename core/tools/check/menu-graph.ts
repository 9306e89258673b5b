// Where each menu leads. The map prints it, and the checks of flow and access walk it.

import { locate, type SourceLocation } from '../../base/config/source-location.ts';
import { didYouMean } from '../../base/config/suggest.ts';
import { member } from '../../base/config/tree.ts';
import type { MenuEntry, PromptEntry } from '../../engine/config/menu-schema.ts';
import { parseAssetSpec } from '../../engine/menus/asset-spec.ts';
import { LOGIN_REFUSALS } from '../../engine/menus/login.ts';
import type { Setup } from '../../engine/session/services.ts';
import { SYSTEM_METHODS } from '../../host/features/built-ins.ts';
import type { Finding } from './finding.ts';
import { guessMenus } from './guess-menus.ts';
import { actionsOf, type Choice, choicesOf, type MenuAction } from './menu-actions.ts';
import { ModTexts } from './mod-text.ts';
import { findRunner, type Runner } from './runner.ts';

/** `stay` is a system method that keeps the caller here, and `code` is a method that may do anything. */
export interface Destination {
  readonly kind: 'menu' | 'back' | 'off' | 'stay' | 'code';
  /** Of the menu or the method. */
  readonly name: string;
}

export interface Route {
  readonly trigger: string;
  readonly to: Destination;
  readonly at: SourceLocation | undefined;
  /** The alternatives taken on the way: that of the action, then that of the `next` which it follows. */
  readonly choices: readonly Choice[];
  readonly holder: object;
  /** `guess` is a menu that code may open, and `unused` a `next` that nothing follows. */
  readonly basis: 'action' | 'next' | 'guess' | 'unused';
}

export interface MenuNode {
  readonly name: string;
  readonly entry: MenuEntry;
  readonly at: SourceLocation | undefined;
  /** It is a feature's, and here because something leads to it. */
  readonly isDefault: boolean;
  readonly runner: Runner;
  readonly prompt: PromptEntry | undefined;
  /** It has no form and no prompt, so it moves on once it has been shown. */
  readonly advancesItself: boolean;
  readonly actions: readonly MenuAction[];
  readonly routes: readonly Route[];
}

/** A menu that the engine itself opens. */
export interface Entrance {
  readonly menu: string;
  readonly label: string;
  /** The server's block and its key; undefined for a name that is fixed. */
  readonly setting?: { readonly server: object; readonly key: string };
  readonly isEnabled: boolean;
}

export interface MenuGraph {
  readonly nodes: ReadonlyMap<string, MenuNode>;
  readonly entrances: readonly Entrance[];
  readonly mods: ModTexts;
  /** The menus that no caller can get to. Empty where that cannot be told. */
  readonly unreached: ReadonlySet<MenuNode>;
}

const BACK: Destination = { kind: 'back', name: '' };

function destinationOf(spec: string): Destination | 'next' {
  const { type, name } = parseAssetSpec(spec);
  if (type === '' || type === 'menu') return { kind: 'menu', name };
  const leadsTo = type === 'systemMethod' ? SYSTEM_METHODS.get(name)?.leadsTo : undefined;
  if (leadsTo === 'next') return leadsTo;
  if (leadsTo === 'previous') return BACK;
  return { kind: leadsTo === 'off' ? 'off' : leadsTo === 'same' ? 'stay' : 'code', name: spec };
}

function nextRoutes(entry: MenuEntry, trigger: string, basis: Route['basis']): Route[] {
  if (entry.next === undefined)
    return [{ trigger, to: BACK, at: locate(entry), choices: [], holder: entry, basis }];
  return choicesOf(entry, 'next').map((choice) => {
    const to = destinationOf(choice.spec);
    const known = to === 'next' ? { kind: 'stay' as const, name: choice.spec } : to;
    return { trigger, to: known, at: choice.at, choices: [choice], holder: entry, basis };
  });
}

function actionRoutes(entry: MenuEntry, action: MenuAction): Route[] {
  const { trigger, holder, at } = action;
  const to = destinationOf(action.spec);
  if (to !== 'next') return [{ trigger, to, at, choices: [action], holder, basis: 'action' }];
  const method = parseAssetSpec(action.spec).name;
  const label = method === 'nextMenu' ? trigger : `${trigger} (${method})`;
  return nextRoutes(entry, label, 'action').map((route) => ({
    ...route,
    choices: [action, ...route.choices],
    holder,
  }));
}

function routeByCode(entry: MenuEntry, trigger: string, name: string): Route {
  return {
    trigger,
    to: { kind: 'menu', name },
    at: locate(entry),
    choices: [],
    holder: entry,
    basis: 'guess',
  };
}

function refusalRoutes(entry: MenuEntry, actions: readonly MenuAction[]): Route[] {
  if (!actions.some(({ spec }) => spec === '@systemMethod:login')) return [];
  const { config } = entry;
  return Object.keys(LOGIN_REFUSALS).flatMap((key) => {
    const name = config[key];
    if (typeof name !== 'string') return [];
    return { ...routeByCode(entry, `login refused: ${key}`, name), at: locate(config, key), basis: 'action' };
  });
}

function afterShowing({ config }: MenuEntry): string {
  const waits = [config.pause && 'a key', config.nextTimeout && `${config.nextTimeout / 1000} s`].filter(
    Boolean,
  );
  return waits.length > 0 ? `next, after ${waits.join(' and ')}` : 'next';
}

/** As it is written: the board's own, or else a default. */
export function promptOf({ menus, themes }: Setup, name: string): PromptEntry | undefined {
  return (member(menus.prompts, name) as PromptEntry | undefined) ?? themes.defaults.entry('prompts', name);
}

function buildNode(setup: Setup, mods: ModTexts, name: string, entry: MenuEntry): MenuNode {
  const prompt = promptOf(setup, entry.prompt ?? '');
  const runner = findRunner(entry.module, mods);
  const actions = actionsOf(entry, prompt);
  const advancesItself = entry.form === undefined && entry.prompt === undefined;
  const isDefault = !Object.hasOwn(setup.menus.menus, name);
  const at = isDefault ? locate(entry) : locate(setup.menus.menus, name);
  const node = { name, entry, at, isDefault, runner, prompt, advancesItself, actions };

  const routes = [
    ...actions.flatMap((action) => actionRoutes(entry, action)),
    ...refusalRoutes(entry, actions),
  ];
  if (advancesItself) routes.push(...nextRoutes(entry, afterShowing(entry), 'next'));
  else if (entry.next !== undefined) {
    const hasCode = runner.kind !== 'standard' || routes.some(({ to }) => to.kind === 'code');
    routes.push(...nextRoutes(entry, 'next', hasCode ? 'action' : 'unused'));
  }
  const guesses = guessMenus(setup, mods, node);
  for (const { to, basis } of routes) if (basis !== 'unused' && to.kind === 'menu') guesses.delete(to.name);
  return {
    ...node,
    routes: [...routes, ...[...guesses].map((guess) => routeByCode(entry, 'by code', guess))],
  };
}

function entrancesOf({ config }: Setup): Entrance[] {
  const { telnet, ssh, webSocket } = config.loginServers;
  const isWebOn = webSocket.ws.enabled || webSocket.wss.enabled;
  const of = (label: string, server: object, key: string, isEnabled: boolean): Entrance[] => {
    const menu = member(server, key);
    return typeof menu === 'string' ? [{ menu, label, setting: { server, key }, isEnabled }] : [];
  };
  return [
    ...of('Telnet calls', telnet, 'firstMenu', telnet.enabled || (isWebOn && !webSocket.firstMenu)),
    ...of('SSH calls', ssh, 'firstMenu', ssh.enabled),
    ...of('SSH applicants', ssh, 'firstMenuNewUser', ssh.enabled),
    ...of('WebSocket calls', webSocket, 'firstMenu', isWebOn),
    { menu: 'idleLogoff', label: 'Idle callers', isEnabled: true },
  ];
}

function findUnreached(nodes: MenuGraph['nodes'], entrances: readonly Entrance[]): Set<MenuNode> {
  // A misspelt name has had its error, and the menu that was meant needs no warning on top.
  const meant = (name: string): string => (nodes.has(name) ? name : (didYouMean(name, nodes.keys()) ?? name));
  const firstMenus = entrances.filter(({ setting, isEnabled }) => setting?.key === 'firstMenu' && isEnabled);
  if (firstMenus.some(({ menu }) => !nodes.has(menu))) return new Set();
  const starts = entrances.map(({ menu }) => menu);
  const reached = reachFrom({ nodes }, starts, (node) => menusAfter(node).map(meant));
  return new Set([...nodes.values()].filter((node) => !reached.has(node)));
}

/** The name under which a theme restyles the menu. */
export const lookNameOf = ({ name, entry, isDefault }: MenuNode): string => (isDefault && entry.look) || name;

/** What is found in a menu that no caller can get to is no error yet. */
export function asCallersMeet({ unreached }: MenuGraph, node: MenuNode, findings: Finding[]): Finding[] {
  return unreached.has(node) ? findings.map((each) => ({ ...each, severity: 'warning' })) : findings;
}

export function buildMenuGraph(setup: Setup): MenuGraph {
  const mods = new ModTexts(setup.config.paths.mods);
  const entries = Object.entries(setup.menus.menus);
  const nodes = new Map(entries.map(([name, entry]) => [name, buildNode(setup, mods, name, entry)]));
  const entrances = entrancesOf(setup);
  const addDefault = (name: string): void => {
    const entry = nodes.has(name) ? undefined : setup.themes.defaults.entry('menus', name);
    if (entry) nodes.set(name, buildNode(setup, mods, name, entry));
  };
  for (const { menu } of entrances) addDefault(menu);
  for (const node of nodes.values()) menusAfter(node).forEach(addDefault);
  return { nodes, entrances, mods, unreached: findUnreached(nodes, entrances) };
}

export function menusAfter({ routes }: MenuNode, mayTake: (route: Route) => boolean = () => true): string[] {
  return routes.filter((route) => route.to.kind === 'menu' && mayTake(route)).map(({ to }) => to.name);
}

/** The menus that can be got to from `starts`, nearest first. */
export function reachFrom(
  graph: Pick<MenuGraph, 'nodes'>,
  starts: Iterable<string>,
  onward: (node: MenuNode) => Iterable<string> = menusAfter,
): Set<MenuNode> {
  const reached = new Set<MenuNode>();
  const visit = (names: Iterable<string>): void => {
    for (const name of names) {
      const node = graph.nodes.get(name);
      if (node) reached.add(node);
    }
  };
  visit(starts);
  for (const node of reached) visit(onward(node));
  return reached;
}
