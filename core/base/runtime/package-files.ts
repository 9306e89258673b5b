import { join } from 'node:path';
import { fileURLToPath } from 'node:url';

const ROOT = fileURLToPath(new URL('../../..', import.meta.url));

/** A path from the folder that holds the engine's `package.json`. */
export const packagePath = (...parts: string[]): string => join(ROOT, ...parts);
