import * as z from 'zod';
import type { Board } from '../board/board.ts';

/** The process that has the board open. */
export interface Host {
  readonly board: Board;
  /** False when a command has opened a stopped board for this one request. */
  readonly isRunning: boolean;
  /** Aborted when the board is about to close. */
  readonly signal: AbortSignal;
  /** Call it before using a mod's code. On a running board they have started already. */
  startMods(): void;
  /** Begins to stop the board. */
  stop(): void;
}

export interface Entry<Fields, Result> {
  readonly fields: z.ZodType<Fields>;
  /** Its result must survive JSON. A `SysopError` reaches the command as it is. */
  handle(host: Host, fields: Fields): Result;
}

export function request<Shape extends z.ZodRawShape, Result>(
  shape: Shape,
  handle: (host: Host, fields: z.output<z.ZodObject<Shape>>) => Result,
): Entry<z.output<z.ZodObject<Shape>>, Result> {
  return { fields: z.object(shape), handle };
}
