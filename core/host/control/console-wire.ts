// A console keeps its connection to the control socket, and both sides go on in lines of JSON.
import type { Socket } from 'node:net';
import * as z from 'zod';

const side = z.int().min(0).max(65_535);
const size = z.object({ width: side, height: side });

export const consoleRequestSchema = z.object({
  type: z.literal('openConsole'),
  terminal: z.string().max(256),
  size,
  /** Leaves the board's own `wfc` menu aside. */
  isPlain: z.boolean(),
});
export type ConsoleRequest = z.output<typeof consoleRequestSchema>;

/** Sent only once the console is open. Bytes travel as base64. */
export const fromTerminalSchema = z.union([z.object({ keys: z.base64() }), z.object({ size })]);
export type FromTerminal = z.output<typeof fromTerminalSchema>;

export type FromBoard =
  | { readonly isOpen: true }
  | { readonly output: string }
  /** The console is over, with the board's last words if the sysop did not leave it. */
  | { readonly farewell: string | null }
  | { readonly error: string };

/** Gives each message to `take`. One that is too long, is not JSON or makes `take` throw ends the connection. */
export function readMessages(socket: Socket, mostBytes: number, take: (message: unknown) => void): void {
  let unfinished = '';
  socket.setEncoding('utf8').on('data', (chunk: string) => {
    const lines = (unfinished + chunk).split('\n');
    unfinished = lines.pop() ?? '';
    try {
      if (unfinished.length > mostBytes) throw new Error(`A message is longer than ${mostBytes} bytes`);
      for (const line of lines) take(JSON.parse(line));
    } catch (error) {
      socket.destroy(error as Error);
    }
  });
}
