import type { ResolveHook } from 'node:module';

/** Lets a test in any folder import `lightbar-bbs`, by resolving it as the engine itself would. */
export const resolve: ResolveHook = (specifier, context, nextResolve) =>
  nextResolve(
    specifier,
    /^lightbar-bbs(\/|$)/.test(specifier) ? { ...context, parentURL: import.meta.url } : context,
  );
