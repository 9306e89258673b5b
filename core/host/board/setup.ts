import { type Loaded, survived, tidyDiagnostics } from '../../base/config/diagnostic.ts';
import type { ConfigObject } from '../../base/config/tree.ts';
import { atOnce } from '../../base/runtime/steps.ts';
import type { Setup } from '../../engine/session/services.ts';
import { FEATURES } from '../../features/index.ts';
import type { Plan } from '../../scheduler/plan.ts';
import type { WithSettings } from '../features/settings.ts';
import { findMissingMethods } from './event-methods.ts';
import { planOf } from './event-plan.ts';
import { findForeignPaths } from './foreign-paths.ts';
import { loadScreens } from './load-screens.ts';

export interface BoardSetup extends Setup, WithSettings {
  readonly plan: Plan;
  /** The events that mods add to the plan, as they were written. */
  readonly modEvents: ConfigObject;
}

/**
 * Reads all of a board's files, or all but its menus and themes. Throws a `ConfigError` only if it would be unsafe to
 * run, or have no way in.
 */
export function loadSetup(
  folder: string,
  env: NodeJS.ProcessEnv = process.env,
  { hasScreens = true } = {},
): Loaded<BoardSetup> {
  const parts: Omit<Loaded<unknown>, 'value'>[] = [];
  const { screens, modEvents } = loadScreens(folder, { env }, parts, hasScreens);
  const { config } = screens;
  const settings = new Map<string, unknown>();
  for (const feature of FEATURES) {
    const loaded = feature.load?.(config, { env });
    if (loaded) parts.push(loaded);
    settings.set(feature.name, loaded?.value);
  }
  const { plan, diagnostics } = atOnce(planOf(config, settings, modEvents));
  return {
    value: { ...screens, settings, plan, modEvents },
    files: [...new Set(parts.flatMap((part) => part.files))],
    diagnostics: tidyDiagnostics([
      ...parts.flatMap((part) => part.diagnostics),
      ...diagnostics,
      ...FEATURES.flatMap(({ checks }) => checks?.events?.(config, plan) ?? []).map((each) => survived(each)),
      ...findMissingMethods(config, plan),
      ...findForeignPaths(config),
    ]),
  };
}
