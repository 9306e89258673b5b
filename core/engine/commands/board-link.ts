import type { Command } from 'commander';
import type { BoardConfig } from '../config/board-config.ts';
import type { BoardOption } from './options.ts';
import type { Answer, FieldsOf, NoteOf, Request, ResultOf } from './request.ts';

/** A command's one way to a board. */
export interface BoardLink {
  /**
   * Asks the running board, or else opens the stopped one under its lock and answers here. Throws a `SysopError` if
   * the request is refused.
   */
  ask<Of extends Answer>(
    request: Request<Of>,
    fields: FieldsOf<Of>,
    onNote?: (note: NoteOf<Of>) => void,
  ): Promise<ResultOf<Of>>;
  /** For many requests in a row. A stopped board stays open between them, unless `work` pauses. */
  keepOpen<T>(work: () => Promise<T>): Promise<T>;
  /** Gives this terminal to the running board, for a request whose answer shows a screen. */
  attach<Of extends Answer>(request: Request<Of>, fields: FieldsOf<Of>): Promise<void>;
  /** As it is saved. A running board may still have an earlier one. */
  readConfig(): Promise<BoardConfig>;
}

export type Reach = (options: BoardOption) => BoardLink;

/** Declares commands with their help. Each one's code is imported when it runs. */
export type AddCommands = (program: Command, reach: Reach) => void;
