import { randomUUID } from 'node:crypto';
import { rm } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { setImmediate as nextTurn } from 'node:timers/promises';
import { suggestOr } from '../../base/config/suggest.ts';
import { FakeClock } from '../../base/runtime/fake-clock.ts';
import { type Log, silentLog } from '../../base/runtime/log.ts';
import { atOnce } from '../../base/runtime/steps.ts';
import type { MenuEntry } from '../../engine/config/menu-schema.ts';
import { MenuStack } from '../../engine/menus/menu-stack.ts';
import { type BoardAccess, boardAccessFor } from '../../engine/session/board-access.ts';
import { Themes } from '../../engine/themes/themes.ts';
import { CHEAP_HASHING } from '../../engine/users/passwords.ts';
import type { User } from '../../engine/users/user.ts';
import type { FileEntry } from '../../features/files/index.ts';
import { storeFilesIn } from '../../features/files/scratch-storage.ts';
import { PRIVATE_AREA, type ReadMessage } from '../../features/messages/index.ts';
import { Board } from '../../host/board/board.ts';
import { screenDataOf } from '../../host/board/load-screens.ts';
import { type BoardSetup, loadSetup } from '../../host/board/setup.ts';
import { loadBuiltInModules } from '../../host/features/built-ins.ts';
import { fetchRoute } from './fetch-route.ts';
import { MemoryConnection } from './memory-connection.ts';
import { TestCaller } from './test-caller.ts';
import { TestData, type TestFile, type TestMessage } from './test-data.ts';

export interface TestBoardOptions {
  /** The board whose config, art and mods to use; the current folder unless given. Its data is not touched. */
  readonly folder?: string;
  /** Where the clock starts, in ISO 8601. */
  readonly now?: string;
  /** By the name of a mod, values for settings that it declares, in place of the board's. They are not checked. */
  readonly modSettings?: Readonly<Record<string, object>>;
}

export interface CallOptions {
  /** Calls already logged in as this user, whose account is made if need be. The first is the sysop. */
  readonly user?: string;
  /** Starts on this menu, with an empty one named `lobby` to go back to, instead of at the front door. */
  readonly menu?: string;
  readonly extraArgs?: unknown;
  /** `syncterm` unless given. */
  readonly terminal?: string;
  readonly width?: number;
  readonly height?: number;
}

const LOBBY = 'lobby';
const LOBBY_ENTRY: MenuEntry = { form: {}, config: {} };
const PASSWORD = 'test-password';

function forTesting(setup: BoardSetup): BoardSetup {
  const menus = { ...setup.menus, menus: { [LOBBY]: LOBBY_ENTRY, ...setup.menus.menus } };
  // No terminal is there to answer a probe, and tests let days go by between two keys.
  const term = { ...setup.config.term, checkUtf8Encoding: false, probeUtf8Encoding: false };
  const users = { ...setup.config.users, idleLogoutSeconds: 0, preAuthIdleLogoutSeconds: 0 };
  const config = { ...setup.config, term, users };
  const themes = atOnce(Themes.build(config, menus, screenDataOf(setup).themeFiles, setup.themes.defaults));
  return { ...setup, config, menus, themes };
}

function withModSettings(setup: BoardSetup, given: Readonly<Record<string, object>>): BoardSetup {
  const modSettings = new Map(setup.modSettings);
  for (const [name, changes] of Object.entries(given)) {
    const { values = {}, missing = [] } = modSettings.get(name) ?? {};
    const stray = Object.keys(changes).find((key) => !Object.hasOwn(values, key));
    if (stray) throw new Error(`mods/${name}/mod.hjson declares no setting "${stray}"`);
    modSettings.set(name, {
      values: { ...values, ...changes },
      missing: missing.filter((key) => !(key in changes)),
    });
  }
  return { ...setup, modSettings };
}

/** Not an error, because a test that passes with such a key has to go on passing. */
function warnOfUnknownKeys(call: string, options: object, known: readonly string[]): void {
  for (const key of Object.keys(options).filter((each) => !known.includes(each)))
    process.emitWarning(`${call}: the key "${key}" has no effect. ${suggestOr(key, known, 'Remove it.')}`);
}

function logErrorsTo(errors: string[]): Log {
  const error = (fields: object | string, message?: string): void =>
    void errors.push(message ?? String(fields));
  const log: Log = { ...silentLog, error, child: () => log };
  return log;
}

/** A board in memory, on a clock that moves only when told to. It opens no port, and runs no event unasked. */
export class TestBoard {
  /** What the board has logged at level error. */
  readonly errors: readonly string[];
  readonly #board: Board;
  readonly #clock: FakeClock;
  readonly #callers: TestCaller[] = [];
  readonly #data: TestData;
  readonly #fileFolder: string | undefined;

  /** @internal */
  constructor(board: Board, clock: FakeClock, errors: readonly string[], fileFolder?: string) {
    this.#board = board;
    this.#data = new TestData(board);
    this.#fileFolder = fileFolder;
    this.#clock = clock;
    this.errors = errors;
  }

  /** The board as a mod sees it, to fill or read the mod's database. */
  get access(): BoardAccess {
    return boardAccessFor(this.#board);
  }

  /** Makes an account, whose password is `test-password`. */
  async addUser(username: string, properties: Readonly<Record<string, string | number>> = {}): Promise<User> {
    const user = await this.#board.users.create({ username, password: PASSWORD, properties, trusted: true });
    await this.#board.stats.recordNewUser(user);
    return user;
  }

  /** Posts in a public area, to `All` unless given. Gives the message's id. */
  addMessage(message: TestMessage & { readonly areaTag: string; readonly to?: string }): Promise<number> {
    return this.#data.addMessage(message);
  }

  /** Puts unread mail in a user's inbox. Gives its id. */
  addMail(mail: TestMessage & { readonly to: string }): Promise<number> {
    return this.#data.addMessage({ ...mail, areaTag: PRIVATE_AREA });
  }

  /** Adds a file as an upload would, but in a temporary folder. */
  addFile(file: TestFile): Promise<FileEntry> {
    return this.#data.addFile(file);
  }

  /** The whole messages of a public area, oldest first. */
  messagesIn(areaTag: string): Promise<ReadMessage[]> {
    return this.#data.messagesIn(areaTag);
  }

  /** A user's whole mail, oldest first. What is new stays new. */
  mailOf(username: string): Promise<ReadMessage[]> {
    return this.#data.mailOf(username);
  }

  /** Oldest first. */
  filesIn(areaTag: string): Promise<FileEntry[]> {
    return this.#data.filesIn(areaTag);
  }

  async call(options: CallOptions = {}): Promise<TestCaller> {
    const { user: name, menu, extraArgs, terminal = 'syncterm', width = 80, height = 24 } = options;
    warnOfUnknownKeys('call', options, ['user', 'menu', 'extraArgs', 'terminal', 'width', 'height']);
    const { users, listeners, setup } = this.#board;
    const user = name === undefined ? undefined : ((await users.byName(name)) ?? (await this.addUser(name)));
    const { telnet, ssh } = setup.config.loginServers;
    const connection = new MemoryConnection(terminal, { width, height });
    const session = await listeners.answer(connection, menu ? LOBBY : (user ? ssh : telnet).firstMenu, user);
    const stack = session?.program;
    if (!(stack instanceof MenuStack) || session?.hasEnded)
      throw new Error(`The board refused the call. Is ${name} already on?`);
    const caller = new TestCaller(connection, stack, this.#clock);
    this.#callers.push(caller);
    // What logging in has earned would otherwise stand before the menu under test.
    if (menu) stack.session.interruptions.length = 0;
    await caller.settle();
    if (menu) await stack.goto(stack.current, menu, { extraArgs });
    await caller.settle();
    return caller;
  }

  /** Asks for a web route, such as `/ads?page=2`, as `fetch` would. It follows no redirect. */
  fetch(path: string, init?: RequestInit): Promise<Response> {
    return fetchRoute(this.#board.routes, path, init);
  }

  /** Lets time pass, firing the timers of menus and views on the way. */
  async advance(ms: number): Promise<void> {
    await this.#clock.advance(ms, () => this.#settle());
  }

  /** Runs a scheduled event now. Rejects if it fails, and running it again at once then counts as its retry. */
  async runEvent(name: string): Promise<void> {
    const { last } = this.#board.scheduler.event(name);
    // Two runs at the same instant would share a due time, and the second could post nothing.
    if (last?.result === 'ok' && Date.parse(last.dueAt) === this.#clock.now()) await this.advance(1);
    const { result, error } = await this.#board.scheduler.runNow(name);
    if (result !== 'ok') throw new Error(`The event "${name}" ended as ${result}: ${error}`);
    await this.#settle();
  }

  async stop(): Promise<void> {
    await this.#board.stop();
    if (this.#fileFolder) await rm(this.#fileFolder, { recursive: true, force: true });
  }

  async #settle(): Promise<void> {
    await Promise.all([nextTurn(), ...this.#callers.map((caller) => caller.settle())]);
  }
}

export async function startTestBoard(options: TestBoardOptions = {}): Promise<TestBoard> {
  const { folder = '.', now, modSettings = {} } = options;
  warnOfUnknownKeys('startTestBoard', options, ['folder', 'now', 'modSettings']);
  const clock = new FakeClock(now);
  const errors: string[] = [];
  const setup = withModSettings(forTesting(loadSetup(resolve(folder)).value), modSettings);
  const fileFolder = join(tmpdir(), `lightbar-test-${randomUUID()}`);
  storeFilesIn(fileFolder, setup.config);
  const board = await Board.open({
    setup,
    clock,
    log: logErrorsTo(errors),
    inMemory: true,
    passwordCost: CHEAP_HASHING,
  });
  board.mods.start({ initialize: true });
  // A mod that never calls back is given up on by the clock, which would otherwise stand still.
  const impatience = setTimeout(() => void clock.advance(5000), 5000);
  await Promise.all([board.mods.ready(), loadBuiltInModules()]);
  clearTimeout(impatience);
  return new TestBoard(board, clock, errors, fileFolder);
}
