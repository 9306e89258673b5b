#!/usr/bin/env node
import { SysopError } from '../runtime/errors.ts';
import { createProgram } from './program.ts';

try {
  await createProgram().parseAsync();
} catch (error) {
  console.error(error instanceof SysopError ? error.message : error);
  process.exitCode = 1;
}
