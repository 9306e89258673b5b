import type { Caller, Callers } from '../../engine/session/caller.ts';
import { nameKey } from '../../engine/users/account-rules.ts';
import { PRIVATE_AREA } from './conferences.ts';
import { type MessageHeader, TO_ALL } from './message.ts';
import type { MessageBase } from './message-base.ts';
import { addresseeKeys } from './progress.ts';

function addressedCallers(callers: Callers, headers: readonly MessageHeader[]): Set<Caller> {
  const names = new Set(
    headers.flatMap(({ areaTag, to }) =>
      areaTag === PRIVATE_AREA || !to || to === TO_ALL ? [] : nameKey(to),
    ),
  );
  const isNamed = ({ user }: Caller): boolean => addresseeKeys(user).some((key) => names.has(key));
  return new Set([
    ...headers.flatMap(({ toUserId }) => (toUserId && callers.ofUser(toUserId)) || []),
    ...(names.size > 0 ? callers.all().filter(isNamed) : []),
  ]);
}

/** Keeps `%NM` and `%NP` true for callers who are on when messages to them arrive. Returns the way to stop. */
export function watchMail(messages: MessageBase, callers: Callers): () => void {
  return messages.onStored(async (headers) => {
    for (const caller of addressedCallers(callers, headers))
      if (!caller.hasEnded) await messages.for(caller).progress.updateNewCounts();
  });
}
