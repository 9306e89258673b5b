// Node scans the whole source of a CommonJS package that is imported, which for this one adds 40 ms to every start.
import { createRequire } from 'node:module';

export const moment = createRequire(import.meta.url)('moment') as typeof import('moment');
