import type { Part } from '../../engine/import/move.ts';
import { CONTRIBUTIONS, FEATURES } from '../../features/index.ts';

/** In the order they run. */
export async function loadParts(): Promise<Part[]> {
  return (await Promise.all(FEATURES.map((feature) => feature.importParts?.(CONTRIBUTIONS) ?? []))).flat();
}
