// config.hjson as a whole: the engine's settings, and each feature's blocks.
import * as z from 'zod';
import type { Rules } from '../../base/config/salvage.ts';
import { engineConfigSchema } from '../../engine/config/board-config.ts';
import { ENGINE_CONFIG_RULES } from '../../engine/config/flaw-rules.ts';
import { FEATURES } from '../../features/index.ts';

type Block = readonly [path: readonly string[], schema: z.ZodType];

/** Blocks that share the start of their path, as servers do, share a block that keeps its other keys. */
function shapeOf(blocks: readonly Block[]): Record<string, z.ZodType> {
  const shape: Record<string, z.ZodType> = {};
  for (const [[key = '', ...rest], schema] of blocks) {
    const inside = (): Block[] =>
      blocks.flatMap(([path, each]) => (path[0] === key ? [[path.slice(1), each]] : []));
    shape[key] ??= rest.length === 0 ? schema : z.looseObject(shapeOf(inside())).prefault({});
  }
  return shape;
}

export function composeConfigSchema(adapt: (block: z.ZodType) => z.ZodType = (block) => block): z.ZodObject {
  const blocks = FEATURES.flatMap(({ config = {} }) => Object.entries(config));
  return engineConfigSchema.extend(shapeOf(blocks.map(([path, block]) => [path.split('.'), adapt(block)])));
}

export const boardConfigSchema = composeConfigSchema() as unknown as typeof engineConfigSchema;

export const CONFIG_RULES: Rules = [
  ...FEATURES.flatMap(({ flawRules = [] }) => flawRules),
  ...ENGINE_CONFIG_RULES,
];
