// Staging folders that pass from menu to menu, and what becomes of them when the call ends first.

import type { Session } from '../../../engine/session/session.ts';
import { type Subscriber, SystemEvents } from '../../../engine/session/system-events.ts';
import type { FileBase } from '../file-base.ts';
import type { Staging } from '../staging.ts';

/** Files that have arrived whole, and wait for their sender to describe them. */
export interface HeldUpload {
  readonly staging: Staging;
  readonly paths: readonly string[];
  readonly areaTag: string;
  /** Empty when the protocol named the files. */
  readonly fileName: string;
  /** Those of `paths` that are in the area. */
  readonly added: Set<string>;
  /** Settles when no file is on its way there. */
  adding: Promise<unknown>;
  /** `drop` removes what was not added, and `leave` has the file base add it. */
  end(how: 'drop' | 'leave'): Promise<void>;
}

const heldUploads = new WeakMap<Session, HeldUpload>();

/** Returns the way to call it off. */
function atHangUp(session: Session, action: () => unknown): () => void {
  const { subscribers } = session.services.events;
  const subscriber: Subscriber = {
    listensFor: (name) => name === SystemEvents.ClientDisconnected,
    hear: () => void (session.hasEnded && action()),
  };
  if (session.hasEnded) queueMicrotask(action);
  else subscribers.add(subscriber);
  return (): void => void subscribers.delete(subscriber);
}

/** The folder goes when the call ends, if no menu discards it first. */
export function discardAtHangUp(session: Session, staging: Staging): Staging {
  const discard = (): Promise<void> => {
    callOff();
    return staging.discard();
  };
  const callOff = atHangUp(session, discard);
  return { ...staging, discard };
}

/** The upload belongs to the call, not to a menu, so nothing that moves the caller can lose it. */
export function holdUpload(
  session: Session,
  files: FileBase,
  arrived: Pick<HeldUpload, 'staging' | 'paths' | 'areaTag' | 'fileName'>,
): void {
  const upload: HeldUpload = {
    ...arrived,
    added: new Set(),
    adding: Promise.resolve(),
    async end(how): Promise<void> {
      callOff();
      if (heldUploads.get(session) === upload) heldUploads.delete(session);
      await upload.adding;
      await (how === 'drop' ? arrived.staging.discard() : files.takeOver(arrived.staging));
    },
  };
  const callOff = atHangUp(session, () => upload.end('leave'));
  heldUploads.set(session, upload);
}

export const heldUploadOf = (session: Session): HeldUpload | undefined => heldUploads.get(session);
