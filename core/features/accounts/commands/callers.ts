// What `lightbar who` is told.

import type { BoardAccess } from '../../../engine/session/board-access.ts';
import type { Caller } from '../../../engine/session/caller.ts';

export interface CallerOnline {
  readonly node: number;
  /** Both are null before login. */
  readonly userId: number | null;
  readonly name: string | null;
  readonly activity: string;
  readonly server: string;
  readonly address: string;
  readonly connectedAt: string;
  readonly minutesOn: number;
  readonly idleSeconds: number;
  readonly isVisible: boolean;
}

function describeCaller(
  { node, user, activity, connection, connectedAt, idleMs, isVisible }: Caller,
  now: number,
): CallerOnline {
  return {
    node,
    userId: user.userId || null,
    name: user.username || null,
    activity,
    server: connection.serverName,
    address: connection.remoteAddress,
    connectedAt: new Date(connectedAt).toISOString(),
    minutesOn: Math.floor((now - connectedAt) / 60_000),
    idleSeconds: Math.floor(idleMs / 1000),
    isVisible,
  };
}

export function describeCallers(board: BoardAccess): CallerOnline[] {
  return board.callers
    .all()
    .map((caller) => describeCaller(caller, board.now()))
    .sort((a, b) => a.node - b.node);
}
