import type { BuiltInModule } from '../built-in-module.ts';

export const ACCOUNT_MODULES: Readonly<Record<string, BuiltInModule>> = {};
