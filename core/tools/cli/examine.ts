// All that is wrong with a board, whether or not it loads.

import {
  ConfigError,
  type Diagnostic,
  hasErrors,
  type Loaded,
  tidyDiagnostics,
} from '../../base/config/diagnostic.ts';
import type { Setup } from '../../engine/session/services.ts';
import { loadScreens } from '../../host/board/load-screens.ts';
import { loadSetup } from '../../host/board/setup.ts';
import { checkSetup, findMistakes } from '../check/check-setup.ts';

export interface Examination {
  readonly findings: readonly Diagnostic[];
  /** Some checks could not run. */
  readonly isPartial: boolean;
}

/** What more can be found on a board that does not load, by leaving out the values at fault. */
function salvage(folder: string, env: NodeJS.ProcessEnv): Examination {
  const found: Diagnostic[] = [];
  const parts: Loaded<unknown>[] = [];
  let screens: Setup | undefined;
  try {
    ({ screens } = loadScreens(folder, { env, salvaged: found }, parts));
  } catch (error) {
    if (!(error instanceof ConfigError)) throw error;
    found.push(...error.diagnostics);
  }
  found.push(...parts.flatMap(({ diagnostics }) => diagnostics));
  const isPartial = !screens || hasErrors(found);
  return { findings: screens ? [...found, ...checkSetup(screens, { isPartial })] : found, isPartial };
}

export function examineBoard(folder: string, env: NodeJS.ProcessEnv = process.env): Examination {
  try {
    const loaded = loadSetup(folder, env);
    return { findings: findMistakes(loaded), isPartial: hasErrors(loaded.diagnostics) };
  } catch (error) {
    if (!(error instanceof ConfigError)) throw error;
    const { findings, isPartial } = salvage(folder, env);
    return { findings: tidyDiagnostics([...error.diagnostics, ...findings]), isPartial };
  }
}
