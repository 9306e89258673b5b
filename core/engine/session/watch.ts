import type { Timer } from '../../base/runtime/clock.ts';
import { displayWidth } from '../../base/text/width.ts';
import { Pen } from '../../screen/terminal/pen.ts';
import type { Screen, Snapshot } from '../../screen/terminal/screen.ts';
import type { Overlay } from './line.ts';
import type { Session } from './session.ts';

export interface Watcher {
  readonly session: Session;
  /** The caller's screen may have changed. It comes without the notice. */
  show(picture: Snapshot): void;
  /** The call is over, and so is the watch. */
  hungUp(): void;
}

// The second of each is for a screen too narrow for the first.
const WATCHED = [' The sysop is watching ', ' Sysop is watching '];
const WATCHER_GONE = [' The sysop has hung up ', ' Sysop has hung up '];
const WATCHER_GONE_MS = 3000;
const TAG_PEN = Pen.DEFAULT.withSgr([1, 37, 41]);

/** Paints the first text that fits in the top right corner, or the bottom one while the cursor is in the way. */
export function paintTag(screen: Screen, texts: readonly string[], cursor: Snapshot): void {
  const text = texts.find((each) => displayWidth(each) < screen.width) ?? texts.at(-1) ?? '';
  // It stops short of the last column, as some terminals cannot draw the bottom right cell.
  const col = Math.max(1, screen.width - displayWidth(text));
  const coversCursor = cursor.isCursorVisible && cursor.row === 1 && cursor.col >= col;
  screen.paint(coversCursor ? screen.height : 1, col, text, TAG_PEN);
}

/** One caller's screen being watched. One call both shows it and paints the notice, so neither comes alone. */
export class Watch implements Overlay {
  readonly #caller: Session;
  readonly #watchers = new Set<Watcher>();
  #lingering: Timer | undefined;

  private constructor(caller: Session) {
    this.#caller = caller;
  }

  static #of({ line }: Session): Watch | undefined {
    return line.overlay instanceof Watch ? line.overlay : undefined;
  }

  static watchersOf(caller: Session): Session[] {
    const watch = Watch.#of(caller);
    return watch ? [...watch.#watchers].map(({ session }) => session) : [];
  }

  /** True if `viewer` sees this screen, at first hand or on another's. Watching them would never come to rest. */
  static isSeenBy(session: Session, viewer: Session): boolean {
    return session === viewer || Watch.watchersOf(session).some((other) => Watch.isSeenBy(other, viewer));
  }

  /** Returns the way to stop. */
  static start(caller: Session, watcher: Watcher): () => void {
    const watch = Watch.#of(caller) ?? new Watch(caller);
    watch.#lingering?.cancel();
    watch.#watchers.add(watcher);
    caller.line.overlay = watch;
    watcher.session.log.info({ username: caller.user.username, watched: caller.node }, 'Started to watch');
    watcher.show(caller.screen.snapshot());
    return (): void => watch.#remove(watcher);
  }

  paint(screen: Screen, beneath: Snapshot): void {
    paintTag(screen, this.#watchers.size > 0 ? WATCHED : WATCHER_GONE, beneath);
    for (const watcher of this.#watchers) watcher.show(beneath);
  }

  closed(): void {
    this.#lingering?.cancel();
    const watchers = [...this.#watchers];
    this.#watchers.clear();
    for (const watcher of watchers) watcher.hungUp();
  }

  #remove(watcher: Watcher): void {
    const { line, node, services } = this.#caller;
    if (!this.#watchers.delete(watcher)) return;
    watcher.session.log.info({ watched: node }, 'Stopped watching');
    if (this.#watchers.size > 0) return;
    const takeAway = (): void => {
      line.overlay = undefined;
    };
    if (!watcher.session.hasEnded) return takeAway();
    line.overlay = this;
    this.#lingering = services.clock.after(WATCHER_GONE_MS, takeAway);
  }
}
