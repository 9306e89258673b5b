import type { Staging } from '../../files/staging.ts';
import type { Session } from '../../session/session.ts';
import { type Subscriber, SystemEvents } from '../../session/system-events.ts';

/** For a folder that passes from menu to menu: it goes when the call ends, if none of them discards it first. */
export function discardAtHangUp(session: Session, staging: Staging): Staging {
  const { subscribers } = session.services.events;
  const discard = (): Promise<void> => {
    subscribers.delete(subscriber);
    return staging.discard();
  };
  const subscriber: Subscriber = {
    listensFor: (name) => name === SystemEvents.ClientDisconnected,
    hear: () => void (session.hasEnded && discard()),
  };
  if (session.hasEnded) void discard();
  else subscribers.add(subscriber);
  return { ...staging, discard };
}
