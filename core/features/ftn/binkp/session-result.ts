import { type FtnAddress, formatAddress } from '../address.ts';

export interface ReceivedFile {
  readonly path: string;
  readonly size: number;
  /** It is in the secure inbound. */
  readonly secure: boolean;
}

export interface SessionResult {
  readonly direction: 'called' | 'answered';
  readonly host: string;
  /** Who was called, or who the caller said it was. Only `secure` vouches for that. */
  address?: FtnAddress;
  /** The other system's name. */
  system?: string;
  ok: boolean;
  /** Why not, to follow a colon. */
  reason?: string;
  /** It failed only because one side was busy or shutting down. */
  busy: boolean;
  /** A password protected it. */
  secure: boolean;
  readonly startedAt: number;
  durationMs: number;
  /** These lists hold for a failed session too. */
  readonly sent: { readonly path: string; readonly size: number }[];
  readonly received: ReceivedFile[];
  /** Our files that stay in the outbound. */
  readonly kept: { readonly path: string; readonly reason: string }[];
  /** Its files that we did not take. They stay with it. */
  readonly refused: { readonly name: string; readonly reason: string }[];
}

export function blankResult(
  direction: SessionResult['direction'],
  host: string,
  startedAt: number,
): SessionResult {
  const lists = { sent: [], received: [], kept: [], refused: [] };
  return { direction, host, ok: false, busy: false, secure: false, startedAt, durationMs: 0, ...lists };
}

export const FLAG_IS_HELD = 'the link is busy: another session or the tosser holds its flag';

export function describeFailedCall({ address, host, reason }: SessionResult): string {
  return `The call to ${address ? formatAddress(address) : host} failed: ${reason}`;
}
