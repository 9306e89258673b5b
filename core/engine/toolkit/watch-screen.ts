import { fitWidth } from '../../base/text/width.ts';
import type { KeyPress } from '../../screen/terminal/key-decoder.ts';
import { Pen } from '../../screen/terminal/pen.ts';
import type { Snapshot } from '../../screen/terminal/screen.ts';
import { Viewport } from '../../screen/terminal/viewport.ts';
import { type Client, visitOf } from '../menus/client.ts';
import { MenuStack } from '../menus/menu-stack.ts';
import type { Visit } from '../menus/visit.ts';
import type { Caller } from '../session/caller.ts';
import { type Session, sessionOf } from '../session/session.ts';
import { paintTag, Watch } from '../session/watch.ts';

/** Rows down and columns right. */
const MOVES: Readonly<Record<string, readonly [number, number]>> = {
  'up arrow': [-4, 0],
  'down arrow': [4, 0],
  'left arrow': [0, -10],
  'right arrow': [0, 10],
};
const CP437_FONT = 0;

/** Each with what a watcher is told that it is. */
const hiddenMenus = new WeakMap<Visit, string>();

/** For a menu that shows secrets. `subject` ends the sentence "The caller is at their …, which are not shown." */
export function hideFromWatchers(client: Client, subject: string): void {
  hiddenMenus.set(visitOf(client), subject);
}

function hiddenSubjectOf({ program }: Session): string | undefined {
  return program instanceof MenuStack ? hiddenMenus.get(program.current) : undefined;
}

export const isWatched = (caller: Caller): boolean => Watch.watchersOf(sessionOf(caller)).length > 0;

/** True if `viewer` sees this caller's screen, at first hand or on another's. */
export const isSeenBy = (caller: Caller, viewer: Caller): boolean =>
  Watch.isSeenBy(sessionOf(caller), sessionOf(viewer));

/** A caller's screen in place of the sysop's own. No key reaches the caller. */
export class WatchScreen {
  /** Settles when either side has ended the watch. */
  readonly over: Promise<void>;
  readonly #visit: Visit;
  readonly #caller: Session;
  readonly #viewport = new Viewport();
  readonly #ownFont: number | undefined;
  readonly #stopWatching: () => void;
  #settle: (() => void) | undefined;
  #picture: Snapshot | undefined;
  #hiddenSubject: string | undefined;

  constructor(client: Client, watched: Caller) {
    const [visit, caller] = [visitOf(client), sessionOf(watched)];
    this.#visit = visit;
    this.#caller = caller;
    this.#ownFont = visit.screen.font;
    this.over = new Promise((resolve) => {
      this.#settle = resolve;
    });
    visit.screen.clear();
    this.#stopWatching = Watch.start(caller, {
      session: visit.session,
      show: (picture) => this.#show(picture),
      hungUp: () => this.stop(),
    });
    visit.keys.read((press) => this.#takeKey(press));
  }

  #show(picture: Snapshot): void {
    this.#hiddenSubject = hiddenSubjectOf(this.#caller);
    this.#picture = this.#hiddenSubject === undefined ? picture : undefined;
    this.#visit.guard(() => this.redraw());
  }

  stop(): void {
    const { screen, keys } = this.#visit;
    this.#stopWatching();
    keys.read(undefined);
    if (screen.font !== this.#ownFont) screen.setFont(this.#ownFont ?? CP437_FONT);
    this.#settle?.();
  }

  redraw(): void {
    const { screen } = this.#visit;
    const { screen: theirs, user, node } = this.#caller;
    if (theirs.font !== undefined) screen.setFont(theirs.font);
    screen.followsFont = theirs.followsFont;
    if (this.#picture) this.#viewport.draw(this.#picture, screen);
    else {
      screen.eraseRows(1, screen.height);
      screen.showCursor(false);
      screen.paint(3, 3, `The caller is at their ${this.#hiddenSubject}, which are not shown.`, Pen.DEFAULT);
    }
    const who = fitWidth(user.username, 16) || `node ${node}`;
    const moves = theirs.width > screen.width || theirs.height > screen.height ? 'arrows move, ' : '';
    paintTag(screen, [` Watching ${who}: ${moves}Esc stops `, ' Esc stops '], screen.snapshot());
  }

  #takeKey({ ch, key }: KeyPress): void {
    if (key?.name === 'escape' || ch?.toLowerCase() === 'q') return this.stop();
    const [down, right] = MOVES[key?.name ?? ''] ?? [0, 0];
    this.#viewport.move(down, right);
    this.redraw();
    this.#visit.keys.read((press) => this.#takeKey(press));
  }
}
