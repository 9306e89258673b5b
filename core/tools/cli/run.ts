import { createEngineProgram } from './engine-program.ts';
import { describeFailure } from './failure.ts';

/** The features' manifests are loaded only when they matter, as `lightbar status` may run every few seconds. */
async function run(first: string = ''): Promise<void> {
  const engine = createEngineProgram();
  const isEngines = ['--version', '-V', ...engine.commands.map((each) => each.name())].includes(first);
  await (isEngines ? engine : (await import('./program.ts')).createProgram()).parseAsync();
}

run(process.argv[2]).catch((error: unknown) => {
  console.error(describeFailure(error));
  process.exitCode = 1;
});
