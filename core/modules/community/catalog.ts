import type { BuiltInModule } from '../built-in-module.ts';

export const COMMUNITY_MODULES: Readonly<Record<string, BuiltInModule>> = {};
