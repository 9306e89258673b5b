// A console keeps its connection to the control socket, and both sides go on in lines of JSON.
import * as z from 'zod';

const side = z.int().min(0).max(65_535);
const size = z.object({ width: side, height: side });

/** What a request has besides its own fields, if it comes with a terminal. */
export const terminalSchema = z.object({ terminal: z.string().max(256), size });
export type Terminal = z.output<typeof terminalSchema>;

/** Sent only once the console is open. Bytes travel as base64. */
export const fromTerminalSchema = z.union([z.object({ keys: z.base64() }), z.object({ size })]);
export type FromTerminal = z.output<typeof fromTerminalSchema>;

export type FromBoard =
  | { readonly isOpen: true }
  | { readonly output: string }
  /** The console is over, with the board's last words if the sysop did not leave it. */
  | { readonly farewell: string | null }
  | { readonly error: string };
