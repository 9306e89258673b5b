import type { Board } from '../board/board.ts';

/** The process that has the board open. */
export interface Host {
  readonly board: Board;
  /** False when a command has opened a stopped board. */
  readonly isRunning: boolean;
  /** Aborted when the board is about to close. */
  readonly signal: AbortSignal;
  /** Call it before using a mod's code. On a running board they have started already. */
  startMods(): void;
  /** Call it before running a program, which may be a command that would otherwise wait for the board's lock. */
  admitCommands(): Promise<void>;
  /** Begins to stop the board. */
  stop(): void;
}
