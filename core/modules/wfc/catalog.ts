import type { BuiltInModule } from '../built-in-module.ts';

export const WFC_MODULES: Readonly<Record<string, BuiltInModule>> = {};
