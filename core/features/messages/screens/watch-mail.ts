import type { Services } from '../../../engine/session/services.ts';
import type { Session } from '../../../engine/session/session.ts';
import { nameKey } from '../../../engine/users/account-rules.ts';
import { PRIVATE_AREA } from '../conferences.ts';
import { type MessageHeader, TO_ALL } from '../message.ts';
import { addresseeKeys } from '../progress.ts';

function addressedCallers({ nodes }: Services, headers: readonly MessageHeader[]): Set<Session> {
  const names = new Set(
    headers.flatMap(({ areaTag, to }) =>
      areaTag === PRIVATE_AREA || !to || to === TO_ALL ? [] : nameKey(to),
    ),
  );
  const isNamed = ({ user }: Session): boolean => addresseeKeys(user).some((key) => names.has(key));
  return new Set([
    ...headers.flatMap(({ toUserId }) => (toUserId && nodes.ofUser(toUserId)) || []),
    ...(names.size > 0 ? nodes.all().filter(isNamed) : []),
  ]);
}

/** Keeps `%NM` and `%NP` true for callers who are on when messages to them arrive. Returns the way to stop. */
export function watchMail(services: Services): () => void {
  return services.messages.onStored(async (headers) => {
    for (const session of addressedCallers(services, headers))
      if (!session.hasEnded) await services.messages.for(session).progress.updateNewCounts();
  });
}
