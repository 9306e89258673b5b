import { join } from 'node:path';
import { folderJournal, NO_JOURNAL } from '../../base/programs/journal.ts';
import { Programs } from '../../base/programs/programs.ts';
import { type Clock, endsWithin, systemClock } from '../../base/runtime/clock.ts';
import { reasonOf } from '../../base/runtime/disk-faults.ts';
import { SysopError } from '../../base/runtime/errors.ts';
import { type Log, silentLog } from '../../base/runtime/log.ts';
import { finishRestore, isRestoring } from '../../base/storage/backup-restore.ts';
import { type BoardLock, tryLockBoard } from '../../base/storage/board-lock.ts';
import type { Storage } from '../../base/storage/storage.ts';
import type { Guard } from '../../engine/guard/guard.ts';
import { Routes } from '../../engine/servers/web/routes.ts';
import { Nodes } from '../../engine/session/nodes.ts';
import type { Services } from '../../engine/session/services.ts';
import { EventBus, SystemEvents } from '../../engine/session/system-events.ts';
import type { Stats } from '../../engine/stats/stats.ts';
import type { Users } from '../../engine/users/users.ts';
import { Scheduler } from '../../scheduler/scheduler.ts';
import { SqliteStore } from '../../scheduler/store/sqlite-store.ts';
import { loadBuiltInModules } from '../features/built-ins.ts';
import { Features } from '../features/features.ts';
import { MAX_START_MS } from '../mods/mod.ts';
import { Mods } from '../mods/mods.ts';
import { type BoardData, type DataOptions, openBoardData } from './board-data.ts';
import { resolveMethod } from './event-methods.ts';
import { Listeners, type PortOverrides } from './listeners.ts';
import { openRegister } from './lost-data.ts';
import type { BoardSetup } from './setup.ts';

export interface BoardOptions extends Partial<Omit<DataOptions, 'config'>> {
  readonly setup: BoardSetup;
}

export const FAREWELL = 'The board is shutting down. Please call again later.';

/** For each step of a stop. */
const STOP_LIMITS_MS = { calls: 2000, jobs: 8000, mods: 1000, databases: 6000 };

export class BoardInUseError extends SysopError {
  constructor(folder: string) {
    super(`The board in ${folder} is already running. Stop that one first.`);
  }
}

/** One whole board. It owns every part, and hands each only what it needs. */
export class Board implements Services {
  readonly clock: Clock;
  readonly log: Log;
  readonly storage: Storage;
  readonly users: Users;
  readonly guard: Guard;
  readonly stats: Stats;
  readonly features = new Features(this);
  readonly nodes = new Nodes();
  readonly events = new EventBus();
  readonly programs: Programs;
  readonly scheduler: Scheduler;
  readonly routes: Routes;
  readonly mods: Mods;
  readonly listeners: Listeners;
  #setup: BoardSetup;
  readonly #lock: BoardLock | undefined;
  #stopping: Promise<void> | undefined;

  private constructor(
    setup: BoardSetup,
    clock: Clock,
    log: Log,
    data: BoardData,
    lock: BoardLock | undefined,
  ) {
    this.#setup = setup;
    this.#lock = lock;
    this.clock = clock;
    this.log = log;
    this.storage = data.storage;
    this.users = data.users;
    this.guard = data.guard;
    this.stats = data.stats;
    const running = join(setup.config.paths.db, 'running');
    this.programs = new Programs(lock ? folderJournal(running, log) : NO_JOURNAL, log);
    this.routes = new Routes(log);
    this.features.addRoutes(this.routes);
    this.mods = new Mods(this);
    this.listeners = new Listeners(this, this.mods);
    this.scheduler = new Scheduler({
      store: new SqliteStore(data.storage.board),
      clock,
      log,
      folder: setup.config.paths.board,
      resolveMethod: (path, name) => resolveMethod(this, path, name),
      alertChannels: this.features.alertChannels,
    });
    data.stats.onUserStat(({ user, name: statName, value: statValue, incrementBy: statIncrementBy }) => {
      if (statIncrementBy === undefined)
        this.events.publish(SystemEvents.UserStatSet, () => ({ user, statName, statValue }));
      else
        this.events.publish(SystemEvents.UserStatIncrement, () => ({
          user,
          statName,
          statValue: Number(statValue),
          statIncrementBy,
        }));
    });
  }

  /** Claims the board and opens its data. It takes no calls and runs no events until `start`. */
  static async open({
    setup,
    clock = systemClock,
    log = silentLog,
    inMemory,
    passwordCost,
    moveIn,
  }: BoardOptions): Promise<Board> {
    const { paths } = setup.config;
    if (!inMemory) await openRegister(setup.config);
    const lock = inMemory ? undefined : await tryLockBoard(paths.db);
    if (!inMemory && !lock) throw new BoardInUseError(paths.board);
    try {
      if (lock && isRestoring(paths)) {
        await finishRestore(paths);
        log.warn('Finished a restore that had been cut off');
      }
      let board: Board | undefined;
      const config = (): BoardSetup['config'] => (board?.setup ?? setup).config;
      board = new Board(
        setup,
        clock,
        log,
        await openBoardData({ config, clock, log, inMemory, passwordCost, moveIn }),
        lock,
      );
      await board.features.openThoseOn();
      await board.scheduler.apply(setup.plan);
      return board;
    } catch (error) {
      await lock?.release();
      throw error;
    }
  }

  get setup(): BoardSetup {
    return this.#setup;
  }

  /** Takes up the sysop's changed files. Callers see them from their next menu. */
  async replaceSetup(setup: BoardSetup): Promise<void> {
    const before = this.#setup;
    this.#setup = setup;
    if (setup.config.paths.mods !== before.config.paths.mods) this.mods.restart();
    await this.listeners.reload();
    if (setup.settings !== before.settings) await this.features.reload();
    if (setup.plan !== before.plan) await this.scheduler.apply(setup.plan);
    if (setup.config !== before.config) this.events.publish(SystemEvents.ConfigChanged, () => ({}));
    if (setup.menus !== before.menus) this.events.publish(SystemEvents.MenusChanged, () => ({}));
    const changedThemes = setup.themes === before.themes ? [] : setup.themes.all;
    for (const { id } of changedThemes)
      this.events.publish(SystemEvents.ThemeChanged, () => ({ themeId: id }));
  }

  /**
   * Starts the mods, then opens the ports, then starts events. If a port for callers cannot be had, the board is
   * stopped again. It runs without a feature that cannot start, and gives the warnings.
   */
  async start(ports: PortOverrides = {}): Promise<string[]> {
    try {
      await this.programs.endLeftovers();
      this.mods.start({ initialize: true });
      await endsWithin(systemClock, MAX_START_MS, this.mods.ready());
      await this.listeners.listen(ports);
      const warnings = await this.features.start();
      for (const warning of warnings) this.log.warn(warning);
      await this.scheduler.start();
      await loadBuiltInModules();
      return warnings;
    } catch (error) {
      await this.stop();
      throw error;
    }
  }

  /** Tells the callers, hangs up, and closes the databases. */
  stop(): Promise<void> {
    this.#stopping ??= this.#shutDown();
    return this.#stopping;
  }

  async #shutDown(): Promise<void> {
    await this.#stopPart('calls', () =>
      this.listeners.close(FAREWELL).finally(() => this.stats.finishLogoffs()),
    );
    await this.#stopPart('jobs', () => Promise.all([this.scheduler.stop(), this.features.stop()]));
    await this.#stopPart('mods', async () => this.mods.stop());
    // While a database is open the board is still this process's. The system frees the lock when that ends.
    if (await this.#stopPart('databases', () => this.storage.close())) await this.#lock?.release();
  }

  /** A step that fails or hangs does not keep the next from its turn. False if it is still going on. */
  async #stopPart(part: keyof typeof STOP_LIMITS_MS, stop: () => Promise<unknown>): Promise<boolean> {
    const stopping = (async (): Promise<unknown> => stop())().catch((err: unknown) =>
      this.log.error({ err }, `The board's ${part} did not stop cleanly. ${reasonOf(err)}`),
    );
    const hasEnded = await endsWithin(systemClock, STOP_LIMITS_MS[part], stopping);
    if (!hasEnded) this.log.warn(`The board's ${part} did not stop in time, and are no longer waited for`);
    return hasEnded;
  }
}
