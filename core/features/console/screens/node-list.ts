import { verbatim } from '../../../base/text/styled.ts';
import type { VerticalMenuView } from '../../../engine/api.ts';
import { isWatched, liveSource } from '../../../engine/for-features.ts';
import type { Caller } from '../../../engine/session/caller.ts';
import type { Viewpoint } from './look.ts';

const NO_NAME = '(logging in)';
const NO_USER = {
  text: NO_NAME,
  userName: NO_NAME,
  ...Object.fromEntries(['realName', 'location', 'affiliation', 'affils'].map((field) => [field, 'N/A'])),
};

/** For a sentence. */
export const nameOf = ({ user, node }: Caller): string => user.username || `The caller on node ${node}`;

export function nodeFields(caller: Caller, { look, community }: Viewpoint): object {
  const { node, user, activity, connection, connectedAt, size, idleMs, board } = caller;
  const { serverName, isSecure } = connection;
  const page = community.chats.pageOf(caller);
  return {
    ...community.onlineFields({ node, user, activity, serverName, connectedAt }, board.now()),
    ...(user.isAuthenticated() ? {} : NO_USER),
    ...look.status(caller),
    authenticated: user.isAuthenticated(),
    isSecure,
    remoteAddress: verbatim(connection.remoteAddress),
    terminal: verbatim(`${connection.terminalType || 'unknown'} ${size.width}x${size.height}`),
    timeOnMinutes: Math.floor((board.now() - connectedAt) / 60_000),
    idleMinutes: Math.floor(idleMs / 60_000),
    pageIndicator: page ? look.text('pageIndicator', '!') : '',
    pageMessage: verbatim(page?.reason),
    watchIndicator: isWatched(caller) ? look.text('watchIndicator', 'W') : '',
  };
}

/** Every call in node order. Only the rows in sight are worked out, and the lightbar stays on its caller. */
export class NodeList {
  readonly #view: VerticalMenuView;
  readonly #own: Caller;
  #callers: readonly Caller[] = [];

  constructor(view: VerticalMenuView, own: Caller, viewpoint: Viewpoint) {
    this.#view = view;
    this.#own = own;
    view.setItemSource(
      liveSource(
        () => this.#callers,
        (caller) => nodeFields(caller, viewpoint),
      ),
    );
  }

  /** Whom the screen shows under the lightbar. They may have hung up since, but are never someone else. */
  get chosen(): Caller | undefined {
    return this.#callers[this.#view.focusedItemIndex];
  }

  /** Lists the calls afresh, with the lightbar on `wanted` if they are still there. */
  refresh(wanted: Caller | undefined = this.chosen): void {
    this.#callers = this.#own.board.callers.all().sort((a, b) => a.node - b.node);
    const index = wanted ? this.#callers.indexOf(wanted) : -1;
    if (index >= 0) this.#view.focusedItemIndex = index;
    this.#view.redraw();
  }
}
