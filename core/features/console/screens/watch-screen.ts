import { fitWidth } from '../../../base/text/width.ts';
import { parseAssetSpec } from '../../../engine/menus/asset-spec.ts';
import { MenuStack } from '../../../engine/menus/menu-stack.ts';
import type { Visit } from '../../../engine/menus/visit.ts';
import type { Session } from '../../../engine/session/session.ts';
import { paintTag, Watch, type Watcher } from '../../../engine/session/watch.ts';
import type { KeyPress } from '../../../screen/terminal/key-decoder.ts';
import { Pen } from '../../../screen/terminal/pen.ts';
import type { Snapshot } from '../../../screen/terminal/screen.ts';
import { Viewport } from '../../../screen/terminal/viewport.ts';

/** Rows down and columns right. */
const MOVES: Readonly<Record<string, readonly [number, number]>> = {
  'up arrow': [-4, 0],
  'down arrow': [4, 0],
  'left arrow': [0, -10],
  'right arrow': [0, 10],
};
const CP437_FONT = 0;

/** Its secret and backup codes are as good as a password, and are not masked. */
function isAtSecondFactor({ program }: Session): boolean {
  const module = program instanceof MenuStack ? program.current.entry.module : undefined;
  return module !== undefined && parseAssetSpec(module).name === 'user_2fa_otp_config';
}

/** A caller's screen in place of the sysop's own. No key reaches the caller. */
export class WatchScreen implements Watcher {
  readonly session: Session;
  /** Settles when either side has ended the watch. */
  readonly over: Promise<void>;
  readonly #visit: Visit;
  readonly #caller: Session;
  readonly #viewport = new Viewport();
  readonly #ownFont: number | undefined;
  readonly #stopWatching: () => void;
  #settle: (() => void) | undefined;
  #picture: Snapshot | undefined;

  constructor(visit: Visit, caller: Session) {
    this.session = visit.session;
    this.#visit = visit;
    this.#caller = caller;
    this.#ownFont = visit.screen.font;
    this.over = new Promise((resolve) => {
      this.#settle = resolve;
    });
    visit.screen.clear();
    this.#stopWatching = Watch.start(caller, this);
    visit.keys.read((press) => this.#takeKey(press));
  }

  show(picture: Snapshot): void {
    this.#picture = isAtSecondFactor(this.#caller) ? undefined : picture;
    this.#visit.guard(() => this.redraw());
  }

  hungUp(): void {
    this.stop();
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
      screen.paint(3, 3, 'The caller is at their two-factor settings, which are not shown.', Pen.DEFAULT);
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
