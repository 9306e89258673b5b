import { isAsyncFunction } from 'node:util/types';
import { callEitherStyle, type ForeignFunction } from '../../base/runtime/callbacks.ts';
import { toError } from '../../base/runtime/errors.ts';
import type { Log } from '../../base/runtime/log.ts';
import { CURSOR_CODES } from '../../base/text/markup.ts';
import { Verbatim } from '../../base/text/styled.ts';
import type { Client } from '../../engine/menus/client.ts';
import type { Routes } from '../../engine/servers/web/routes.ts';
import { boardAccessFor, type ModuleInfo } from '../../engine/session/board-access.ts';
import type { Services } from '../../engine/session/services.ts';
import { VIEW_KINDS } from '../../screen/views/view-kinds.ts';
import type { ModContext } from '../api/mod-context.ts';
import { PREDEFINED_CODES } from '../features/built-ins.ts';
import type { CodeLoader, Exports } from './code-loader.ts';
import { ModEvents } from './mod-events.ts';

/** The ports and a mod's callers wait this long for it to load and initialize. Some never call back. */
export const MAX_START_MS = 5000;

/** One mod, from when it is loaded until it is saved again or the board stops. */
export class Mod {
  readonly name: string;
  readonly log: Log;
  readonly events: ModEvents;
  readonly codes = new Map<string, ForeignFunction>();
  /** Why it did not load or initialize, if it did not. */
  readonly problems: string[] = [];
  info: ModuleInfo | undefined;
  /** Never rejects. */
  ready: Promise<void> = Promise.resolve();
  readonly #services: Services & { readonly routes: Routes };
  /** Shared by all mods. */
  readonly #awaitedCodes: Set<string>;
  readonly #life = new AbortController();

  constructor(name: string, services: Services & { readonly routes: Routes }, awaitedCodes: Set<string>) {
    this.#awaitedCodes = awaitedCodes;
    this.name = name;
    this.#services = services;
    this.log = services.log.child({ mod: name });
    this.events = new ModEvents(services.events, this.log);
  }

  /** Loads the mod's files and, if `initializes`, calls their `moduleInitialize`. */
  start(files: readonly string[], code: CodeLoader, initializes: boolean): void {
    this.ready = new Promise((resolve) => {
      const timer = this.#services.clock.after(MAX_START_MS, () => {
        this.log.warn(`The mod "${this.name}" has not finished starting. Does moduleInitialize call back?`);
        resolve();
      });
      const finish = (): void => {
        timer.cancel();
        resolve();
      };
      this.#life.signal.addEventListener('abort', finish);
      void Promise.all(files.map((file) => this.#startFile(file, code, initializes))).then(finish);
    });
  }

  stop(): void {
    this.events.close();
    this.#life.abort();
    for (const code of this.codes.keys()) this.#awaitedCodes.delete(code);
  }

  /** A code that fails is blank. */
  readCode(code: string, client: Client): string | Verbatim | Promise<string | Verbatim> {
    const asText = (value: unknown): string | Verbatim =>
      value instanceof Verbatim ? value : String(value ?? '');
    const fail = (err: unknown): string => {
      this.log.error({ err, code }, `The mod "${this.name}" failed to give %${code}`);
      return '';
    };
    try {
      const value: unknown = Reflect.apply(this.codes.get(code) as ForeignFunction, undefined, [client]);
      if (!(value instanceof Promise)) return asText(value);
      // A plain function that gives a promise is known for one only now.
      this.#awaitedCodes.add(code);
      return value.then(asText).catch(fail);
    } catch (error) {
      return fail(error);
    }
  }

  async #startFile(file: string, code: CodeLoader, initializes: boolean): Promise<void> {
    try {
      const exports = await code.import(file);
      this.info ??= (exports?.moduleInfo ?? exports?.ModuleInfo) as ModuleInfo | undefined;
      this.#takeCodes(exports?.mciCodes ?? {});
      if (exports?.webRoutes) await this.#takeRoutes(exports.webRoutes);
      // It may have been saved again, or the board stopped, as it loaded. Nothing would end what it starts now.
      if (initializes && !this.#life.signal.aborted) await this.#initialize(exports);
    } catch (thrown) {
      const err = toError(thrown);
      // Node puts the place of a syntax error at the top of its stack, and not in its message.
      const place = err instanceof SyntaxError ? /^\S.*:\d+(?=\n)/.exec(err.stack ?? '')?.[0] : undefined;
      this.#report(`${place ? `${place}: ` : ''}${err.message.split('\nRequire stack')[0]}`, err);
    }
  }

  async #initialize(exports: Exports | undefined): Promise<void> {
    const { events, log } = this;
    const context: ModContext = {
      events,
      log,
      board: boardAccessFor(this.#services),
      signal: this.#life.signal,
    };
    const { moduleInitialize, registerEvents } = exports ?? {};
    if (typeof moduleInitialize === 'function')
      await callEitherStyle(moduleInitialize as ForeignFunction, exports, [context]);
    else if (typeof registerEvents === 'function') await registerEvents();
  }

  #takeCodes(codes: object): void {
    for (const [code, read] of Object.entries(codes)) {
      const isTaken =
        PREDEFINED_CODES.has(code) || code in VIEW_KINDS || code in CURSOR_CODES || code === 'PL';
      if (isTaken) this.#report(`The MCI code ${code} is Lightbar's own; choose another`);
      else if (/^[A-Z]{2}$/.test(code) && typeof read === 'function') {
        this.codes.set(code, read);
        if (isAsyncFunction(read)) this.#awaitedCodes.add(code);
      } else this.#report(`mciCodes.${code} must be a function named by two capitals`);
    }
  }

  async #takeRoutes(routes: object): Promise<void> {
    const { addModRoutes } = await import('./mod-routes.ts');
    for (const problem of addModRoutes(this.#services, this.name, routes, this.#life.signal))
      this.#report(problem);
  }

  #report(problem: string, err?: Error): void {
    this.problems.push(problem);
    this.log.error({ err }, `The mod "${this.name}" did not start: ${problem}`);
  }
}
