// None of the engine is imported until the check has passed, so that an old Node gets the reason and not a syntax error.
import { createRequire } from 'node:module';

const [major = 0, minor = 0] = process.versions.node.split('.').map(Number);

if (major > 22 || (major === 22 && minor >= 12) || (major === 20 && minor >= 19)) {
  // A board is 600 modules, and `require` reads them with less work than `import`. Node 22.12 would print a warning.
  if (process.argv[2] === 'start' && !(major === 22 && minor === 12))
    createRequire(import.meta.url)('./start.js');
  void import('./run.ts');
} else {
  console.error(
    `Lightbar needs Node 20.19 or a later 20, or Node 22.12 or later. This is ${process.versions.node}.`,
  );
  process.exitCode = 1;
}
