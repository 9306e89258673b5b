import type { EventEmitter } from 'node:events';
import type { Callback } from '../../base/runtime/callbacks.ts';
import type { Log } from '../../base/runtime/log.ts';
import type { Services } from '../../engine/session/services.ts';
import type { Features } from '../features/features.ts';

export type CompatHost = Services & { readonly features: Features };

/** The mod that asks for one of ENiGMA½'s files. */
export interface Requirer {
  readonly log: Log;
  readonly events: EventEmitter;
}

export interface AdapterContext {
  readonly services: CompatHost;
  readonly mod: Requirer;
  /** The file that asks. */
  readonly fromFile: string;
}

/** Gives what one of ENiGMA½'s `core` files exports. */
export type Adapter = (context: AdapterContext) => unknown;

/** How ENiGMA½ writes a time, as a `moment` pattern. */
export const TIMESTAMP_FORMAT = 'YYYY-MM-DDTHH:mm:ss.SSSZ';

/** Reports an outcome to a callback that the mod may have left out. */
export function callBack<T>(work: Promise<T>, cb: Callback<T> | undefined, log: Log): void {
  work
    .then(
      (result) => cb?.(null, result),
      (err: Error) => (cb ? cb(err) : log.error({ err }, "A mod's call failed")),
    )
    // What the callback throws is the mod's own fault, to be handled as if it came from its timer.
    .catch((error: unknown) =>
      process.nextTick(() => {
        throw error;
      }),
    );
}
