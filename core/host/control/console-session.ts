// The session behind `lightbar console`. Only the board's owner can reach the socket, so it asks for no password.

import type { Socket } from 'node:net';
import { SysopError, toError } from '../../base/runtime/errors.ts';
import type { SysopScreen } from '../../engine/commands/request.ts';
import { MenuStack } from '../../engine/menus/menu-stack.ts';
import { NavigationError } from '../../engine/menus/navigation-error.ts';
import type { Visit } from '../../engine/menus/visit.ts';
import { Session } from '../../engine/session/session.ts';
import type { Theme } from '../../engine/themes/themes.ts';
import { SYSOP_USER_ID, type User } from '../../engine/users/user.ts';
import { UserProperty } from '../../engine/users/user-property.ts';
import type { Board } from '../board/board.ts';
import { ConsoleConnection } from './console-connection.ts';
import { terminalSchema } from './console-wire.ts';

/** It has a node, but is not a call: it counts in no figure, and leaves the sysop free to be on another node. */
class ConsoleSession extends Session {
  readonly shown: SysopScreen;
  readonly #console: ConsoleConnection;
  readonly #themeId: string;
  readonly #themes = new WeakMap<Theme, Theme>();

  constructor(connection: ConsoleConnection, board: Board, sysop: User, shown: SysopScreen) {
    super(connection, board);
    this.#console = connection;
    this.shown = shown;
    this.user = sysop;
    this.isVisible = false;
    this.#themeId = board.setup.themes.get(sysop.getProperty(UserProperty.ThemeId)).id;
  }

  override get theme(): Theme {
    const theme = this.services.setup.themes.get(this.#themeId);
    const withConsole = this.#themes.get(theme) ?? {
      ...theme,
      menus: new Map(theme.menus).set(this.shown.name, this.shown.menuIn(theme)),
    };
    this.#themes.set(theme, withConsole);
    return withConsole;
  }

  /** The last words go to the command, which prints them once the shell's screen is back. */
  override end(farewell?: string): void {
    if (farewell !== undefined) this.#console.ending = { farewell };
    super.end();
  }

  endInFailure(error: string): void {
    this.#console.ending = { error };
    this.end();
  }
}

class ConsoleStack extends MenuStack {
  declare readonly session: ConsoleSession;

  override async back(from: Visit): Promise<void> {
    await super.back(from).catch((error: unknown) => {
      if (!(error instanceof NavigationError && error.fault === 'noPrevious')) throw error;
      this.session.end();
    });
  }

  override fail(visit: Visit, thrown: unknown): void {
    if (visit.name !== this.session.shown.name || visit.hasEnded) return super.fail(visit, thrown);
    const err = toError(thrown);
    this.session.log.error({ err }, `The console failed: ${err.message}`);
    this.session.endInFailure(this.session.shown.describeFailure(err));
  }
}

/** Gives the socket over to a new session. Throws a `SysopError`, with the socket untouched, if there can be none. */
export async function openConsole(
  socket: Socket,
  board: Board,
  request: unknown,
  shown: SysopScreen,
): Promise<void> {
  const terminal = terminalSchema.safeParse(request).data;
  if (!terminal) throw new SysopError('The request is refused, as it names no terminal.');
  const sysop = board.nodes.ofUser(SYSOP_USER_ID)?.user ?? (await board.users.byId(SYSOP_USER_ID));
  if (!sysop)
    throw new SysopError('This board has no sysop yet. Call it and apply, or run "lightbar user add".');
  if (socket.destroyed) return;
  const connection = new ConsoleConnection(socket, terminal);
  const session = new ConsoleSession(connection, board, sysop, shown);
  const { cp437TermList } = board.setup.config.term;
  session.line.setEncoding(cp437TermList.includes(connection.terminalType) ? 'cp437' : 'utf8');
  session.log.info({ username: sysop.username }, 'Opened the console');
  await session.run(new ConsoleStack(session, board.mods, shown.name));
}
