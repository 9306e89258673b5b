import { formatDiagnostic } from '../../base/config/diagnostic.ts';
import { setStopDeadline } from '../../base/runtime/stop-deadline.ts';
import { abortOnStopSignals } from '../../base/runtime/stop-signals.ts';
import type { Board } from '../../host/board/board.ts';
import { openLogFile } from '../../host/board/log-file.ts';
import { loadSetup } from '../../host/board/setup.ts';
import { handleRequest } from '../../host/control/answers.ts';
import { claimBoard, requireOwner } from '../../host/control/claim.ts';
import type { BoardConnection } from '../../host/control/connection.ts';
import type { Host } from '../../host/control/host.ts';
import { handleUncaughtErrors } from '../../host/control/uncaught.ts';
import { tryOpenBoard } from './open-board.ts';

async function answerAlone(board: Board, request: object): Promise<unknown> {
  const stopping = new AbortController();
  let hasMods = false;
  const host: Host = {
    board,
    isRunning: false,
    signal: stopping.signal,
    startMods(): void {
      hasMods = true;
      handleUncaughtErrors(board);
      board.mods.start({ initialize: true });
    },
    stop: (): void => stopping.abort(),
  };
  // Commands lead process groups of their own, so a Ctrl-C does not reach them by itself.
  stopping.signal.addEventListener('abort', () => void board.scheduler.stop());
  const stopListening = abortOnStopSignals(stopping);
  try {
    return await handleRequest(host, request);
  } finally {
    if (hasMods) setStopDeadline();
    await board.stop();
    stopListening();
  }
}

/** Opens the board for one request, taking no calls and running no schedule. It may have started meanwhile. */
export async function askStoppedBoard(
  folder: string,
  request: object,
): Promise<{ readonly result: unknown } | { readonly running: BoardConnection }> {
  const { value: setup, diagnostics } = loadSetup(folder);
  // Or an event that is left out would be missing from the answer without a word.
  for (const each of diagnostics)
    if (each.flaw?.startsWith('eventScheduler')) console.error(formatDiagnostic(each, process.cwd()));
  requireOwner(setup.config.paths);
  const { log, close } = openLogFile(() => setup.config);
  try {
    const claim = await claimBoard(setup.config.paths, () => tryOpenBoard(setup, log));
    return 'running' in claim ? claim : { result: await answerAlone(claim.held, request) };
  } finally {
    close();
  }
}
