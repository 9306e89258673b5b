// The events that every board has. A sysop's entry of the same name overrides one key by key.

import { type ConfigObject, member } from '../../base/config/tree.ts';
import { SysopError } from '../../base/runtime/errors.ts';
import { makeBackup, requireSound } from '../../base/storage/backup.ts';
import type { Backup } from '../../base/storage/backup-catalog.ts';
import { describeMishap } from '../../base/storage/database.ts';
import { optimizeModDatabases } from '../../base/storage/optimize.ts';
import { Register } from '../../base/storage/register.ts';
import { BOARD_DATABASE_FILE } from '../../base/storage/storage.ts';
import type { BoardConfig } from '../../engine/config/board-config.ts';
import type { EventContext } from '../../scheduler/run/methods.ts';
import type { Board } from './board.ts';
import { trimLogs } from './log-rotation.ts';

export type BuiltInMethod = (
  board: Board,
  args: readonly unknown[],
  context: EventContext,
) => Promise<unknown>;

interface BuiltInEvent {
  /** As `path:name`. The path is ENiGMA½'s where it has the same event, so that its configs keep working. */
  readonly method: string;
  /** Give a `schedule`: an `interval` would run at a new board's first start. */
  readonly settings: ConfigObject;
  readonly run: BuiltInMethod;
}

const REMOVED_EVENT_HISTORY_MS = 90 * 24 * 3_600_000;

export async function backUpBoard(
  { setup, storage, clock, log }: Board,
  signal: AbortSignal,
): Promise<Backup> {
  if (!storage.paths) throw new SysopError('A board in memory has nothing to back up.');
  const { paths } = setup.config;
  const own = storage.noteMishaps().find(({ name }) => name === BOARD_DATABASE_FILE);
  if (own) throw new Register(paths).refusal(own.name, describeMishap(own.mishap));
  await storage.updateRegister();
  return requireSound(await makeBackup(paths, { now: clock.now(), log, signal }));
}

/** The scheduler caps an event's history as the event runs, which leaves those that the config no longer has. */
async function trimHistory({ setup, storage, clock }: Board): Promise<void> {
  await storage.board.run(
    'DELETE FROM scheduler_runs WHERE started_at < ? AND event NOT IN (SELECT value FROM json_each(?))',
    [clock.now() - REMOVED_EVENT_HISTORY_MS, JSON.stringify(setup.plan.events.map(({ name }) => name))],
  );
}

const MAINTENANCE: Readonly<Record<string, BuiltInEvent>> = {
  dailyMaintenance: {
    method: 'core/misc_scheduled_events.js:dailyMaintenanceScheduledEvent',
    settings: { schedule: 'at 11:59 pm' },
    run: ({ stats, setup }) => stats.dailyMaintenance(setup.config.statLog.systemEvents),
  },
  trimLogs: {
    method: 'core/maintenance.js:trimLogs',
    settings: { schedule: 'at 3:30 am' },
    async run(board): Promise<void> {
      await trimHistory(board);
      const files = board.storage.paths ? trimLogs(board.setup.config, board.clock.now()) : [];
      if (files.length > 0) board.log.info({ files }, 'Removed old logs');
    },
  },
  optimizeDatabases: {
    method: 'core/maintenance.js:optimizeDatabases',
    settings: { schedule: 'at 3:45 am', timeout: 'never' },
    async run({ storage }, _, { signal }): Promise<void> {
      await storage.optimize();
      if (storage.paths) await optimizeModDatabases(storage.paths, signal);
    },
  },
  backupDatabases: {
    method: 'core/maintenance.js:backupDatabases',
    settings: { schedule: 'at 4:00 am', timeout: 'never' },
    run: async (board, _, { signal }) =>
      board.storage.paths && `Made the backup ${(await backUpBoard(board, signal)).name}.`,
  },
};

/** ENiGMA½'s events for features that Lightbar does not have. A config that calls one has nothing to mend. */
const IDLE_METHODS: Readonly<Record<string, string>> = {
  nntpMaintenance: 'core/servers/content/nntp.js:performMaintenanceTask',
  updateDescriptIonFiles: 'core/file_base_list_export.js:updateFileBaseDescFilesScheduledEvent',
  forgotPasswordMaintenance: 'core/web_password_reset.js:performMaintenanceTask',
  twoFactorRegisterTokenMaintenance: 'core/user_temp_token.js:temporaryTokenMaintenanceTask',
  activityPubActorCacheMaintenance: 'core/activitypub/actor.js:actorCacheMaintenanceTask',
  activityPubSharedInboxMaintenance: 'core/activitypub/collection.js:sharedInboxMaintenanceTask',
};

const idle: BuiltInMethod = async () => 'There is nothing to do.';

/** By `path:name`. */
export const BUILT_IN_METHODS: ReadonlyMap<string, BuiltInMethod> = new Map([
  ...Object.values(IDLE_METHODS).map((method) => [method, idle] as const),
  ...Object.values(MAINTENANCE).map(({ method, run }) => [method, run] as const),
]);

export const BUILT_IN_EVENTS: ConfigObject = Object.fromEntries(
  Object.entries(MAINTENANCE).map(([name, { method, settings }]) => [
    name,
    { ...settings, action: `@method:${method}` },
  ]),
);

/** Defaults for those of ENiGMA½'s idle events that the config names. The others are not listed. */
export function idleEventsOf({ eventScheduler }: BoardConfig): ConfigObject {
  return Object.fromEntries(
    Object.entries(IDLE_METHODS)
      .filter(([name]) => member(eventScheduler.events, name) !== undefined)
      .map(([name, method]) => [name, { schedule: 'every 24 hours', action: `@method:${method}` }]),
  );
}
