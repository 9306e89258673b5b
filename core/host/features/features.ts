import { reasonOf } from '../../base/runtime/disk-faults.ts';
import { SysopError } from '../../base/runtime/errors.ts';
import type { FeatureContext, StatusRow } from '../../engine/feature/context.ts';
import type { Feature } from '../../engine/feature/feature.ts';
import { NO_SUCH_PAGE, type Routes, refuse } from '../../engine/servers/web/routes.ts';
import { boardAccessFor } from '../../engine/session/board-access.ts';
import type { Caller } from '../../engine/session/caller.ts';
import { BOARD_CODES } from '../../engine/session/predefined-codes.ts';
import type { FeatureHooks, Services } from '../../engine/session/services.ts';
import { CONTRIBUTIONS, FEATURES } from '../../features/index.ts';
import type { AlertChannel } from '../../scheduler/run/alerts.ts';
import type { WithSettings } from './settings.ts';
import { settingsOf } from './settings.ts';

type Host = Services & {
  readonly setup: WithSettings;
  readonly listeners: { readonly add: FeatureContext['listen'] };
};

/** A board's open features. Each is opened after those that it needs, and stopped before them. */
export class Features implements FeatureHooks {
  readonly alertChannels: AlertChannel[] = [];
  readonly #board: Host;
  readonly #opening = new Map<Feature, Promise<unknown>>();
  /** In the order of opening. */
  readonly #states = new Map<Feature, unknown>();
  readonly #started = new Set<Feature>();
  #isRunning = false;

  constructor(board: Host) {
    this.#board = board;
  }

  /** For a feature that is known to be open. */
  get<State>(feature: Feature<string, State>): State {
    if (!this.#states.has(feature)) throw new Error(`The feature "${feature.name}" is off`);
    return this.#states.get(feature) as State;
  }

  /** Opens it if need be, even if it is off. */
  open<State>(feature: Feature<string, State>): Promise<State> {
    const opening = this.#opening.get(feature) ?? this.#open(feature);
    this.#opening.set(feature, opening);
    opening.catch(() => this.#opening.delete(feature));
    return opening as Promise<State>;
  }

  async openThoseOn(): Promise<void> {
    for (const feature of this.#thoseOn()) await this.open(feature);
  }

  /** Gives what the sysop has to mend. Callers still have their way in, so the board runs meanwhile. */
  async start(): Promise<string[]> {
    const warnings: string[] = [];
    this.#isRunning = true;
    for (const feature of this.#thoseOn()) {
      await this.#start(feature).catch((error: unknown) => {
        if (!(error instanceof SysopError)) throw error;
        warnings.push(error.message);
      });
    }
    return warnings;
  }

  /** Also starts the features that the new config turns on. One that fails costs only itself. */
  async reload(): Promise<void> {
    const on = this.#thoseOn();
    for (const feature of FEATURES) {
      await this.#contain(feature, 'take up the new config', async () => {
        if (this.#started.has(feature)) await feature.reload?.(this.get(feature));
        else if (on.includes(feature)) await (this.#isRunning ? this.#start(feature) : this.open(feature));
      });
    }
  }

  async stop(): Promise<void> {
    this.#isRunning = false;
    for (const [feature, state] of [...this.#states].reverse())
      await this.#contain(feature, 'stop cleanly', () => feature.stop?.(state));
  }

  async login(caller: Caller): Promise<void> {
    for (const [feature, state] of this.#states)
      if (feature.login) await this.#contain(feature, 'greet a caller', () => feature.login?.(state, caller));
  }

  hangUp(caller: Caller): void {
    for (const [feature, state] of this.#states)
      if (feature.hangUp) void this.#contain(feature, 'end a call', () => feature.hangUp?.(state, caller));
  }

  addAccess(board: object, caller: Caller | undefined): void {
    for (const feature of FEATURES) {
      if (!feature.access) continue;
      let access: object | undefined;
      const get = (): object | undefined => {
        access ??= feature.access?.(this.get(feature), caller);
        return access;
      };
      Object.defineProperty(board, feature.name, { get });
    }
  }

  /** The paths are taken even while their feature is off, so that turning it on cannot break a mod. */
  addRoutes(routes: Routes): void {
    for (const feature of FEATURES) {
      for (const [path, handle] of Object.entries(feature.routes ?? {})) {
        routes.add(path, `the feature "${feature.name}"`, async (exchange) => {
          if (this.#thoseOn().includes(feature)) await handle(await this.open(feature), exchange);
          else refuse(exchange.response, 404, NO_SUCH_PAGE);
        });
      }
    }
  }

  #thoseOn(): Feature[] {
    const { setup } = this.#board;
    return FEATURES.filter((feature) => feature.isOn?.(setup.config, settingsOf(setup, feature)) ?? true);
  }

  async #open(feature: Feature): Promise<unknown> {
    const needs: Record<string, unknown> = {};
    for (const need of feature.needs ?? []) needs[need.name] = await this.open(need);
    const state = await feature.open?.(this.#contextOf(feature, needs));
    this.#states.set(feature, state);
    if (feature.alertChannel) this.alertChannels.push(feature.alertChannel(state));
    return state;
  }

  /** One that fails to start still hears of the next reload, which may mend it. */
  async #start(feature: Feature): Promise<void> {
    const state = await this.open(feature);
    this.#started.add(feature);
    await feature.start?.(state);
  }

  #contextOf(feature: Feature, needs: Record<string, unknown>): FeatureContext<unknown, typeof needs> {
    const board = this.#board;
    const { clock, log, storage, users, stats, events, scheduler, programs } = board;
    return {
      ...{ needs, clock, log, users, stats, events, scheduler, programs },
      contributions: CONTRIBUTIONS,
      config: () => board.setup.config,
      settings: () => settingsOf(board.setup, feature),
      board: boardAccessFor(board),
      database: storage.board,
      isInMemory: storage.paths === undefined,
      lookUpCode(code) {
        const { config, themes } = board.setup;
        return BOARD_CODES.get(code)?.read({ services: board, theme: themes.get(config.theme.default) });
      },
      listen: (protocol) => board.listeners.add(protocol),
      readStatus: () => this.#readStatus(),
    };
  }

  async #readStatus(): Promise<StatusRow[]> {
    // One that is off may have something to say too, such as that mail is waiting for it.
    const rows = FEATURES.map(async (feature) => feature.status?.(await this.open(feature)) ?? []);
    return (await Promise.all(rows)).flat();
  }

  async #contain({ name }: Feature, task: string, work: () => unknown): Promise<void> {
    try {
      await work();
    } catch (err) {
      this.#board.log.error({ err }, `The feature "${name}" could not ${task}. ${reasonOf(err)}`);
    }
  }
}
