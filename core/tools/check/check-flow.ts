// Menus that nothing reaches, that cannot be left, or that lead round in a circle; and parts that never run.

import { basename } from 'node:path';
import { errorAt, warningAt } from '../../base/config/diagnostic.ts';
import { locate, locateWritten } from '../../base/config/source-location.ts';
import { POP_PARENT } from '../../engine/menus/menu-flags.ts';
import type { Setup } from '../../engine/session/services.ts';
import { findMenu } from '../../engine/themes/themes.ts';
import type { Finding } from './finding.ts';
import { choicesOf } from './menu-actions.ts';
import type { MenuGraph, MenuNode, Route } from './menu-graph.ts';

function checkReach(graph: MenuGraph): Finding[] {
  return [...graph.unreached]
    .filter((node) => node.runner.kind !== 'lacking' && !node.isDefault)
    .map(({ name, at }) => {
      const fix =
        basename(at?.file ?? '') === 'mod.hjson'
          ? `To offer this mod, add { keys: ["x"], action: "@menu:${name}" } to a menu's actionKeys, or give a submit handler that action.`
          : `Lead to it with "@menu:${name}", or remove it.`;
      return warningAt(at, `Nothing reaches the menu "${name}", so it is unreachable. ${fix}`);
    });
}

function checkWayOut({ name, at, entry, runner, advancesItself, routes }: MenuNode): Finding[] {
  // A module's own code may move the caller on.
  if (advancesItself || runner.kind !== 'standard') return [];
  const leaves = ({ to, basis }: Route): boolean =>
    basis === 'action' && to.kind !== 'stay' && !(to.kind === 'menu' && to.name === name);
  if (routes.some(leaves)) return [];
  const method = entry.next === undefined ? 'prevMenu' : 'nextMenu';
  const fix = `Add actionKeys: [ { keys: ["escape"], action: "@systemMethod:${method}" } ] to its form or prompt.`;
  return [warningAt(at, `The menu "${name}" has no way out: no key or handler leaves it. ${fix}`)];
}

const movesOnUnasked = (node: MenuNode | undefined): node is MenuNode =>
  node?.advancesItself === true && node.runner.kind === 'standard';

const nextOf = ({ routes }: MenuNode): Route[] =>
  routes.filter(({ basis, choices }) => basis === 'next' && choices[0]?.chosen !== 'never');

/** The menus of a circle through `start` that a caller who takes `first` can never leave. */
function findCircle({ nodes }: MenuGraph, start: MenuNode, first: readonly Route[]): MenuNode[] | undefined {
  const members = new Set([start]);
  const steps = first.map((route) => ({ route, from: start, before: undefined as MenuNode | undefined }));
  let isClosed = false;
  for (const { route, from, before } of steps) {
    const isForgotten =
      before?.entry.config.menuFlags?.includes('noHistory') ||
      from.entry.config.menuFlags?.includes(POP_PARENT);
    const back = route.to.kind === 'back' && !isForgotten ? before : undefined;
    const node = route.to.kind === 'menu' ? nodes.get(route.to.name) : back;
    if (!movesOnUnasked(node) || node === from) return undefined;
    isClosed ||= node === start;
    if (members.has(node)) continue;
    members.add(node);
    steps.push(...nextOf(node).map((onward) => ({ route: onward, from: node, before: from })));
  }
  return isClosed ? [...members] : undefined;
}

function checkCircles({ themes }: Setup, graph: MenuGraph): Finding[] {
  const waits = ({ name }: MenuNode): boolean =>
    themes.all.every((theme) => {
      const { pause, nextTimeout, baudRate } = findMenu(theme, name)?.config ?? {};
      return pause || nextTimeout || Number(baudRate) > 0;
    });
  const findings: Finding[] = [];
  const reported = new Set<MenuNode>();
  for (const start of [...graph.nodes.values()].filter(movesOnUnasked)) {
    const routes = nextOf(start);
    // Chance leads out of a circle sooner or later, but a caller's ACS gives the same answer each time round.
    const isRandom = routes[0]?.choices[0]?.chosen === 'at random';
    for (const first of isRandom ? [routes] : routes.map((route) => [route])) {
      const circle = reported.has(start) ? undefined : findCircle(graph, start, first);
      if (!circle) continue;
      for (const node of circle) reported.add(node);
      const path = [...circle, start].map(({ name }) => name).join(' > ');
      const goesBack = circle.find(({ entry }) => entry.next === undefined);
      const fix = goesBack
        ? `"${goesBack.name}" has no "next", so it goes back. Give it one.`
        : 'Point a "next" elsewhere.';
      findings.push(
        circle.some(waits) || graph.unreached.has(start)
          ? warningAt(first[0]?.at, `These menus loop with no way out: ${path}. ${fix}`)
          : errorAt(first[0]?.at, `These menus loop without waiting, which ends the call: ${path}. ${fix}`),
      );
    }
  }
  return findings;
}

function checkIdleParts({ entry, runner, actions, advancesItself }: MenuNode): Finding[] {
  if (runner.kind === 'lacking') return [];
  const findings = [...actions, ...choicesOf(entry, 'next'), ...choicesOf(entry, 'art')]
    .filter(({ chosen }) => chosen === 'never')
    .map(({ at }) =>
      warningAt(at, 'This choice is shadowed by an earlier one that has no "acs". Put that one last.'),
    );
  if (runner.kind !== 'standard') return findings;
  const idle = (holder: object, key: string, why: string): void => {
    if (locateWritten(holder, key))
      findings.push(warningAt(locate(holder, key), `"${key}" has no effect ${why}`));
  };
  if (entry.prompt === undefined) {
    idle(
      entry,
      'submit',
      'here, as the menu has no "prompt". Add one, or move the handlers to form.0.submit.',
    );
    idle(entry, 'action', 'here, as the menu has no "prompt". Add one, or write "next".');
  } else if (entry.action !== undefined)
    idle(entry, 'submit', 'beside "action", which takes every answer. Remove one.');
  if (!advancesItself && entry.config.nextTimeout)
    idle(entry.config, 'nextTimeout', 'in a menu that waits on a form or a prompt. Remove it.');
  for (const id of Object.keys(entry.form ?? {}).filter((each) => each !== '0'))
    idle(
      entry.form ?? {},
      id,
      'as a form: a menu without a module shows only form 0. Put its layout under 0.',
    );
  return findings;
}

export function checkFlow(setup: Setup, graph: MenuGraph): Finding[] {
  // A prompt that is missing has had its error, and may be what was to lead out.
  const nodes = [...graph.nodes.values()].filter(({ entry, prompt }) => entry.prompt === undefined || prompt);
  return [
    ...checkReach(graph),
    ...checkCircles(setup, graph),
    ...nodes.flatMap(checkWayOut),
    ...nodes.flatMap(checkIdleParts),
  ];
}
