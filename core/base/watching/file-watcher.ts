import { type FSWatcher, watch } from 'node:fs';
import { basename, join } from 'node:path';
import { isDeepStrictEqual } from 'node:util';
import type { Clock, Timer } from '../runtime/clock.ts';
import { errorCode, hasErrorCode, toError } from '../runtime/errors.ts';
import { Lock } from '../runtime/lock.ts';
import { FileSurvey, MAX_SURVEYED_PATHS, type WatchTargets } from './file-survey.ts';

export interface WatcherOptions {
  readonly clock: Clock;
  /** A file that is written all the time must not put off the others for longer than this. */
  readonly maxWaitMs?: number;
  /** Asked again after each change. */
  targets(): WatchTargets;
  /** Never called while an earlier call is under way. */
  onChange(paths: readonly string[]): void | Promise<void>;
  /** Why changes may be missed. Each reason is given once. */
  onFault(reason: string): void;
}

/** A save is taken to be over once the files have been quiet for this long. */
export const QUIET_MS = 150;
export const POLL_MS = 1000;
export const MAX_WAIT_MS = 2000;

/** The second name is the one that the first release documented. */
function isPollingWanted({ LIGHTBAR_POLL_FILES, CHOKIDAR_USEPOLLING }: NodeJS.ProcessEnv): boolean {
  return !/^(|0|false)$/i.test(LIGHTBAR_POLL_FILES ?? CHOKIDAR_USEPOLLING ?? '');
}

/**
 * Tells which files changed. The system's events only say when to look, and a survey says what changed:
 * events get merged or lost, and a watch stays with a folder that has been replaced. It is on Node's own `watch`,
 * as chokidar goes deaf when a folder is removed and made again, and reads a whole folder at each change in it.
 */
export class FileWatcher {
  readonly #options: WatcherOptions;
  readonly #faults = new Set<string>();
  readonly #lock = new Lock();
  readonly #isPolling = isPollingWanted(process.env);
  #targets: WatchTargets;
  #survey: FileSurvey;
  #watchers: FSWatcher[] = [];
  #watched: FileSurvey['watches'] | undefined;
  #timer: Timer | undefined;
  #pollTimer: Timer | undefined;
  #firstEventAt: number | undefined;
  #isClosed = false;

  /** Never throws: a board that cannot watch its files still runs. */
  constructor(options: WatcherOptions) {
    this.#options = options;
    this.#targets = options.targets();
    this.#survey = new FileSurvey(this.#targets);
    this.#renewWatches();
    if (this.#isPolling) this.#pollSoon();
  }

  /** Reports these paths as if they had just changed. */
  touch(paths: readonly string[]): void {
    this.#survey.markChanged(paths);
    this.#surveySoon();
  }

  /** Stops at once, and resolves when an `onChange` that is under way has ended. */
  close(): Promise<void> {
    this.#isClosed = true;
    this.#timer?.cancel();
    this.#pollTimer?.cancel();
    for (const watcher of this.#watchers) watcher.close();
    return this.#lock.settled();
  }

  #surveySoon(): void {
    if (this.#isClosed) return;
    const { clock, maxWaitMs = MAX_WAIT_MS } = this.#options;
    this.#firstEventAt ??= clock.elapsed();
    const leftMs = this.#firstEventAt + maxWaitMs - clock.elapsed();
    this.#timer?.cancel();
    this.#timer = clock.after(Math.min(QUIET_MS, leftMs), () => {
      this.#firstEventAt = undefined;
      this.#lock.run(() => this.#lookForChanges()).catch((error: unknown) => this.#failed(error));
    });
  }

  #pollSoon(): void {
    this.#pollTimer = this.#options.clock.after(POLL_MS, () => {
      this.#surveyIfBehind();
      this.#pollSoon();
    });
  }

  #surveyIfBehind(): void {
    const now = new FileSurvey(this.#targets);
    if (now.changesSince(this.#survey).length > 0 || !isDeepStrictEqual(now.watches, this.#survey.watches))
      this.#surveySoon();
  }

  async #lookForChanges(): Promise<void> {
    if (this.#isClosed) return;
    const earlier = this.#survey;
    this.#survey = new FileSurvey(this.#targets);
    const paths = this.#survey.changesSince(earlier);
    if (paths.length > 0) await this.#options.onChange(paths);
    const targets = this.#options.targets();
    if (!isDeepStrictEqual(targets, this.#targets)) {
      const missed = new FileSurvey(this.#targets).changesSince(this.#survey);
      [this.#targets, this.#survey] = [targets, new FileSurvey(targets)];
      // What was saved during `onChange` still has to count as a change.
      this.#survey.markChanged(missed);
    }
    this.#renewWatches();
  }

  #renewWatches(): void {
    const { watches, isFull } = this.#survey;
    if (isFull) this.#report(`there are over ${MAX_SURVEYED_PATHS} files to watch.`);
    if (this.#isClosed || this.#isPolling || isDeepStrictEqual(watches, this.#watched)) return;
    const old = this.#watchers;
    this.#watched = watches;
    this.#watchers = [...watches.keys()].flatMap((path) => this.#watch(path) ?? []);
    for (const watcher of old) watcher.close();
    // For what happened before the new watches were in place.
    this.#surveyIfBehind();
  }

  #watch(path: string): FSWatcher | undefined {
    const failed = (error: unknown): void => {
      if (!hasErrorCode(error, 'ENOENT', 'ENOTDIR')) this.#failed(error);
    };
    try {
      return watch(path, (_, name) => this.#heard(path, name)).on('error', failed);
    } catch (error) {
      failed(error);
      return undefined;
    }
  }

  #heard(watched: string, name: string | null): void {
    // The folder itself may have moved or gone, and its watch with it.
    const isItself = name === basename(watched);
    if (isItself) this.#watched = undefined;
    if (this.#survey.noteEvent(join(watched, name ?? '')) || isItself || !name) this.#surveySoon();
  }

  #failed(thrown: unknown): void {
    const code = errorCode(thrown);
    this.#report(
      code === 'ENOSPC' || code === 'EMFILE'
        ? `the system allows no more file watches (${code}). On Linux, raise fs.inotify.max_user_watches and max_user_instances.`
        : toError(thrown).message,
    );
  }

  #report(reason: string): void {
    if (this.#faults.has(reason)) return;
    this.#faults.add(reason);
    this.#options.onFault(reason);
  }
}
