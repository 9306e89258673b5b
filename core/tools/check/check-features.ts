// What each feature's manifest says is wrong with the menus that run its modules.
import type { MenuUse } from '../../engine/feature/built-in-module.ts';
import type { Setup } from '../../engine/session/services.ts';
import { FEATURES } from '../../features/index.ts';
import type { Finding } from './finding.ts';
import { asCallersMeet, type MenuGraph, type MenuNode } from './menu-graph.ts';

const useOf = ({ name, entry, runner }: MenuNode): MenuUse[] =>
  runner.kind === 'builtIn' ? [{ name, entry, module: runner.name }] : [];

export function checkFeatures({ config }: Setup, graph: MenuGraph): Finding[] {
  const uses = [...graph.nodes.values()].flatMap(useOf);
  return FEATURES.flatMap(
    ({ checks, modules = {} }) =>
      checks?.menus?.(
        config,
        uses.filter(({ module }) => module in modules),
      ) ?? [],
  );
}

export function checkModules({ config }: Setup, graph: MenuGraph): Finding[] {
  return [...graph.nodes.values()].flatMap((node) => {
    const module = node.runner.kind === 'builtIn' ? node.runner.module : undefined;
    return useOf(node).flatMap((use) => asCallersMeet(graph, node, module?.check?.(use, config) ?? []));
  });
}
