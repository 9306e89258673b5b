// Fuzzes the engine's own parsers, from their sources. The targets are in test/fuzz.
import { randomInt } from 'node:crypto';
import { inspect } from 'node:util';
import { Argument, Command, InvalidArgumentError } from 'commander';
import { createJiti } from 'jiti';

const jiti = createJiti(import.meta.url);
const { default: fc } = await jiti.import('fast-check');
const { TARGETS } = await jiti.import('../test/fuzz/targets.ts');
const { staysBounded, survives } = await jiti.import('../test/fuzz/properties.ts');

const ROUND = 250;
const ROUNDS_PER_ENDLESS_STREAM = 4;
const SHRINKING_MS = 20_000;

function wholeNumber(text) {
  if (/^[1-9]\d{0,8}$/.test(text)) return Number(text);
  throw new InvalidArgumentError('Give a whole number from 1 to 999999999.');
}

/** A round depends on its seed alone, so it can be run again without those before it. */
function runRound(target, seed, numRuns, patience) {
  const rounds = [[survives(target, patience), numRuns]];
  if (target.open && seed % ROUNDS_PER_ENDLESS_STREAM === 0) rounds.push([staysBounded(target, patience), 1]);
  for (const [property, count] of rounds) {
    const found = fc.check(property, { seed, numRuns: count, endOnFailure: true });
    if (!found.failed) continue;
    const shrunk = fc.check(property, {
      seed,
      path: found.counterexamplePath,
      numRuns: 1,
      interruptAfterTimeLimit: SHRINKING_MS,
    });
    return shrunk.counterexample ? shrunk : found;
  }
  return undefined;
}

/** Long repeats are counted, not shown. */
function brief(value) {
  if (typeof value !== 'string') return value;
  return value.replace(/(.{1,12}?)\1{20,}/gs, (all, unit) => `«${unit}»×${all.length / unit.length}`);
}

function fuzz(name, { seed, runs, seconds, patience }) {
  const deadline = performance.now() + seconds * 1000;
  let done = 0;
  for (let round = seed; runs === undefined ? performance.now() < deadline : done < runs; round++) {
    const count = Math.min(ROUND, (runs ?? Number.POSITIVE_INFINITY) - done);
    const failure = runRound(TARGETS[name], round, count, patience);
    if (failure) {
      console.log(`✗ ${name}: ${inspect(failure.counterexample.map(brief), { maxStringLength: 1000 })}`);
      console.log(
        String(failure.errorInstance.stack)
          .replace(/^.*(node_modules|node:|evalmachine).*\n?/gm, '')
          .slice(0, 1000),
      );
      console.log(`Replay it with: npm run fuzz -- ${name} --seed ${round} --runs ${count}`);
      process.exitCode = 1;
      return;
    }
    done += count;
  }
  console.log(`✓ ${name}: ${done} inputs`);
}

new Command('npm run fuzz --')
  .addArgument(new Argument('[targets...]', 'all, if none is named').choices(Object.keys(TARGETS)))
  .option('--seconds <n>', 'how long to run, shared among the targets', wholeNumber, 60)
  .option('--runs <n>', 'how many inputs each target gets, however long that takes', wholeNumber)
  .option('--patience <ms>', 'one input that takes longer counts as a hang', wholeNumber, 2000)
  .option('--seed <n>', 'the same seed gives the same inputs', wholeNumber)
  .action((named, { seed = randomInt(1, 9e8), runs, seconds, patience }) => {
    const names = named.length > 0 ? named : Object.keys(TARGETS);
    console.log(`Seed ${seed}`);
    for (const name of names) fuzz(name, { seed, runs, patience, seconds: seconds / names.length });
  })
  .parse();
