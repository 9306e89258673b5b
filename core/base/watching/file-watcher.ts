import { basename, resolve } from 'node:path';
import { isDeepStrictEqual } from 'node:util';
import type { FSWatcher } from 'chokidar';
import type { Clock, Timer } from '../runtime/clock.ts';
import { errorCode, toError } from '../runtime/errors.ts';
import type { Log } from '../runtime/log.ts';
import { FileSurvey, MOST_SURVEYED_PATHS, type WatchTargets } from './file-survey.ts';

export interface WatcherOptions {
  readonly clock: Clock;
  readonly log: Log;
  /** Asked again after each change. */
  targets(): WatchTargets;
  /** Never called while an earlier call is under way. */
  onChange(paths: readonly string[]): Promise<void>;
}

/** A save is taken to be over once the files have been quiet for this long. */
export const QUIET_MS = 150;
/** A file that is written all the time must not put off the others for ever. */
export const LONGEST_WAIT_MS = 2000;

/**
 * Tells which files changed. The system's events only say when to look, and a survey says what changed:
 * events get merged or lost, and a watch stays with a folder that has been replaced.
 */
export class FileWatcher {
  readonly #options: WatcherOptions;
  readonly #complaints = new Set<string>();
  #targets: WatchTargets;
  #survey: FileSurvey;
  #watcher: FSWatcher | undefined;
  #watchedFolders: FileSurvey['folders'] | undefined;
  #timer: Timer | undefined;
  #firstEventAt: number | undefined;
  #work: Promise<void> = Promise.resolve();
  #isClosed = false;

  constructor(options: WatcherOptions) {
    this.#options = options;
    this.#targets = options.targets();
    this.#survey = new FileSurvey(this.#targets);
  }

  /** Never rejects: a board that cannot watch its files still runs. */
  start(): Promise<void> {
    return this.#enqueue(() => this.#watchFolders());
  }

  close(): Promise<void> {
    this.#isClosed = true;
    this.#timer?.cancel();
    return this.#enqueue(async () => this.#watcher?.close());
  }

  #enqueue(step: () => Promise<void>): Promise<void> {
    this.#work = this.#work.then(step).catch((error: unknown) => this.#failed(error));
    return this.#work;
  }

  #scheduleSurvey(): void {
    if (this.#isClosed) return;
    const { clock } = this.#options;
    this.#firstEventAt ??= clock.elapsed();
    const leftMs = this.#firstEventAt + LONGEST_WAIT_MS - clock.elapsed();
    this.#timer?.cancel();
    this.#timer = clock.after(Math.min(QUIET_MS, leftMs), () => {
      this.#firstEventAt = undefined;
      void this.#enqueue(() => this.#lookForChanges());
    });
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
    await this.#watchFolders();
  }

  async #watchFolders(): Promise<void> {
    const { folders, isFull } = this.#survey;
    if (isFull) this.#complain(`the art, themes and mods are over ${MOST_SURVEYED_PATHS} files.`);
    if (this.#isClosed || isDeepStrictEqual(folders, this.#watchedFolders)) return;
    const { watch } = await import('chokidar');
    // chokidar shares one watch for each path, so the old one has to go first.
    await this.#watcher?.close();
    this.#watchedFolders = folders;
    const watcher: FSWatcher = watch([], {
      depth: 0,
      ignoreInitial: true,
      followSymlinks: false,
      // A folder's watch covers its files, unless CHOKIDAR_USEPOLLING is set.
      ignored: (path) =>
        !folders.has(resolve(path)) && !(watcher.options.usePolling && this.#survey.concerns(resolve(path))),
    });
    this.#watcher = watcher;
    watcher.on('error', (error) => this.#failed(error));
    watcher.on('raw', (_event, name, details) => this.#heard(name, details as { watchedPath?: string }));
    await new Promise<void>((ready) => watcher.once('ready', ready).add([...folders.keys()]));
    const now = new FileSurvey(this.#targets);
    if (now.changesSince(this.#survey).length > 0 || !isDeepStrictEqual(now.folders, folders))
      this.#scheduleSurvey();
  }

  #heard(name: string | null, { watchedPath }: { readonly watchedPath?: string }): void {
    if (!name || watchedPath === undefined) this.#scheduleSurvey();
    else if (name === basename(watchedPath)) {
      // The folder itself has moved or gone, and its watch with it.
      this.#watchedFolders = undefined;
      this.#scheduleSurvey();
    } else if (this.#survey.concerns(resolve(watchedPath, name))) this.#scheduleSurvey();
  }

  #failed(thrown: unknown): void {
    const code = errorCode(thrown);
    this.#complain(
      code === 'ENOSPC' || code === 'EMFILE'
        ? `the system allows no more file watches (${code}). On Linux, raise fs.inotify.max_user_watches and max_user_instances.`
        : toError(thrown).message,
    );
  }

  #complain(reason: string): void {
    if (this.#complaints.has(reason)) return;
    this.#complaints.add(reason);
    this.#options.log.warn(`Some saved files may not be reloaded until a restart: ${reason}`);
  }
}
