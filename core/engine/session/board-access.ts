import type { Database } from '../../base/storage/database.ts';
import type { BoardConfig } from '../config/board-config.ts';
import { type StatsAccess, statsAccess } from '../stats/stats-access.ts';
import type { User } from '../users/user.ts';
import { type UserAccess, userAccess } from '../users/user-access.ts';
import type { Caller, Callers } from './caller.ts';
import type { Interruption } from './interruption.ts';
import { type SchedulerAccess, schedulerAccess } from './scheduler-access.ts';
import type { Services } from './services.ts';

export interface ModuleInfo {
  readonly name: string;
  readonly desc?: string;
  readonly author?: string;
  /** In reverse DNS style, such as `com.example.my-mod`. It names the mod's database. */
  readonly packageName?: string;
}

export type ModDatabase = Pick<Database, 'run' | 'get' | 'all' | 'exec' | 'transaction'>;

export interface OnlineCaller {
  readonly node: number;
  readonly user: User;
  /** The `desc` of the menu that they are on. */
  readonly activity: string;
  readonly serverName: string;
  readonly connectedAt: number;
}

export interface RecentCall {
  readonly user: User;
  readonly at: number;
  /** What they did on that call, such as `post_msg`. */
  readonly actions: ReadonlySet<string>;
}

/** What `board` has without any feature. */
export interface EngineAccess {
  readonly config: BoardConfig;
  now(): number;
  readonly callers: Callers;
  readonly users: UserAccess;
  readonly stats: StatsAccess;
  readonly scheduler: SchedulerAccess;
  /** Those who have logged in and are not hiding, in node order. */
  onlineCallers(): OnlineCaller[];
  /** Newest first. */
  recentCalls(limit: number): Promise<RecentCall[]>;
  /** Tells every visible, available caller, except those on the nodes in `except`. */
  interruptAll(interruption: Interruption, except?: readonly number[]): void;
  /** Adds to a counter among the user's properties. Achievements can watch it. */
  incrementUserStat(user: User, name: string, by?: number): Promise<void>;
  /**
   * The mod's own database, opened once and shared by all callers. `migrations` are SQL scripts, each run
   * once and in order: to change the tables, add one. A `suffix` gives the mod a further database.
   */
  openDatabase(info: ModuleInfo, migrations?: readonly string[], suffix?: string): Promise<ModDatabase>;
  /**
   * The settings that the mod in `mods/NAME` declares in its mod.hjson, with their defaults filled in. Ask each
   * time, as the sysop can change them. Throws if one that is required has no value.
   */
  modSettings<Settings extends object = Record<string, unknown>>(name: string): Readonly<Settings>;
}

/** The board, as a module may use it. Features declare further members from their own folders. Times are milliseconds since the epoch. */
export interface BoardAccess extends EngineAccess {}

/** Work that is done for a `caller` is held to their access rules. */
export function boardAccessFor(services: Services, caller?: Caller): BoardAccess {
  const { clock, nodes, stats, users, storage } = services;
  const board: EngineAccess = {
    callers: nodes,
    users: userAccess(users, (userId) => nodes.ofUser(userId)?.user, caller),
    stats: statsAccess(stats, caller),
    get scheduler(): SchedulerAccess {
      return schedulerAccess(services.scheduler, caller);
    },
    get config(): BoardConfig {
      return services.setup.config;
    },
    now: () => clock.now(),
    onlineCallers: () =>
      nodes.visible().map(({ node, user, activity, connection, connectedAt }) => {
        return { node, user, activity, serverName: connection.serverName, connectedAt };
      }),
    async recentCalls(limit: number): Promise<RecentCall[]> {
      const logins = await stats.recentLogins(limit);
      const callers = await users.byIds(logins.map((login) => login.userId));
      const actions = await stats.actionsOfSessions(logins.map((login) => login.sessionId));
      return logins.flatMap(({ userId, sessionId, at }) => {
        const user = callers.get(userId);
        return user ? [{ user, at, actions: actions.get(sessionId) ?? new Set<string>() }] : [];
      });
    },
    interruptAll(interruption: Interruption, except: readonly number[] = []): void {
      for (const session of nodes.visible())
        if (session.isAvailable && !except.includes(session.node)) session.interrupt(interruption);
    },
    async incrementUserStat(user: User, name: string, by: number = 1): Promise<void> {
      if (Number.isFinite(Number(by))) return stats.incrementUserStat(user, name, Number(by));
      services.log.warn({ stat: name }, 'incrementUserStat: the amount is no number, so nothing was added');
    },
    async openDatabase(
      info: ModuleInfo,
      migrations?: readonly string[],
      suffix?: string,
    ): Promise<ModDatabase> {
      if (migrations && typeof migrations === 'string')
        throw new TypeError('board.openDatabase: migrations must be an array of SQL scripts');
      return storage.guardedForMod(info.packageName ?? '', migrations, suffix);
    },
    modSettings<Settings>(name: string): Settings {
      const { values, missing = [] } = services.setup.modSettings.get(name) ?? {};
      if (!values) throw new Error(`No settings are declared in mods/${name}/mod.hjson, or it does not load`);
      if (missing.length > 0)
        throw new Error(
          `config.hjson must give ${missing.map((key) => `mods.${name}.${key}`).join(' and ')}`,
        );
      return values as Settings;
    },
  };
  services.features.addAccess(board, caller);
  return board as BoardAccess;
}
