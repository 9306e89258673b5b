import { once } from 'node:events';
import { ConfigError, formatDiagnostic, type Loaded } from '../../base/config/diagnostic.ts';
import { SysopError } from '../../base/runtime/errors.ts';
import type { Log } from '../../base/runtime/log.ts';
import { setStopDeadline } from '../../base/runtime/stop-deadline.ts';
import { abortOnStopSignals } from '../../base/runtime/stop-signals.ts';
import { printable } from '../../base/text/width.ts';
import type { BoardOption } from '../../engine/commands/options.ts';
import { type Board, FAREWELL } from '../../host/board/board.ts';
import { howToCall, isWebServer } from '../../host/board/how-to-call.ts';
import type { PortOverrides } from '../../host/board/listeners.ts';
import { openLogFile } from '../../host/board/log-file.ts';
import { explainLostLog, rescueOpenDatabases } from '../../host/board/lost-data.ts';
import { type BoardSetup, loadSetup } from '../../host/board/setup.ts';
import { type ClaimOptions, claimBoard } from '../../host/control/claim.ts';
import { handleUncaughtErrors } from '../../host/control/uncaught.ts';
import { findMistakes, isUnfitToStart } from '../check/check-setup.ts';
import type { StartNews } from './daemon.ts';
import { describeFailure } from './failure.ts';
import { tryOpenBoard } from './open-board.ts';

interface StartOptions extends BoardOption, PortOverrides {
  /** The process was started by `lightbar daemon`, which listens until the board is up. */
  readonly forDaemon?: boolean;
}

type Tell = (news: StartNews) => void;

// Time for the last words to reach callers. A mod's timer must not keep the process alive for longer.
const LINGER_MS = 1000;
const FILE_CHECK_MS = 1000;

function tellTerminal(news: StartNews): void {
  if ('out' in news) console.log(news.out);
  if ('err' in news) console.error(news.err);
}

function tellDaemon(news: StartNews): void {
  if (process.connected) process.send?.(news, () => {});
}

async function greeting(board: Board): Promise<string[]> {
  const { config, menus } = board.setup;
  const calls = await howToCall(board);
  const isUp = `${config.general.boardName} is up.`;
  if (board.listeners.loginServers.length === 0) return [`${isUp} No login server is on.`, ...calls];
  const lines = [`${isUp} Call it with:`, '', ...calls, ''];
  if (Object.keys(menus.menus).length === 0) lines.push('It has no menus, so callers are turned away.');
  else if ((await board.users.count()) === 0) {
    lines.push('There are no accounts yet. The first to apply from this machine becomes the sysop.');
    if (board.listeners.all.some(isWebServer))
      lines.push(
        'In a browser that takes the whole link above. It works from anywhere, so keep it to yourself.',
      );
  }
  return lines;
}

async function openAlone(setup: BoardSetup, log: Log, waiting: ClaimOptions): Promise<Board> {
  const { paths } = setup.config;
  const claim = await claimBoard(paths, () => tryOpenBoard(setup, log), waiting);
  if ('held' in claim) return claim.held;
  claim.running.close();
  throw new SysopError(
    `The board in ${paths.board} is already running, as process ${claim.running.pid}. "lightbar stop" stops it.`,
  );
}

/** Gets the board to where it takes calls, doing no more than that needs. */
async function openPorts(
  { board: folder, ...ports }: StartOptions,
  tell: Tell,
  stopping: AbortController,
): Promise<{ board: Board; loaded: Loaded<BoardSetup>; logPath: string }> {
  const loaded = loadSetup(folder);
  const setup = loaded.value;
  if (isUnfitToStart(setup)) throw new ConfigError(findMistakes(loaded));
  let board: Board | undefined;
  const { log, path } = openLogFile(
    () => (board?.setup ?? setup).config,
    (message) => tell({ err: printable(message) }),
  );
  board = await openAlone(setup, log, { signal: stopping.signal, onWait: (err) => tell({ err }) });
  handleUncaughtErrors(board, (err) => {
    log.error({ err }, `The board stops, because of a fault in the engine: ${err.message}`);
    process.exitCode = 1;
    stopping.abort('a fault');
  });
  // The terminal that started the board may go away first.
  for (const stream of [process.stdout, process.stderr]) stream.on('error', () => {});
  for (const warning of await board.start(ports)) tell({ err: `warning: ${printable(warning)}` });
  return { board, loaded, logPath: path };
}

async function run(options: StartOptions, tell: Tell): Promise<void> {
  const stopping = new AbortController();
  const { signal } = stopping;
  const stopRequested = once(signal, 'abort');
  abortOnStopSignals(stopping);
  const { board, loaded, logPath } = await openPorts(options, tell, stopping);
  const { log } = board;
  const stop = (): void => stopping.abort('lightbar stop');
  const { serveControl } = await import('../../host/control/server.ts');
  const control = await serveControl({
    board,
    isRunning: true,
    signal,
    stop,
    startMods: () => {},
    admitCommands: async () => {},
  });
  log.info(
    { servers: board.listeners.all.map(({ name, address, port }) => ({ name, address, port })) },
    'Started',
  );
  // The rest of the check stops nothing, so the ports have not waited for it.
  const diagnostics = findMistakes(loaded);
  for (const diagnostic of diagnostics) tell({ err: formatDiagnostic(diagnostic, process.cwd()) });
  const { watchBoard } = await import('../reload/reloader.ts');
  const watch = await watchBoard(board, { files: loaded.files, diagnostics });
  const howToStop = options.forDaemon
    ? `"lightbar stop" stops the board, process ${process.pid}`
    : 'Ctrl-C stops the board';
  tell({ out: [...(await greeting(board)), `The log is ${logPath}. ${howToStop}.`].join('\n') });
  tell({ isUp: true });

  // With no server on and nothing due, this is also what keeps the process alive.
  const fileCheck = setInterval(() => {
    if (board.storage.board.findMishap()) stopping.abort('a lost database');
    else if (board.storage.findLostLog()) stopping.abort('a lost write-ahead log');
  }, FILE_CHECK_MS);
  await stopRequested;
  log.info({ signal: signal.reason }, 'Stopping');
  clearInterval(fileCheck);
  control.close();
  let loss = explainLostLog(board.storage.findLostLog());
  // Before the deadline is set, as the copy of a large database takes as long as it takes.
  if (board.storage.noteMishaps().length > 0) {
    await board.listeners.close(FAREWELL);
    loss = (await rescueOpenDatabases(board)) ?? loss;
  }
  setStopDeadline();
  await Promise.all([watch.close(), board.stop()]);
  if (loss) {
    log.warn(loss.message);
    throw loss;
  }
  tell({ out: 'Stopped.' });
}

export async function start(options: StartOptions): Promise<void> {
  try {
    await run(options, options.forDaemon ? tellDaemon : tellTerminal);
  } catch (error) {
    if (options.forDaemon) {
      tellDaemon({ err: describeFailure(error) });
      tellDaemon({ isUp: false });
    }
    throw error;
  } finally {
    setTimeout(() => process.exit(), LINGER_MS).unref();
  }
}
