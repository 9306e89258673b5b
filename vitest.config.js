import { readdirSync, readFileSync } from 'node:fs';
import { availableParallelism } from 'node:os';
import { defineConfig } from 'vitest/config';

const STARTS_PROCESSES =
  /^\/\/ Starts processes\.|child_process|playwright|support\/(cli|programs|binkd|crashmail)\.ts/m;
const MOCKS_MODULES = /\bvi\.mock\(/;

const COMMON = {
  // Compiling the engine's sources again is most of the time that a short run takes.
  experimental: { fsModuleCache: true },
  testTimeout: 30_000,
  hookTimeout: 30_000,
  // Many tests wait on other processes, so the default of one less than the cores leaves two cores idle.
  maxWorkers: Math.max(3, availableParallelism() - 1),
};

const testsWhere = (isWanted) =>
  readdirSync(new URL('test', import.meta.url), { recursive: true })
    .filter((file) => file.endsWith('.test.ts'))
    .map((file) => `test/${file.replaceAll('\\', '/')}`)
    .filter((file) => isWanted(readFileSync(new URL(file, import.meta.url), 'utf8')));

/** Loading the engine anew for each file would take most of the time, so only files that mock a module do. */
function quickProject(isolate) {
  const include = testsWhere((text) => !STARTS_PROCESSES.test(text) && MOCKS_MODULES.test(text) === isolate);
  const name = isolate ? 'mocking' : 'shared';
  return { test: { ...COMMON, name, include, isolate, setupFiles: 'test/support/no-processes.ts' } };
}

export default defineConfig(({ mode }) => ({
  test: {
    ...(mode === 'quick'
      ? { projects: [false, true].map(quickProject) }
      : { include: ['test/**/*.test.ts'] }),
    ...COMMON,
  },
}));
