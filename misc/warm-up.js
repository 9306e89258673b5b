// Checks a board, so that V8 compiles the code that a start runs, and saves that bytecode beside the bundle.
import { createRequire } from 'node:module';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';

const engine = process.argv[2];
const require = createRequire(import.meta.url);
const { loadChunk, saveCaches } = require(join(engine, 'chunk-loader.cjs'));
require(join(engine, 'v8-tuning.cjs')).startLean();

// A check runs no mod and writes nothing. What it finds in the checkout's board is no concern of the build's.
process.argv.splice(2, 1, 'check', '--board', fileURLToPath(new URL('..', import.meta.url)));
console.log = console.error = () => {};
process.on('exit', () => {
  process.exitCode = 0;
  saveCaches();
});
loadChunk(join(engine, 'run.cjs'));
