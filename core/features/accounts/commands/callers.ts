// What `lightbar who` is told.

import type { Session } from '../../../engine/session/session.ts';
import type { Board } from '../../../host/board/board.ts';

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

function describeCaller({
  node,
  user,
  activity,
  connection,
  connectedAt,
  line,
  isVisible,
  services,
}: Session): CallerOnline {
  return {
    node,
    userId: user.userId || null,
    name: user.username || null,
    activity,
    server: connection.serverName,
    address: connection.remoteAddress,
    connectedAt: new Date(connectedAt).toISOString(),
    minutesOn: Math.floor((services.clock.now() - connectedAt) / 60_000),
    idleSeconds: Math.floor((services.clock.elapsed() - line.lastInputAt) / 1000),
    isVisible,
  };
}

export function listCallers({ nodes }: Board): CallerOnline[] {
  return nodes
    .all()
    .map(describeCaller)
    .sort((a, b) => a.node - b.node);
}
