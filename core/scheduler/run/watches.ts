// On Node's own `watch`: chokidar goes deaf when a folder is removed and made again, and reads a whole
// folder at each change in it.
import { existsSync, type FSWatcher, statSync, watch } from 'node:fs';
import { basename, dirname, join, resolve, sep } from 'node:path';
import type { Clock, Timer } from '../../base/runtime/clock.ts';
import { hasErrorCode } from '../../base/runtime/errors.ts';
import type { Log } from '../../base/runtime/log.ts';
import type { EventPlan } from '../plan.ts';

export interface WatchParts {
  readonly clock: Clock;
  readonly log: Log;
  readonly folder: string;
  readonly onFire: (event: string) => void;
}

/** One save is several changes. */
const GATHER_MS = 100;

/** `path` and the folders above it but the root, outermost first. */
function stepsTo(path: string): string[] {
  return dirname(path) === path ? [] : [...stepsTo(dirname(path)), path];
}

function fingerprint(path: string): string | undefined {
  try {
    const { ino, size, ctimeMs } = statSync(path);
    return `${ino} ${size} ${ctimeMs}`;
  } catch {
    return undefined;
  }
}

/** Tells when a file is added, changed or removed, or when that happens to an entry of a folder. */
class PathWatch {
  readonly #path: string;
  readonly #parts: WatchParts;
  readonly #fire: () => void;
  #watchers: FSWatcher[] = [];
  #gathering: Timer | undefined;
  #seen: string | undefined;

  constructor(path: string, parts: WatchParts, fire: () => void) {
    this.#path = path;
    this.#parts = parts;
    this.#fire = fire;
    this.#follow();
  }

  close(): void {
    this.#gathering?.cancel();
    for (const watcher of this.#watchers) watcher.close();
  }

  /** Watches each folder on the way for the next step, before looking for that step, so that none slips in. */
  #follow(): void {
    const old = this.#watchers;
    this.#watchers = [];
    const boardFolder = join(this.#parts.folder, sep);
    for (const step of stepsTo(this.#path)) {
      // The board's own folder is taken to stay where it is.
      if (boardFolder.startsWith(step + sep)) continue;
      this.#watch(dirname(step), (kind, name) => {
        if (name !== null && name !== basename(step)) return;
        if (step === this.#path) this.#changed();
        if (kind === 'rename') this.#follow();
      });
      if (!existsSync(step)) break;
    }
    // For the entries of a folder, and the file behind a link.
    this.#watch(this.#path, () => this.#changed());
    for (const watcher of old) watcher.close();
    if (fingerprint(this.#path) !== this.#seen) this.#changed();
  }

  #watch(path: string, onChange: (kind: string, name: string | null) => void): void {
    const report = (err: unknown): void => {
      if (hasErrorCode(err, 'ENOENT', 'ENOTDIR')) return;
      this.#parts.log.warn({ err, path, watched: this.#path }, 'Cannot watch a path for a scheduled event');
    };
    try {
      this.#watchers.push(watch(path, onChange).on('error', report));
    } catch (error) {
      report(error);
    }
  }

  #changed(): void {
    this.#gathering ??= this.#parts.clock.after(GATHER_MS, () => {
      this.#gathering = undefined;
      this.#seen = fingerprint(this.#path);
      this.#fire();
    });
  }
}

/** The `@watch:` clauses of all events. */
export class Watches {
  readonly #parts: WatchParts;
  #open = new Map<string, PathWatch>();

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
        const fire = (): void => this.#parts.onFire(name);
        this.#open.set(
          key,
          before.get(key) ?? new PathWatch(resolve(this.#parts.folder, path), this.#parts, fire),
        );
        before.delete(key);
      }
    }
    for (const gone of before.values()) gone.close();
  }
}
