import { hasErrors, type Loaded, tidyDiagnostics } from '../../base/config/diagnostic.ts';
import type { Setup } from '../../engine/session/services.ts';
import type { Plan } from '../../scheduler/plan.ts';
import { checkAccess } from './check-access.ts';
import { checkEventMethods } from './check-events.ts';
import { checkFeatures, checkModules } from './check-features.ts';
import { checkFlow } from './check-flow.ts';
import { checkLacking } from './check-lacking.ts';
import { checkEntrances, checkNames } from './check-names.ts';
import { checkScreens } from './check-screens.ts';
import { checkThemes } from './check-themes.ts';
import type { Finding } from './finding.ts';
import { buildMenuGraph, type MenuGraph } from './menu-graph.ts';

export type { Finding } from './finding.ts';

type Check = (setup: Setup, graph: MenuGraph) => Finding[];

/** These judge only what is written, so they stay true where a loader has left a faulty value out. */
const OF_WHAT_IS_THERE: readonly Check[] = [checkAccess, checkNames, checkLacking, checkFeatures];
const OF_THE_WHOLE: readonly Check[] = [checkFlow, checkScreens, checkThemes, checkModules];

/** The mistakes that show only across menus, art and themes, in order of file and line. It runs no mod. */
export function checkSetup(setup: Setup, { isPartial = false }: { isPartial?: boolean } = {}): Finding[] {
  const graph: MenuGraph = { ...buildMenuGraph(setup), ...(isPartial && { unreached: new Set() }) };
  const checks = isPartial ? OF_WHAT_IS_THERE : [...OF_WHAT_IS_THERE, ...OF_THE_WHOLE];
  return tidyDiagnostics(checks.flatMap((check) => check(setup, graph)));
}

/** All that is wrong with a board that has loaded. An error in loading has left a gap in its menus. */
export function findMistakes({ value, diagnostics }: Loaded<Setup & { readonly plan?: Plan }>): Finding[] {
  const ofEvents = value.plan ? checkEventMethods(value.config, value.plan) : [];
  return tidyDiagnostics([
    ...diagnostics,
    ...ofEvents,
    ...checkSetup(value, { isPartial: hasErrors(diagnostics) }),
  ]);
}

/** Whether `checkSetup` would find something that `stopsStart`, in a fraction of its time. */
export function isUnfitToStart(setup: Setup): boolean {
  const graph = buildMenuGraph(setup);
  return [...checkAccess(setup, graph), ...checkEntrances(graph, setup)].some(({ stopsStart }) => stopsStart);
}
