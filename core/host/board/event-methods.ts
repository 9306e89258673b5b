// Finds the code that a scheduled event's `@method:path:name` means.

import { join, resolve } from 'node:path';
import { type Diagnostic, warningAt } from '../../base/config/diagnostic.ts';
import type { ForeignFunction } from '../../base/runtime/callbacks.ts';
import type { BoardConfig } from '../../engine/config/board-config.ts';
import { withinDueTime } from '../../engine/feature/due-time.ts';
import { boardAccessFor } from '../../engine/session/board-access.ts';
import type { Plan } from '../../scheduler/plan.ts';
import { type EventContext, standInFor } from '../../scheduler/run/methods.ts';
import { FEATURE_METHODS } from '../features/built-ins.ts';
import { findSource } from '../mods/code-loader.ts';
import type { Board } from './board.ts';
import { BUILT_IN_METHODS, type BuiltInMethod } from './maintenance.ts';

// ENiGMA½ joins every path to its install folder, so its configs have paths that only look absolute.
const fromBoard = (path: string): string => path.replace(/^\.?\//, '');

function featureMethod(key: string): BuiltInMethod | undefined {
  const method = FEATURE_METHODS.get(key);
  return (
    method && (async ({ features }, args, run) => method.run(await features.open(method.feature), args, run))
  );
}

/** The board's own file wins over a built-in method, unless the board lies in ENiGMA½'s install folder. */
export function locateMethod(
  { paths }: BoardConfig,
  path: string,
  name: string,
): string | BuiltInMethod | undefined {
  const relative = fromBoard(path);
  const key = `${relative}:${name}`;
  const builtIn = BUILT_IN_METHODS.get(key) ?? featureMethod(key);
  if (builtIn && relative.startsWith('core/')) return builtIn;
  const places = [resolve(paths.board, path), join(paths.board, relative)];
  if (relative.startsWith('mods/')) places.push(join(paths.mods, relative.slice('mods/'.length)));
  return places.map(findSource).find(Boolean) ?? builtIn;
}

export async function resolveMethod(board: Board, path: string, name: string): Promise<ForeignFunction> {
  const found = locateMethod(board.setup.config, path, name);
  if (found === undefined) throw new Error(`There is no file ${path}`);
  if (typeof found === 'function')
    return (args: readonly unknown[], context: EventContext) => found(board, args, context);
  const method = await board.mods.loadExport(found, name);
  return standInFor(method, (args: readonly unknown[], context: EventContext): unknown => {
    Object.assign(context, { board: boardAccessFor(board) });
    return withinDueTime(context, () => Reflect.apply(method, context, [args, context, context]));
  });
}

/** Warnings, because the file may yet be put in place, and its lack harms only its own event. */
export function findMissingMethods(config: BoardConfig, plan: Plan): Diagnostic[] {
  return plan.events.flatMap(({ name, enabled, action, reschedule }) =>
    [action, reschedule].flatMap((method) => {
      if (!enabled || method?.kind !== 'method' || locateMethod(config, method.path, method.name)) return [];
      const fix = "Give its path from the board's folder.";
      return warningAt(
        method.at,
        `The event "${name}" calls ${method.path}, and there is no such file. ${fix}`,
      );
    }),
  );
}
