import type { Command } from 'commander';
import { FEATURES } from '../../features/index.ts';
import { reach } from './board-link.ts';
import { createEngineProgram } from './engine-program.ts';

/** Every command: the engine's own, and each feature's. */
export function createProgram(): Command {
  const program = createEngineProgram();
  for (const feature of FEATURES) feature.commands?.(program, reach);
  return program;
}
