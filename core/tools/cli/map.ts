import type { BoardOption } from '../../engine/commands/options.ts';
import { loadSetup } from '../../host/board/setup.ts';
import { buildMenuGraph } from '../check/menu-graph.ts';
import { mapAsMermaid, mapAsText } from '../check/menu-map.ts';

export function map({ board, mermaid = false }: BoardOption & { readonly mermaid?: boolean }): void {
  const graph = buildMenuGraph(loadSetup(board).value);
  console.log(mermaid ? mapAsMermaid(graph) : mapAsText(graph));
}
