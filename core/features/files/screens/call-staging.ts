// Staging folders that pass from menu to menu, and what becomes of them when the call ends first.

import type { Caller } from '../../../engine/api.ts';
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

const heldUploads = new WeakMap<Caller, HeldUpload>();
const hangUpActions = new WeakMap<Caller, Set<() => unknown>>();

/** Returns the way to call it off. */
function atHangUp(caller: Caller, action: () => unknown): () => void {
  const actions = hangUpActions.get(caller) ?? new Set();
  if (caller.hasEnded) queueMicrotask(action);
  else hangUpActions.set(caller, actions.add(action));
  return (): void => void actions.delete(action);
}

/** The call has ended. */
export function settleStaging(caller: Caller): void {
  for (const action of hangUpActions.get(caller) ?? []) action();
}

/** The folder goes when the call ends, if no menu discards it first. */
export function discardAtHangUp(caller: Caller, staging: Staging): Staging {
  const discard = (): Promise<void> => {
    callOff();
    return staging.discard();
  };
  const callOff = atHangUp(caller, discard);
  return { ...staging, discard };
}

/** The upload belongs to the call, not to a menu, so nothing that moves the caller can lose it. */
export function holdUpload(
  caller: Caller,
  files: FileBase,
  arrived: Pick<HeldUpload, 'staging' | 'paths' | 'areaTag' | 'fileName'>,
): void {
  const upload: HeldUpload = {
    ...arrived,
    added: new Set(),
    adding: Promise.resolve(),
    async end(how): Promise<void> {
      callOff();
      if (heldUploads.get(caller) === upload) heldUploads.delete(caller);
      await upload.adding;
      await (how === 'drop' ? arrived.staging.discard() : files.takeOver(arrived.staging));
    },
  };
  const callOff = atHangUp(caller, () => upload.end('leave'));
  heldUploads.set(caller, upload);
}

export const heldUploadOf = (caller: Caller): HeldUpload | undefined => heldUploads.get(caller);
