// The session behind `lightbar console`. Only the board's owner can reach the socket, so it asks for no password.
import type { Socket } from 'node:net';
import { SysopError, toError } from '../../base/runtime/errors.ts';
import type { MenuEntry } from '../../engine/config/menu-schema.ts';
import { parseAssetSpec } from '../../engine/menus/asset-spec.ts';
import { MenuStack } from '../../engine/menus/menu-stack.ts';
import { NavigationError } from '../../engine/menus/navigation-error.ts';
import type { Visit } from '../../engine/menus/visit.ts';
import { Session } from '../../engine/session/session.ts';
import { findMenu, type Theme } from '../../engine/themes/themes.ts';
import { SYSOP_USER_ID, type User } from '../../engine/users/user.ts';
import { UserProperty } from '../../engine/users/user-property.ts';
import { PLAIN_MENU } from '../../features/console/screens/plain-menu.ts';
import type { Board } from '../board/board.ts';
import { ConsoleConnection } from './console-connection.ts';
import { type ConsoleRequest, consoleRequestSchema } from './console-wire.ts';

/** The name under which the console's menu is opened. */
const CONSOLE_MENU = 'lightbar console';

const isConsole = ({ module = '' }: MenuEntry): boolean => parseAssetSpec(module).name === 'wfc';

/** The board's own menus, then the defaults that their actions lead to. */
function menusInUse(theme: Theme): MenuEntry[] {
  const found = new Set(theme.menus.values());
  for (const menu of found)
    for (const [, name = ''] of JSON.stringify(menu).matchAll(/"@menu:(\w+)"/g))
      found.add(findMenu(theme, name) ?? menu);
  return [...found];
}

/** Without its `acs`, which is about calls: whoever is here could edit it anyway. */
function consoleMenuOf(theme: Theme): MenuEntry {
  const entry =
    [theme.menus.get('wfc'), ...menusInUse(theme)].find((menu) => menu && isConsole(menu)) ?? PLAIN_MENU;
  const { acs: _acs, ...config } = entry.config;
  return { ...entry, config };
}

/** It has a node, but is not a call: it counts in no figure, and leaves the sysop free to be on another node. */
class ConsoleSession extends Session {
  readonly #console: ConsoleConnection;
  readonly #isPlain: boolean;
  readonly #themeId: string;
  readonly #themes = new WeakMap<Theme, Theme>();

  constructor(connection: ConsoleConnection, board: Board, sysop: User, isPlain: boolean) {
    super(connection, board);
    this.#console = connection;
    this.#isPlain = isPlain;
    this.user = sysop;
    this.isVisible = false;
    this.#themeId = board.setup.themes.get(sysop.getProperty(UserProperty.ThemeId)).id;
  }

  override get theme(): Theme {
    const theme = this.services.setup.themes.get(this.#themeId);
    const withConsole = this.#themes.get(theme) ?? {
      ...theme,
      menus: new Map(theme.menus).set(CONSOLE_MENU, this.#isPlain ? PLAIN_MENU : consoleMenuOf(theme)),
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
    if (visit.name !== CONSOLE_MENU || visit.hasEnded) return super.fail(visit, thrown);
    const err = toError(thrown);
    this.session.log.error({ err }, `The console failed: ${err.message}`);
    this.session.endInFailure(
      `The console failed: ${err.message}. "lightbar console --plain" needs none of the board's menus or art.`,
    );
  }
}

export function isConsoleRequest(message: unknown): message is ConsoleRequest {
  return consoleRequestSchema.safeParse(message).success;
}

/** Gives the socket over to a new session. Throws a `SysopError`, with the socket untouched, if there can be none. */
export async function openConsole(socket: Socket, board: Board, request: ConsoleRequest): Promise<void> {
  const sysop = board.nodes.ofUser(SYSOP_USER_ID)?.user ?? (await board.users.byId(SYSOP_USER_ID));
  if (!sysop)
    throw new SysopError('This board has no sysop yet. Call it and apply, or run "lightbar user add".');
  if (socket.destroyed) return;
  const connection = new ConsoleConnection(socket, request);
  const session = new ConsoleSession(connection, board, sysop, request.isPlain);
  const { cp437TermList } = board.setup.config.term;
  session.line.setEncoding(cp437TermList.includes(connection.terminalType) ? 'cp437' : 'utf8');
  session.log.info({ username: sysop.username }, 'Opened the console');
  await session.run(new ConsoleStack(session, board.mods, CONSOLE_MENU));
}
