import { ConfigError, formatDiagnostic, type Loaded } from '../../base/config/diagnostic.ts';
import { SysopError } from '../../base/runtime/errors.ts';
import { setStopDeadline } from '../../base/runtime/stop-deadline.ts';
import { abortOnStopSignals } from '../../base/runtime/stop-signals.ts';
import type { Board } from '../../host/board/board.ts';
import { logIfPossible } from '../../host/board/log-file.ts';
import { type BoardSetup, loadSetup } from '../../host/board/setup.ts';
import { type Claim, claimBoard, noteHolder, requireOwner } from '../../host/control/claim.ts';
import { connectToHolder } from '../../host/control/connection.ts';
import { handleRequest } from '../../host/control/dispatch.ts';
import type { Host } from '../../host/control/host.ts';
import { HOST_REQUESTS } from '../../host/control/requests.ts';
import type { ControlServer } from '../../host/control/server.ts';
import { handleUncaughtErrors } from '../../host/control/uncaught.ts';
import type { RequestMessage } from '../../host/control/wire.ts';
import { tryOpenBoard } from './open-board.ts';

/** No caller comes, so menus or themes that do not load are no reason to refuse. */
function loadForCommand(folder: string): Loaded<BoardSetup> {
  try {
    return loadSetup(folder);
  } catch (error) {
    if (!(error instanceof ConfigError)) throw error;
    return loadSetup(folder, process.env, { hasScreens: false });
  }
}

/** A board that a command has opened under its lock. It takes no calls and runs no schedule. */
export class StoppedBoard implements Host {
  readonly board: Board;
  readonly isRunning = false;
  readonly #stopping = new AbortController();
  readonly signal: AbortSignal = this.#stopping.signal;
  readonly #closeLog: () => void;
  #hasMods = false;
  #control: Promise<ControlServer> | undefined;
  #stopListening: (() => void) | undefined;

  private constructor(board: Board, closeLog: () => void) {
    this.board = board;
    this.#closeLog = closeLog;
    // Commands lead process groups of their own, so a Ctrl-C does not reach them by itself.
    this.signal.addEventListener('abort', () => void board.scheduler.stop());
  }

  /** Waits its turn, and the board may start meanwhile. `command` is what those who wait for this one are told. */
  static async claim(
    folder: string,
    command: string,
    { type }: RequestMessage,
  ): Promise<Claim<StoppedBoard>> {
    const { value: setup, diagnostics } = loadForCommand(folder);
    const { paths } = setup.config;
    // Or an event that is left out would be missing from the answer without a word.
    for (const each of type in HOST_REQUESTS ? diagnostics : [])
      if (each.flaw?.startsWith('eventScheduler')) console.error(formatDiagnostic(each, process.cwd()));
    requireOwner(paths);
    const { log, close } = logIfPossible(setup.config);
    let stopped: StoppedBoard | undefined;
    try {
      const claim = await claimBoard(paths, () => tryOpenBoard(setup, log), { connect: connectToHolder });
      if ('running' in claim) return claim;
      noteHolder(paths.db, command);
      stopped = new StoppedBoard(claim.held, close);
      return { held: stopped };
    } finally {
      if (!stopped) close();
    }
  }

  ask(message: RequestMessage, tell: (note: unknown) => void): Promise<unknown> {
    // An event or a backup has to tidy up after Ctrl-C. A feature's work is safe to cut off, so it ends at once.
    if (message.type in HOST_REQUESTS) this.#stopListening ??= abortOnStopSignals(this.#stopping);
    const show = (): Promise<void> => Promise.reject(new SysopError('The board is not running.'));
    return handleRequest(this, message, { signal: this.signal, tell, show });
  }

  startMods(): void {
    if (this.#hasMods) return;
    this.#hasMods = true;
    handleUncaughtErrors(this.board);
    this.board.mods.start({ initialize: true });
  }

  async admitCommands(): Promise<void> {
    this.#control ??= import('../../host/control/server.ts').then(({ serveControl }) => serveControl(this));
    await this.#control;
  }

  stop(): void {
    this.#stopping.abort();
  }

  async close(): Promise<void> {
    const control = await this.#control;
    control?.close();
    await control?.answered();
    if (this.#hasMods) setStopDeadline();
    noteHolder(this.board.setup.config.paths.db);
    await this.board.stop();
    this.#stopListening?.();
    this.#closeLog();
  }
}
