import { existsSync } from 'node:fs';
import { resolve } from 'node:path';
import type { Clock } from '../../base/runtime/clock.ts';
import type { Log } from '../../base/runtime/log.ts';
import { FileWatcher } from '../../base/watching/file-watcher.ts';
import type { EventPlan } from '../plan.ts';

export interface WatchParts {
  readonly clock: Clock;
  readonly log: Log;
  readonly folder: string;
  readonly onFire: (event: string) => void;
}

/** One save is several changes. */
const GATHER_MS = 100;

/** The `@watch:` clauses of all events. */
export class Watches {
  readonly #parts: WatchParts;
  #open = new Map<string, FileWatcher>();

  constructor(parts: WatchParts) {
    this.#parts = parts;
  }

  /** Watches that stay the same are left alone. A new one fires if its path exists. */
  apply(events: readonly EventPlan[]): void {
    const before = this.#open;
    this.#open = new Map();
    for (const { name, watches, enabled } of events) {
      for (const path of new Set(enabled ? watches : [])) {
        const key = `${name}\0${path}`;
        this.#open.set(key, before.get(key) ?? this.#watch(name, resolve(this.#parts.folder, path)));
        before.delete(key);
      }
    }
    for (const gone of before.values()) void gone.close();
  }

  #watch(event: string, path: string): FileWatcher {
    const { clock, log, folder: root, onFire } = this.#parts;
    const watcher = new FileWatcher({
      clock,
      maxWaitMs: GATHER_MS,
      targets: () => ({ semaphore: { path, root } }),
      onChange: () => onFire(event),
      onFault: (reason) => log.warn({ event, path, reason }, 'Cannot watch a path for a scheduled event'),
    });
    if (existsSync(path)) watcher.touch([path]);
    return watcher;
  }
}
