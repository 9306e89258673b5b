// The slow parts of a reload: reading the files, and checking them. `ReloadThread` runs them away from callers.

import { ConfigError, type Diagnostic } from '../../base/config/diagnostic.ts';
import { type Packed, pack, unpack } from '../../base/config/packing.ts';
import type { ConfigObject } from '../../base/config/tree.ts';
import { atOnce } from '../../base/runtime/steps.ts';
import { type ScreenData, screenDataOf, screensOf } from '../../host/board/load-screens.ts';
import { keepRestartSettings } from '../../host/board/restart-settings.ts';
import { type BoardSetup, loadSetup } from '../../host/board/setup.ts';
import { checkSetup, findMistakes } from '../check/check-setup.ts';

/** The board's files as they are on the disk. */
export interface Reading {
  /** Undefined if they do not load. */
  readonly data: (ScreenData & Pick<BoardSetup, 'settings' | 'modEvents'>) | undefined;
  readonly files: readonly string[];
  readonly diagnostics: readonly Diagnostic[];
}

export interface ReadOrder {
  readonly folder: string;
  readonly env: NodeJS.ProcessEnv;
  readonly running: ConfigObject;
}

function read({ folder, env, running }: ReadOrder): Reading {
  try {
    const { value, files, diagnostics } = loadSetup(folder, env);
    const { config, diagnostics: restarts } = keepRestartSettings(value.config, running);
    const setup = { ...value, config };
    const { settings, modEvents } = setup;
    return {
      data: { ...screenDataOf(setup), settings, modEvents },
      files,
      diagnostics: findMistakes({ value: setup, files, diagnostics: [...diagnostics, ...restarts] }),
    };
  } catch (error) {
    if (!(error instanceof ConfigError)) throw error;
    return { data: undefined, files: error.files, diagnostics: error.diagnostics };
  }
}

const TASKS = { read, check: (data: ScreenData): Diagnostic[] => checkSetup(atOnce(screensOf(data))) };

export type Tasks = typeof TASKS;

export interface Order {
  readonly task: keyof Tasks;
  readonly input: Packed<unknown>;
}

export function runOrder({ task, input }: Order): Packed<unknown> {
  return atOnce(pack<object>(TASKS[task](atOnce(unpack(input)) as never)));
}
