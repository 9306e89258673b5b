import { SysopError } from '../runtime/errors.ts';
import { createProgram } from './program.ts';

createProgram()
  .parseAsync()
  .catch((error: unknown) => {
    console.error(error instanceof SysopError ? error.message : error);
    process.exitCode = 1;
  });
