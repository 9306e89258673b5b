import { onTestFinished } from 'vitest';
import { serveControl } from '../../core/host/control/server.ts';

/** Lets commands reach a board that `startBoard` runs. Gives the same, with its `control` server. */
export async function withControlSocket(running) {
  const { signal } = new AbortController();
  const control = await serveControl({
    board: running.board,
    isRunning: true,
    signal,
    startMods() {},
    async admitCommands() {},
    stop() {},
  });
  onTestFinished(() => control.close());
  return { ...running, control };
}
