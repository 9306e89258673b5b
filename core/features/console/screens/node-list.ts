import { verbatim } from '../../../base/text/styled.ts';
import type { Caller } from '../../../engine/session/caller.ts';
import type { Session } from '../../../engine/session/session.ts';
import { Watch } from '../../../engine/session/watch.ts';
import { liveSource } from '../../../engine/toolkit/forms.ts';
import type { VerticalMenuView } from '../../../screen/views/vertical-menu-view.ts';
import { onlineFields } from '../../community/screens/whos-online.ts';
import type { Viewpoint } from './look.ts';

const NO_NAME = '(logging in)';
const NO_USER = {
  text: NO_NAME,
  userName: NO_NAME,
  ...Object.fromEntries(['realName', 'location', 'affiliation', 'affils'].map((field) => [field, 'N/A'])),
};

/** For a sentence. */
export const nameOf = ({ user, node }: Caller): string => user.username || `The caller on node ${node}`;

export function nodeFields(session: Session, { look, chats }: Viewpoint): object {
  const { node, user, activity, connection, connectedAt, line, screen, services } = session;
  const { clock } = services;
  const { serverName, isSecure } = connection;
  const page = chats.pageOf(session);
  return {
    ...onlineFields({ node, user, activity, serverName, connectedAt }, clock.now()),
    ...(user.isAuthenticated() ? {} : NO_USER),
    ...look.status(session),
    authenticated: user.isAuthenticated(),
    isSecure,
    remoteAddress: verbatim(connection.remoteAddress),
    terminal: verbatim(`${connection.terminalType || 'unknown'} ${screen.width}x${screen.height}`),
    timeOnMinutes: Math.floor((clock.now() - connectedAt) / 60_000),
    idleMinutes: Math.floor((clock.elapsed() - line.lastInputAt) / 60_000),
    pageIndicator: page ? look.text('pageIndicator', '!') : '',
    pageMessage: verbatim(page?.reason),
    watchIndicator: Watch.watchersOf(session).length > 0 ? look.text('watchIndicator', 'W') : '',
  };
}

/** Every call in node order. Only the rows in sight are worked out, and the lightbar stays on its caller. */
export class NodeList {
  readonly #view: VerticalMenuView;
  readonly #own: Session;
  #sessions: readonly Session[] = [];

  constructor(view: VerticalMenuView, own: Session, viewpoint: Viewpoint) {
    this.#view = view;
    this.#own = own;
    view.setItemSource(
      liveSource(
        () => this.#sessions,
        (session) => nodeFields(session, viewpoint),
      ),
    );
  }

  /** Whom the screen shows under the lightbar. They may have hung up since, but are never someone else. */
  get chosen(): Session | undefined {
    return this.#sessions[this.#view.focusedItemIndex];
  }

  /** Lists the calls afresh, with the lightbar on `wanted` if they are still there. */
  refresh(wanted: Session | undefined = this.chosen): void {
    this.#sessions = this.#own.services.nodes.all().sort((a, b) => a.node - b.node);
    const index = wanted ? this.#sessions.indexOf(wanted) : -1;
    if (index >= 0) this.#view.focusedItemIndex = index;
    this.#view.redraw();
  }
}
