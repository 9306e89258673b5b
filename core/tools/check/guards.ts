import { findAcsProblem } from '../../base/acs/acs.ts';
import { type AcsExpression, parseAcs } from '../../base/acs/parser.ts';
import { type MenuGraph, type MenuNode, menusAfter, type Route, reachFrom } from './menu-graph.ts';

function conjuncts(expression: AcsExpression): AcsExpression[] {
  return expression.kind === 'and' ? [expression.left, expression.right].flatMap(conjuncts) : [expression];
}

/** The parts of a condition that all have to hold, in a form that ignores how each was spelt. */
export function demandsOf(acs: unknown): string[] {
  if (typeof acs !== 'string' || findAcsProblem(acs)?.severity === 'error') return [];
  return conjuncts(parseAcs(acs)).map((part) => JSON.stringify(part));
}

export function routeDemands({ choices }: Route, demand: string): boolean {
  return choices.some(({ acs }) => demandsOf(acs).includes(demand));
}

export function menuDemands(node: MenuNode | undefined, demand: string): boolean {
  return demandsOf(node?.entry.config.acs).includes(demand);
}

/** Whether only a caller who has met `demand` can be in the menu. Code may open one that no route reaches. */
export function isBehind(graph: MenuGraph, node: MenuNode, demand: string): boolean {
  if (menuDemands(node, demand)) return true;
  const starts = graph.entrances.map(({ menu }) => menu);
  const unguarded = reachFrom(graph, starts, (each) =>
    menuDemands(each, demand) ? [] : menusAfter(each, (route) => !routeDemands(route, demand)),
  );
  return !unguarded.has(node) && reachFrom(graph, starts).has(node);
}
