// The events that every board has. A sysop's entry of the same name overrides one key by key.
import type { ConfigObject } from '../config/tree.ts';
import type { EventContext } from '../scheduler/run/methods.ts';
import type { Board } from './board.ts';

export type BuiltInMethod = (
  board: Board,
  args: readonly unknown[],
  context: EventContext,
) => Promise<unknown>;

const DAILY_MAINTENANCE = 'core/misc_scheduled_events.js:dailyMaintenanceScheduledEvent';

/** By `path:name`. The paths are ENiGMA½'s where it has the same event, so that its configs keep working. */
export const BUILT_IN_METHODS: ReadonlyMap<string, BuiltInMethod> = new Map<string, BuiltInMethod>([
  [DAILY_MAINTENANCE, ({ stats, setup }) => stats.dailyMaintenance(setup.config.statLog.systemEvents)],
]);

export const BUILT_IN_EVENTS: ConfigObject = {
  dailyMaintenance: { schedule: 'at 11:59 pm', action: `@method:${DAILY_MAINTENANCE}` },
};
