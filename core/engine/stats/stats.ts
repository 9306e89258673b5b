import type { Clock } from '../../base/runtime/clock.ts';
import { DAY } from '../../base/runtime/durations.ts';
import type { Log } from '../../base/runtime/log.ts';
import { pickRandom } from '../../base/runtime/random.ts';
import type { Database } from '../../base/storage/database.ts';
import { dayBefore, localDay } from '../users/calendar.ts';
import { checkNameAndValue, numberOf } from '../users/properties.ts';
import { SYSOP_USER_ID, type User } from '../users/user.ts';
import { UserProperty } from '../users/user-property.ts';
import type { Users } from '../users/users.ts';
import { type StatValue, StoredStats } from './stored-stats.ts';
import { SystemLogName, SystemStat, UserAction } from './system-stat.ts';

export interface StatsOptions {
  readonly database: Database;
  readonly clock: Clock;
  readonly users: Users;
  readonly log: Log;
}

export interface Login {
  readonly userId: number;
  readonly sessionId: string;
  readonly at: number;
}

export interface LastLogin {
  readonly userId: number;
  readonly userName: string;
  readonly at: number;
}

export interface LogEntry {
  readonly value: string;
  readonly at: number;
}

export interface UserStatChange {
  readonly user: User;
  readonly name: string;
  readonly value: StatValue;
  /** Only when the value was added to. */
  readonly incrementBy?: number;
}

export type UserStatListener = (change: UserStatChange) => void | Promise<void>;

const MAX_ACTION_DAYS = 365;
const RUMORS_IN_MEMORY = 1000;
const NOT_AVAILABLE = 'N/A';

const SYSOP_PROPERTIES: ReadonlyMap<string, string> = new Map([
  [SystemStat.SysOpAffiliations, UserProperty.Affiliations],
  [SystemStat.SysOpEmailAddress, UserProperty.EmailAddress],
  [SystemStat.SysOpLocation, UserProperty.Location],
  [SystemStat.SysOpRealName, UserProperty.RealName],
  [SystemStat.SysOpSex, UserProperty.Sex],
]);

/** Calendar days in a row with a login, counting one on `today`. */
function streakOn(today: string, user: User): number {
  const streak = user.getPropertyAsNumber(UserProperty.LoginStreakDays);
  const lastDay = user.getProperty(UserProperty.LoginStreakLastDate) ?? '';
  if (lastDay >= today) return streak;
  return lastDay === dayBefore(today) ? streak + 1 : 1;
}

/** The board's figures and logs. Whatever a screen shows is read from memory. */
export class Stats {
  readonly #database: Database;
  readonly #clock: Clock;
  readonly #users: Users;
  readonly #log: Log;
  readonly #stored: StoredStats;
  readonly #listeners = new Set<UserStatListener>();
  readonly #logoffs = new Set<Promise<void>>();
  #userCount = 0;
  #sysop: User | undefined;
  #lastLogin: LastLogin | undefined;
  #rumors: readonly LogEntry[] = [];

  private constructor({ database, clock, users, log }: StatsOptions) {
    this.#database = database;
    this.#clock = clock;
    this.#users = users;
    this.#log = log;
    this.#stored = new StoredStats(database, clock);
  }

  static async open(options: StatsOptions): Promise<Stats> {
    const stats = new Stats(options);
    await stats.refresh();
    return stats;
  }

  /** Reads again what another process may have changed. */
  async refresh(): Promise<void> {
    await this.#stored.load();
    await this.#loadRumors();
    await this.refreshAccounts();
    this.#lastLogin = await this.#database.get<LastLogin>(
      `SELECT user_id AS userId, name AS userName, at FROM logins JOIN users ON users.id = user_id
       ORDER BY logins.id DESC LIMIT 1`,
    );
  }

  get lastLogin(): LastLogin | undefined {
    return this.#lastLogin;
  }

  get(name: string): StatValue | undefined {
    if (name === SystemStat.TotalUserCount) return this.#userCount;
    if (name === SystemStat.NextRandomRumor) return this.randomRumor();
    if (name === SystemStat.SysOpUsername) return this.#sysop?.username ?? NOT_AVAILABLE;
    const property = SYSOP_PROPERTIES.get(name);
    return property ? (this.#sysop?.getProperty(property) ?? NOT_AVAILABLE) : this.#stored.get(name);
  }

  getNumber(name: string): number {
    return numberOf(this.get(name));
  }

  set(name: string, value: StatValue): Promise<void> {
    return this.#stored.update(name, () => value);
  }

  increment(name: string, by: number = 1): Promise<void> {
    return this.#stored.increment(name, by);
  }

  /** A change is over only when its listeners are. Returns the way to stop listening. */
  onUserStat(listener: UserStatListener): () => void {
    this.#listeners.add(listener);
    return (): void => void this.#listeners.delete(listener);
  }

  async setUserStat(user: User, name: string, value: StatValue): Promise<void> {
    await user.persistProperty(name, value);
    await this.#announce({ user, name, value });
  }

  async incrementUserStat(user: User, name: string, by: number = 1): Promise<void> {
    const value = await user.incrementProperty(name, by);
    await this.#announce({ user, name, value, incrementBy: by });
  }

  /** With a `sessionId`, also notes the `new_user` action. */
  async recordNewUser(user: User, { sessionId }: { sessionId?: string } = {}): Promise<void> {
    await this.increment(SystemStat.NewUsersTodayCount);
    await this.refreshAccounts();
    if (sessionId !== undefined) await this.recordUserAction(user, sessionId, UserAction.NewUser);
  }

  async recordLogin(user: User, { sessionId }: { sessionId: string }): Promise<void> {
    const at = this.#clock.now();
    await this.#database.run('INSERT INTO logins (user_id, session_id, at) VALUES (?, ?, ?)', [
      user.userId,
      sessionId,
      at,
    ]);
    this.#lastLogin = { userId: user.userId, userName: user.username, at };
    // The session's own object, so that the sysop's edits show at once.
    if (user.isSysOp()) this.#sysop = user;
    await Promise.all([this.increment(SystemStat.LoginCount), this.increment(SystemStat.LoginsToday)]);
    await this.incrementUserStat(user, UserProperty.LoginCount);

    const today = localDay(at);
    const values: Record<string, StatValue> = {
      [UserProperty.LastLoginTs]: new Date(at).toISOString(),
      [UserProperty.AccountDaysOld]: user.getAccountDays(at) ?? 0,
      [UserProperty.LoginStreakDays]: streakOn(today, user),
      [UserProperty.LoginStreakLastDate]: today,
    };
    await user.persistProperties(values);
    for (const [name, value] of Object.entries(values)) await this.#announce({ user, name, value });
  }

  /** Whole minutes count. */
  async recordLogoff(user: User, minutesOnline: number): Promise<void> {
    if (minutesOnline < 1) return;
    const recording = this.incrementUserStat(
      user,
      UserProperty.MinutesOnlineTotalCount,
      Math.floor(minutesOnline),
    );
    this.#logoffs.add(recording);
    await recording.finally(() => this.#logoffs.delete(recording));
  }

  /** No call is left to wait for these, and their listeners still need the database. */
  async finishLogoffs(): Promise<void> {
    await Promise.allSettled(this.#logoffs);
  }

  /** Newest first. */
  recentLogins(limit: number): Promise<Login[]> {
    return this.#database.all(
      'SELECT user_id AS userId, session_id AS sessionId, at FROM logins ORDER BY id DESC LIMIT ?',
      [limit],
    );
  }

  /** `value` is a detail, such as the area posted in. Nothing is kept of a caller who has not logged in. */
  async recordUserAction(user: User, sessionId: string, action: string, value: StatValue = 1): Promise<void> {
    checkNameAndValue(action, value);
    if (!user.isAuthenticated()) return;
    await this.#database.run(
      'INSERT INTO user_actions (user_id, session_id, action, value, at) VALUES (?, ?, ?, ?, ?)',
      [user.userId, sessionId, action, String(value), this.#clock.now()],
    );
  }

  /** Every session asked for has an entry. */
  async actionsOfSessions(sessionIds: Iterable<string>): Promise<Map<string, Set<string>>> {
    const actions = new Map([...sessionIds].map((sessionId) => [sessionId, new Set<string>()]));
    const rows = await this.#database.all<{ sessionId: string; action: string }>(
      `SELECT DISTINCT session_id AS sessionId, action FROM user_actions
       WHERE session_id IN (SELECT value FROM json_each(?))`,
      [JSON.stringify([...actions.keys()])],
    );
    for (const { sessionId, action } of rows) actions.get(sessionId)?.add(action);
    return actions;
  }

  /** `keep` is how many of this log's newest entries remain. A negative number keeps them all. */
  async appendLog(name: string, value: StatValue, keep: number = -1): Promise<void> {
    checkNameAndValue(name, value);
    const entry = [name, String(value), this.#clock.now()];
    await this.#database.transaction(async (transaction) => {
      await transaction.run('INSERT INTO system_log (name, value, at) VALUES (?, ?, ?)', entry);
      if (keep < 0) return;
      await transaction.run(
        `DELETE FROM system_log WHERE id IN
           (SELECT id FROM system_log WHERE name = ? ORDER BY id DESC LIMIT -1 OFFSET ?)`,
        [name, keep],
      );
    });
    if (name === SystemLogName.UserAddedRumorz) await this.#loadRumors();
  }

  /** Newest first. */
  readLog(name: string, limit: number): Promise<LogEntry[]> {
    return this.#database.all('SELECT value, at FROM system_log WHERE name = ? ORDER BY id DESC LIMIT ?', [
      name,
      limit,
    ]);
  }

  /** One of the newest rumours, or the empty string. */
  randomRumor(): string {
    return pickRandom(this.#rumors)?.value ?? '';
  }

  /** A negative `loginHistoryMax` keeps every login. */
  async dailyMaintenance({ loginHistoryMax }: { loginHistoryMax: number }): Promise<void> {
    await this.#stored.dropPastDays();
    const oldestKept = this.#clock.now() - MAX_ACTION_DAYS * DAY;
    await this.#database.run('DELETE FROM user_actions WHERE at < ?', [oldestKept]);
    if (loginHistoryMax < 0) return;
    await this.#database.run(
      'DELETE FROM logins WHERE id <= (SELECT id FROM logins ORDER BY id DESC LIMIT 1 OFFSET ?)',
      [loginHistoryMax],
    );
  }

  /** A command may have added or changed an account. */
  async refreshAccounts(): Promise<void> {
    this.#userCount = await this.#users.count();
    this.#sysop = await this.#users.byId(SYSOP_USER_ID);
  }

  async #loadRumors(): Promise<void> {
    this.#rumors = await this.readLog(SystemLogName.UserAddedRumorz, RUMORS_IN_MEMORY);
  }

  async #announce(change: UserStatChange): Promise<void> {
    if (!change.user.isAuthenticated()) return;
    for (const listener of this.#listeners) {
      try {
        await listener(change);
      } catch (err) {
        this.#log.error(
          { err, userId: change.user.userId, stat: change.name },
          'A user stat listener failed',
        );
      }
    }
  }
}
