import { availableParallelism } from 'node:os';
import { defineConfig } from 'vitest/config';

export default defineConfig({
  test: {
    include: ['test/**/*.test.ts'],
    // Compiling the engine's sources again is most of the time that a short run takes.
    experimental: { fsModuleCache: true },
    testTimeout: 30_000,
    hookTimeout: 30_000,
    // Many tests wait on other processes, so the default of one less than the cores leaves two cores idle.
    maxWorkers: Math.max(3, availableParallelism() - 1),
  },
});
