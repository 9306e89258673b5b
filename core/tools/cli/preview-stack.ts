import { toError } from '../../base/runtime/errors.ts';
import { printable } from '../../base/text/width.ts';
import { wrapText } from '../../base/text/wrap.ts';
import { MenuStack } from '../../engine/menus/menu-stack.ts';
import type { ModuleSource } from '../../engine/menus/module-source.ts';
import { NavigationError } from '../../engine/menus/navigation-error.ts';
import { showNotice } from '../../engine/menus/notice.ts';
import { Visit } from '../../engine/menus/visit.ts';
import type { Connection } from '../../engine/session/connection.ts';
import type { Services } from '../../engine/session/services.ts';
import { Session } from '../../engine/session/session.ts';
import { findMenu, type Theme } from '../../engine/themes/themes.ts';
import { Pen } from '../../screen/terminal/pen.ts';

const ALARM = Pen.DEFAULT.withSgr([1, 31]);

/** A session in which one menu has these of its `config` keys taken away. */
export function sessionWithout(
  keys: readonly string[],
  menu: string,
  connection: Connection,
  services: Services,
): Session {
  const changed = new WeakMap<Theme, Theme>();
  class PreviewSession extends Session {
    override get theme(): Theme {
      const theme = super.theme;
      const entry = findMenu(theme, menu);
      if (entry && !changed.has(theme)) {
        const config = Object.fromEntries(
          Object.entries(entry.config).filter(([key]) => !keys.includes(key)),
        );
        changed.set(theme, { ...theme, menus: new Map(theme.menus).set(menu, { ...entry, config }) });
      }
      return changed.get(theme) ?? theme;
    }
  }
  return new PreviewSession(connection, services);
}

export interface PreviewOptions {
  readonly menu: string;
  /** Whether to stay when that menu fails, because a save may mend it. */
  readonly isWatching: boolean;
}

/** The menus as a sysop wants to see them: one stays up to be looked at, and a fault says what it is. */
export class PreviewStack extends MenuStack {
  /** Why the menu that should be showing is not. */
  failure: string | undefined;
  /** Settles when the call is over. */
  readonly stopped: Promise<void>;
  readonly #options: PreviewOptions;
  #noteStop: (() => void) | undefined;
  #savedErrors: readonly string[] = [];
  /** Has the screen and the keys while a fault is shown. */
  #standIn: Visit | undefined;

  constructor(session: Session, modules: ModuleSource, options: PreviewOptions) {
    super(session, modules, options.menu);
    this.#options = options;
    this.stopped = new Promise((resolve) => {
      this.#noteStop = resolve;
    });
  }

  override async next(from: Visit): Promise<void> {
    const { art, module, config } = from.entry;
    const wouldFlashBy = this.advancesItself(from.name) && !config.pause && (art ?? module) !== undefined;
    if (from.name === this.#options.menu && wouldFlashBy) await from.readKey();
    await super.next(from);
  }

  override async back(from: Visit): Promise<void> {
    try {
      await super.back(from);
    } catch (error) {
      if (!(error instanceof NavigationError) || error.fault !== 'noPrevious') throw error;
      await showNotice(from, 'Here a caller goes back to the menu before. Ctrl-C leaves the preview.');
      await this.reload(from);
    }
  }

  override fail(visit: Visit, thrown: unknown): void {
    const failure = `The menu "${visit.name}" failed: ${toError(thrown).message}`;
    if (visit.hasEnded) return this.session.log.error({ menu: visit.name }, failure);
    this.failure = failure;
    const { menu, isWatching } = this.#options;
    if (visit.name === menu && !isWatching) return this.session.end();
    const canGoBack = visit.name !== menu;
    const standIn = this.#show([failure], canGoBack ? 'Press any key to go back.' : 'Waiting for a save.');
    if (!canGoBack) return;
    standIn.guard(async () => {
      await standIn.readKey();
      this.failure = undefined;
      await this.back(standIn);
    });
  }

  override stop(): void {
    this.#standIn?.end();
    super.stop();
    this.#noteStop?.();
  }

  /** Builds the menu that is showing afresh, or shows why the saved files cannot be used. */
  redraw(savedErrors: readonly string[] = this.#savedErrors): void {
    if (this.session.hasEnded) return;
    this.#savedErrors = savedErrors;
    if (savedErrors.length > 0) {
      this.#show(savedErrors, 'Waiting for a save.');
      return;
    }
    const { menu } = this.#options;
    const from = this.#takeOver();
    this.failure = undefined;
    from.guard(async () => {
      if (findMenu(this.session.theme, from.name) || from.name === menu) await this.reload(from);
      // The menu that was showing has been removed, or none has ever opened.
      if (!from.hasEnded) await this.goto(from, menu);
    });
  }

  /** Ends whatever has the screen, and gives a visit from which to carry on. */
  #takeOver(): Visit {
    const { session, current } = this;
    current.end();
    this.#standIn?.end();
    this.#standIn = new Visit(this, current.name, current.entry);
    this.#standIn.begin();
    session.screen.clear();
    return this.#standIn;
  }

  #show(faults: readonly string[], advice: string): Visit {
    const standIn = this.#takeOver();
    const { screen } = standIn;
    const lines = faults
      .flatMap((fault) => wrapText(printable(fault), screen.width))
      .slice(0, screen.height - 2);
    for (const [index, line] of lines.entries()) screen.paint(index + 1, 1, line, ALARM);
    screen.paint(lines.length + 2, 1, `${advice} Ctrl-C leaves.`, Pen.DEFAULT);
    screen.showCursor(false);
    // Keys pressed meanwhile are not for the menu that comes next.
    standIn.client.on('key press', () => {});
    return standIn;
  }
}
