import type { BoardLink } from '../../engine/commands/board-link.ts';
import type { BoardOption } from '../../engine/commands/options.ts';
import type { Answer, FieldsOf, NoteOf, Request, ResultOf } from '../../engine/commands/request.ts';
import type { BoardConfig } from '../../engine/config/board-config.ts';
import { connectToHolder } from '../../host/control/connection.ts';
import { messageOf, type RequestMessage } from '../../host/control/wire.ts';
import type { StoppedBoard } from './stopped-board.ts';

/** A list whose reader has paused lets go of a stopped board, as that reader may be another command. */
const MAX_PAUSE_MS = 250;

let commandName = 'lightbar';

/** What others are told when they wait for this process. It has no arguments, as they may be private. */
export function nameCommand(name: string): void {
  commandName = name;
}

/** It takes one request at a time. */
class Link implements BoardLink {
  readonly #folder: string;
  #stopped: StoppedBoard | undefined;
  #closing: Promise<void> | undefined;
  #pause: NodeJS.Timeout | undefined;
  #keepsOpen = false;

  constructor(folder: string) {
    this.#folder = folder;
  }

  async ask<Of extends Answer>(
    request: Request<Of>,
    fields: FieldsOf<Of>,
    onNote?: (note: NoteOf<Of>) => void,
  ): Promise<ResultOf<Of>> {
    clearTimeout(this.#pause);
    await this.#closing;
    try {
      const tell = (note: unknown): void => onNote?.(note as NoteOf<Of>);
      return (await this.#send(messageOf(request, fields), tell)) as ResultOf<Of>;
    } finally {
      if (this.#keepsOpen) this.#pause = setTimeout(() => void this.#letGo(), MAX_PAUSE_MS);
      else await this.#letGo();
    }
  }

  async keepOpen<T>(work: () => Promise<T>): Promise<T> {
    this.#keepsOpen = true;
    try {
      return await work();
    } finally {
      this.#keepsOpen = false;
      await this.#letGo();
    }
  }

  async attach<Of extends Answer>(request: Request<Of>, fields: FieldsOf<Of>): Promise<void> {
    const { attachTerminal } = await import('../../host/control/console-relay.ts');
    return attachTerminal(this.#folder, messageOf(request, fields));
  }

  async readConfig(): Promise<BoardConfig> {
    return (await import('../../host/board/load-board-config.ts')).loadBoardConfig(this.#folder).value;
  }

  async #send(message: RequestMessage, tell: (note: unknown) => void): Promise<unknown> {
    if (this.#stopped) return this.#stopped.ask(message, tell);
    let connection = await connectToHolder(this.#folder);
    if (!connection) {
      const { StoppedBoard } = await import('./stopped-board.ts');
      const claim = await StoppedBoard.claim(this.#folder, commandName, message);
      if ('held' in claim) {
        this.#stopped = claim.held;
        return claim.held.ask(message, tell);
      }
      connection = claim.running;
    }
    try {
      return await connection.send(message, tell);
    } finally {
      connection.close();
    }
  }

  async #letGo(): Promise<void> {
    clearTimeout(this.#pause);
    this.#closing = this.#stopped?.close() ?? this.#closing;
    this.#stopped = undefined;
    await this.#closing;
  }
}

export const reach = ({ board }: BoardOption): BoardLink => new Link(board);
