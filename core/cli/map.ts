import { loadSetup } from '../board/setup.ts';
import { buildMenuGraph } from '../check/menu-graph.ts';
import { mapAsMermaid, mapAsText } from '../check/menu-map.ts';
import type { BoardOption } from './options.ts';

export function map({ board, mermaid = false }: BoardOption & { readonly mermaid?: boolean }): void {
  const graph = buildMenuGraph(loadSetup(board).value);
  console.log(mermaid ? mapAsMermaid(graph) : mapAsText(graph));
}
