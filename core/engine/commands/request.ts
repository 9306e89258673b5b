// What a command can ask of a board. The same answer serves a running board and a stopped one.

import type { z } from 'zod';
import type { MenuEntry } from '../config/menu-schema.ts';
import type { Theme } from '../themes/themes.ts';

export interface Answer<Subject = never, Fields = unknown, Result = unknown> {
  readonly fields: z.ZodType<Fields>;
  /** Its result must survive JSON. A `SysopError` reaches the command as it is. */
  handle(subject: Subject, fields: Fields): Result;
}

/** A command imports this, and not its answer, so it loads none of the board's code. */
export interface Request<Of extends Answer = Answer> {
  /** On the wire. No two requests share one. */
  readonly name: string;
  load(): Promise<Of>;
}

export type FieldsOf<Of extends Answer> = Parameters<Of['handle']>[1];
export type ResultOf<Of extends Answer> = Awaited<ReturnType<Of['handle']>>;
export type NoteOf<Of extends Answer> = Parameters<Of['handle']>[0] extends { tell(note: infer Note): void }
  ? Note
  : never;

/** A menu that the sysop is shown on the command's terminal. */
export interface SysopScreen {
  /** The name under which the menu is opened. */
  readonly name: string;
  menuIn(theme: Theme): MenuEntry;
  /** What the command prints if that menu fails. */
  describeFailure(error: Error): string;
}

/** What a feature's answer is given. */
export interface Asked<State, Note = never> {
  readonly state: State;
  /** False when a command has opened a stopped board. */
  readonly isRunning: boolean;
  /** Aborted when the command has gone, as on Ctrl-C, or the board is stopping. */
  readonly signal: AbortSignal;
  /** Tells the command how the work is going, before the result. */
  tell(note: Note): void;
  /** For a request that was sent with `attach`. */
  show(screen: SysopScreen): Promise<void>;
}

export function answer<Subject, Fields, Result>(
  fields: z.ZodType<Fields>,
  handle: (subject: Subject, fields: Fields) => Result,
): Answer<Subject, Fields, Result> {
  return { fields, handle };
}

/** A request for each of the named exports of a module of answers, which is loaded when one is asked. */
export function defineRequests<const Name extends string, Answers extends Record<Name, Answer>>(
  load: () => Promise<Answers>,
  names: readonly Name[],
): { readonly [Each in Name]: Request<Answers[Each]> } {
  const requests = names.map((name) => [name, { name, load: async () => (await load())[name] }]);
  return Object.fromEntries(requests);
}
