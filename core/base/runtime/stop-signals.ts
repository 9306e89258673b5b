export const STOP_SIGNALS = ['SIGINT', 'SIGTERM', 'SIGHUP'];

/**
 * Has Ctrl-C and its kin abort `controller`, for `reason` or else the signal's name, until the returned function
 * is called. npm passes on a Ctrl-C that has already arrived from the terminal, so a second is not impatience.
 */
export function abortOnStopSignals(controller: AbortController, reason?: Error): () => void {
  const abort = (signal: string): void => controller.abort(reason ?? signal);
  for (const signal of STOP_SIGNALS) process.on(signal, abort);
  return (): void => {
    for (const signal of STOP_SIGNALS) process.off(signal, abort);
  };
}
