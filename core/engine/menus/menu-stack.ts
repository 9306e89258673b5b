import { checkAcs } from '../../base/acs/acs.ts';
import { writableCopy } from '../../base/config/writable-copy.ts';
import { toError } from '../../base/runtime/errors.ts';
import type { MenuEntry } from '../config/menu-schema.ts';
import type { Session, SessionProgram } from '../session/session.ts';
import { findMenu } from '../themes/themes.ts';
import { runAction } from './actions.ts';
import { chooseSpec } from './asset-spec.ts';
import { addedProperties, Client } from './client.ts';
import { interruptNow, moveAfterInterruptions } from './interruptions.ts';
import { MenuFlags, POP_PARENT } from './menu-flags.ts';
import type { LoadedModule, ModuleSource } from './module-source.ts';
import { NavigationError } from './navigation-error.ts';
import { showNotice } from './notice.ts';
import { StandardMenu } from './standard-menu.ts';
import { Visit } from './visit.ts';

export interface GotoOptions {
  /** Handed to the new menu's module. */
  readonly extraArgs?: unknown;
  readonly menuFlags?: readonly string[];
}

/** What it takes to build a menu again when the caller comes back to it. */
interface Frame {
  readonly name: string;
  readonly extraArgs: unknown;
  flags: readonly string[];
  savedState?: unknown;
}

/** `next` adds to the history too, so menus that lead round in a circle would grow it without end. */
const MAX_HISTORY = 100;
/** So many menus in a row that wait for neither a key nor a timer can only be a loop. */
const MAX_MENUS_WITHOUT_WAITING = 200;
export const IDLE_FAREWELL = 'You were idle for too long. Goodbye.';
const STANDARD_MODULE: LoadedModule = { ModuleClass: StandardMenu };
const NO_ENTRY: MenuEntry = Object.freeze({ config: Object.freeze({}) }) as MenuEntry;

/**
 * A caller's way through the menus. Every move names the visit that asks for it, and is ignored if that
 * visit is over: a late timer or a second callback cannot move the caller again.
 */
export class MenuStack implements SessionProgram {
  readonly session: Session;
  readonly modules: ModuleSource;
  readonly #firstMenu: string;
  #history: Frame[] = [];
  #frame: Frame | undefined;
  #visit: Visit;
  /** Of two moves that one visit asks for at once, the first counts. */
  #movingFrom: Visit | undefined;
  #menusWithoutWaiting = 0;
  #client: Client | undefined;
  #modProperties: object | undefined;

  constructor(session: Session, modules: ModuleSource, firstMenu: string) {
    this.session = session;
    this.modules = modules;
    this.#firstMenu = firstMenu;
    this.#visit = new Visit(this, firstMenu, NO_ENTRY);
  }

  get current(): Visit {
    return this.#visit;
  }

  /** A client that follows the caller from menu to menu, for system events. */
  get client(): Client {
    this.#client ??= new Client(() => this.#visit);
    return this.#client;
  }

  start(): void {
    const visit = this.#visit;
    visit.guard(() => this.goto(visit, this.#firstMenu));
  }

  idle(): void {
    this.goto(this.#visit, 'idleLogoff').catch(() => this.session.end(IDLE_FAREWELL));
  }

  interrupted(): void {
    interruptNow(this.#visit);
  }

  cursorReport(row: number, col: number): void {
    const visit = this.#visit;
    visit.guard(() => visit.client.emit('cursor position report', [row, col]));
  }

  stop(): void {
    this.#visit.end();
  }

  /** The caller pressed a key or a timer ran, so the menus are not spinning. */
  noteWait(): void {
    this.#menusWithoutWaiting = 0;
  }

  /** A menu with no form and no prompt moves on once it has been shown. A theme cannot change that. */
  advancesItself(name: string): boolean {
    const { menus: own, themes } = this.session.services.setup;
    const entry = Object.hasOwn(own.menus, name) ? own.menus[name] : themes.defaults.entry('menus', name);
    return entry !== undefined && entry.form === undefined && entry.prompt === undefined;
  }

  async goto(from: Visit, name: string, options: GotoOptions = {}): Promise<void> {
    if (from.hasEnded) return;
    // A pop-up has no place in the history, so it is the menu beneath that is left.
    if (from.close) return this.goto(this.#visit, name, options);
    const leaving = this.#frame;
    if (name === leaving?.name) throw new NavigationError('alreadyThere', `Already at the menu "${name}"`);
    const extraArgs = leaving?.flags.includes(MenuFlags.ForwardArgs) ? leaving.extraArgs : options.extraArgs;
    await this.#open(from, { name, extraArgs, flags: options.menuFlags ?? [] }, undefined, (flags) => {
      if (!leaving || leaving.flags.includes(MenuFlags.NoHistory) || flags.includes(POP_PARENT)) return;
      leaving.savedState = from.module?.getSaveState();
      this.#history = [...this.#history.slice(1 - MAX_HISTORY), leaving];
    });
  }

  /** Follows the menu's `next`, or goes back if it has none. */
  async next(from: Visit): Promise<void> {
    const { next } = from.menuConfig;
    if (from.hasEnded || this.#movingFrom === from) return;
    if (next === undefined || from.close) return this.back(from);
    const spec = chooseSpec(next, 'next', this.session);
    if (spec === undefined)
      throw new NavigationError('noNext', `No "next" of "${from.name}" applies to this caller`);
    await moveAfterInterruptions(from, () => runAction(from, spec, undefined, {}));
  }

  async back(from: Visit): Promise<void> {
    if (from.close) return from.close(from.module?.getMenuResult());
    await moveAfterInterruptions(from, async () => {
      if (!from.hasEnded && this.#movingFrom !== from)
        await this.#returnTo(from, () => true, from.module?.getMenuResult());
    });
  }

  /** Builds the current menu afresh. */
  async reload(from: Visit): Promise<void> {
    if (!from.hasEnded && !from.close && this.#frame)
      await this.#open(from, this.#frame, undefined, () => {});
  }

  /** A menu's code has gone wrong: log why, tell the caller, and get them somewhere that works. */
  fail(visit: Visit, thrown: unknown): void {
    const err = toError(thrown);
    const { name, entry } = visit;
    this.session.log.error(
      { err, menu: name, module: entry.module, mod: visit.mod?.name },
      `The menu "${name}" failed: ${err.message}`,
    );
    if (visit !== this.#visit || visit.hasEnded) return;
    visit.end();
    if (this.session.hasEnded) return;
    const apology = this.#arrive(new Visit(this, name, entry));
    this.#recover(apology, visit.module !== undefined).catch((cause: unknown) => {
      this.session.log.error({ err: cause }, 'Found no menu to fall back on');
      this.session.end('Sorry, the board cannot go on from here. The reason is in its log.');
    });
  }

  async #recover(apology: Visit, hadStarted: boolean): Promise<void> {
    await showNotice(apology, `Sorry, "${apology.entry.desc ?? apology.name}" is not available right now.`);
    // Going back to a menu that advances by itself would only lead here again.
    const waits = (frame: Frame): boolean => !this.advancesItself(frame.name);
    const cameFrom = this.#history.at(-1);
    // A missing step of a sequence is skipped, but not before login, where it may be what keeps callers out.
    const isMissingStep = !hadStarted && cameFrom && !waits(cameFrom) && apology.entry.next !== undefined;
    if (isMissingStep && this.session.user.isAuthenticated()) return this.next(apology);
    await this.#returnTo(apology, waits, undefined);
  }

  async #returnTo(from: Visit, suits: (frame: Frame) => boolean, lastMenuResult: unknown): Promise<void> {
    // A reload may have removed a menu since the caller was there, or closed it to them.
    const isOpen = ({ name }: Frame): boolean => this.#isAllowed(findMenu(this.session.theme, name));
    const index = this.#history.findLastIndex((frame) => suits(frame) && isOpen(frame));
    const frame = this.#history[index];
    if (!frame) throw new NavigationError('noPrevious', `There is no menu before "${from.name}"`);
    await this.#open(from, frame, lastMenuResult, () => {
      this.#history = this.#history.slice(0, index);
    });
  }

  #isAllowed(entry: MenuEntry | undefined): boolean {
    const acs = entry?.config?.acs;
    return entry !== undefined && (acs === undefined || checkAcs(String(acs), this.session.acsSubject));
  }

  /** Builds the frame's menu, lets `commit` change the history, and swaps the menu in. */
  async #open(
    from: Visit,
    frame: Frame,
    lastMenuResult: unknown,
    commit: (flags: readonly string[]) => void,
  ): Promise<void> {
    if (from.hasEnded || this.#movingFrom === from) return;
    const { name } = frame;
    const entry = findMenu(this.session.theme, name);
    const denied = (): Error => new NavigationError('accessDenied', `No access to the menu "${name}"`);
    if (!entry) throw new NavigationError('unknownMenu', `There is no menu named "${name}"`);
    if (!this.#isAllowed(entry)) throw denied();
    if (++this.#menusWithoutWaiting > MAX_MENUS_WITHOUT_WAITING) {
      this.session.log.error(
        { menu: name },
        `The menus around "${name}" loop without waiting for the caller`,
      );
      return this.session.end('Sorry, the menus here lead round in a circle.');
    }

    const visit = new Visit(this, name, entry);
    this.#movingFrom = from;
    const failure = await from
      .hold(() => this.#build(visit, from, frame, lastMenuResult))
      .then(() => undefined, toError);
    if (this.#movingFrom === from) this.#movingFrom = undefined;
    // A mod may set its own access rule as it is built.
    const { menuConfig } = visit;
    if (from.hasEnded || (menuConfig !== entry && !this.#isAllowed(menuConfig))) {
      visit.end();
      if (from.hasEnded) return;
      throw denied();
    }

    const flags = [...frame.flags, ...(menuConfig.config?.menuFlags ?? [])];
    try {
      commit(flags);
    } catch (error) {
      visit.end();
      throw error;
    }
    from.end();
    if (this.session.hasEnded) return visit.end();
    this.#frame = { name, extraArgs: frame.extraArgs, flags: [...new Set(flags)] };
    this.#arrive(visit);
    const { module } = visit;
    if (!module) return this.fail(visit, failure);
    visit.guard(() =>
      visit.hold(() => {
        if (frame.savedState !== undefined) module.restoreSavedState(frame.savedState);
        return module.enter();
      }),
    );
  }

  async #build(visit: Visit, from: Visit, { extraArgs }: Frame, lastMenuResult: unknown): Promise<void> {
    const { name: menuName, entry, client } = visit;
    const { ModuleClass, mod, feature } = await (entry.module === undefined
      ? STANDARD_MODULE
      : this.modules.loadModule(entry.module));
    if (from.hasEnded) return;
    // Mods keep things on the client from one menu to the next.
    if (from.mod) this.#modProperties = addedProperties(from.client);
    if (mod) Object.assign(client, this.#modProperties);
    const menuConfig = mod ? writableCopy(entry) : entry;
    visit.mod = mod;
    const options = { menuName, menuConfig, client, extraArgs, lastMenuResult, ...(!mod && { feature }) };
    visit.module = visit.within(() => new ModuleClass(options));
  }

  #arrive(visit: Visit): Visit {
    this.#visit = visit;
    visit.begin();
    return visit;
  }
}
