import { existsSync, statSync } from 'node:fs';
import { basename, dirname, relative, resolve, sep } from 'node:path';
import { type Diagnostic, errorAt, formatDiagnostic, tidyDiagnostics } from '../../base/config/diagnostic.ts';
import { toError } from '../../base/runtime/errors.ts';
import { inTurns, type Steps } from '../../base/runtime/steps.ts';
import type { WatchTargets } from '../../base/watching/file-survey.ts';
import { FileWatcher } from '../../base/watching/file-watcher.ts';
import { FEATURES } from '../../features/index.ts';
import type { Board } from '../../host/board/board.ts';
import { artLibraryOf } from '../../host/board/defaults.ts';
import { planOf } from '../../host/board/event-plan.ts';
import { boardConfigFile } from '../../host/board/load-board-config.ts';
import { screenDataOf, screensOf } from '../../host/board/load-screens.ts';
import { restartSectionsOf } from '../../host/board/restart-settings.ts';
import type { BoardSetup } from '../../host/board/setup.ts';
import { MANIFEST_FILE } from '../../host/mods/manifests.ts';
import type { Reading } from './reload-tasks.ts';
import { ReloadThread } from './reload-thread.ts';

export interface ReloadResult {
  /** The files that changed. */
  readonly paths: readonly string[];
  /** Why the saved config is not in use; empty when it is. Art and mods are reloaded either way. */
  readonly errors: readonly Diagnostic[];
}

export interface WatchOptions {
  /** What `loadSetup` read or looked for. */
  readonly files: readonly string[];
  /** What the sysop has already been told, so that it is not logged again. */
  readonly diagnostics?: readonly Diagnostic[] | undefined;
  readonly env?: NodeJS.ProcessEnv | undefined;
  readonly onResult?: ((result: ReloadResult) => void) | undefined;
}

export interface BoardWatch {
  close(): Promise<void>;
}

/** The config as it was last read from the disk. It has no setup if it did not load. */
interface Saved {
  readonly setup: BoardSetup | undefined;
  readonly files: readonly string[];
  readonly diagnostics: readonly Diagnostic[];
}

const isError = ({ severity }: Diagnostic): boolean => severity === 'error';
/** A start would leave the flawed part out. A running board has the better choice of keeping what worked. */
const errorsIn = (found: readonly Diagnostic[]): Diagnostic[] =>
  found
    .filter((each) => isError(each) || each.flaw !== undefined)
    .map(({ file, line, message, flaw }) => errorAt({ file, line }, flaw ?? message));
const isWithin = (folder: string, path: string): boolean => (path + sep).startsWith(folder + sep);
const sizeOf = (file: string): number | undefined => (existsSync(file) ? statSync(file).size : undefined);
const filledAmong = (files: readonly string[]): Set<string> =>
  new Set(files.filter((file) => file.endsWith('.hjson') && sizeOf(file)));

/** Those that `known` does not account for. Line numbers are left out, as any edit moves them. */
function newsIn(found: readonly Diagnostic[], known: readonly Diagnostic[]): Diagnostic[] {
  const identity = ({ severity, file, message }: Diagnostic): string =>
    `${severity} ${file} ${message.replace(/(\bline |\.hjson:)\d+/g, '$1')}`;
  const counts = new Map<string, number>();
  for (const key of known.map(identity)) counts.set(key, (counts.get(key) ?? 0) + 1);
  return found.filter((each) => {
    const left = counts.get(identity(each)) ?? 0;
    counts.set(identity(each), left - 1);
    return left <= 0;
  });
}

/** The folders of art that menus name by a path, as in `art: screens/news`. */
function foldersOfArt({ config, menus }: BoardSetup): string[] {
  const specs = [...Object.values(menus.menus), ...Object.values(menus.prompts)].flatMap(({ art }) =>
    typeof art === 'string' ? [art] : (art ?? []).map((choice) => choice.art),
  );
  const paths = specs.filter((spec) => spec.includes('/')).map((spec) => spec.replace(/^@art:/, ''));
  return paths.map((path) => dirname(resolve(config.paths.board, path)));
}

function* setupOf(data: NonNullable<Reading['data']>): Steps<BoardSetup> {
  const { config, settings, modEvents } = data;
  const screens = yield* screensOf(data);
  for (const feature of FEATURES) {
    feature.prepare?.(config, settings.get(feature.name));
    yield;
  }
  const { plan } = yield* planOf(config, settings, modEvents);
  return { ...screens, settings, modEvents, plan };
}

class Reloader {
  readonly #thread = new ReloadThread();
  readonly #board: Board;
  readonly #options: WatchOptions;
  /** What the running setup came from. */
  #running: Saved;
  #saved: Saved;
  #filledFiles: ReadonlySet<string>;
  #told: readonly Diagnostic[];

  constructor(board: Board, options: WatchOptions) {
    this.#board = board;
    this.#options = options;
    this.#running = { setup: board.setup, files: options.files, diagnostics: options.diagnostics ?? [] };
    this.#saved = this.#running;
    this.#told = options.diagnostics ?? [];
    this.#filledFiles = filledAmong(options.files);
  }

  get #configFile(): string {
    return boardConfigFile(this.#board.setup.config.paths.board);
  }

  /** While a save is refused, its mend may lie in either version's files. */
  get #files(): string[] {
    return [...new Set([...this.#running.files, ...this.#saved.files])];
  }

  targets(): WatchTargets {
    const setups = [this.#board.setup, this.#saved.setup ?? this.#board.setup];
    const paths = setups.map(({ config }) => config.paths);
    return {
      files: this.#files,
      folders: [...new Set(setups.flatMap(foldersOfArt))],
      trees: [...new Set(paths.flatMap(({ art, themes, mods }) => [art, themes, mods]))],
      skipped: [
        ...new Set(paths.flatMap(({ db, modsDb, logs, dropFiles }) => [db, modsDb, logs, dropFiles])),
      ],
    };
  }

  async reload(paths: readonly string[]): Promise<void> {
    const { log, mods } = this.#board;
    const folders = this.#board.setup.config.paths;
    const files = new Set(this.#files);
    const isConfig = (path: string): boolean =>
      files.has(path) || basename(path) === MANIFEST_FILE || [path, dirname(path)].includes(folders.themes);
    // An older board keeps its menus, art and themes in `mods`.
    const isMod = (path: string): boolean =>
      isWithin(folders.mods, path) &&
      !files.has(path) &&
      ![folders.art, folders.themes].some((folder) => folder !== folders.mods && isWithin(folder, path));
    let errors: readonly Diagnostic[];
    try {
      if (paths.some(isMod)) await mods.reload(paths.filter(isMod));
      // Art or a mod may be all that a refused save was lacking.
      const isReread = paths.some(isConfig) || this.#saved !== this.#running;
      errors = isReread ? await this.#reloadConfig() : await this.#reloadArt();
    } catch (thrown) {
      const err = toError(thrown);
      errors = [errorAt({ file: paths[0] ?? this.#configFile, line: 1 }, `Reloading failed: ${err.message}`)];
      log.debug({ err }, 'Reloading failed');
    }
    const changed = paths.slice(0, 10).map((path) => relative(folders.board, path));
    if (errors.length === 0) log.info({ changed }, 'Reloaded');
    else if (paths.some(isConfig) || newsIn(errors, this.#told).length > 0) {
      await inTurns(this.#log(errors));
      log.warn({ changed }, 'The saved config has errors, so the last good one stays in use');
    }
    this.#told = [...this.#told, ...newsIn(errors, this.#told)];
    this.#options.onResult?.({ paths, errors });
  }

  close(): Promise<void> {
    return this.#thread.close();
  }

  async #read(): Promise<Saved> {
    const { config } = this.#board.setup;
    const { data, files, diagnostics } = await this.#thread.run('read', {
      folder: config.paths.board,
      env: { ...(this.#options.env ?? process.env) },
      running: restartSectionsOf(config),
    });
    const lost = data ? this.#lostFiles(files) : [];
    if (lost.length > 0) return { setup: undefined, files, diagnostics: lost };
    return { setup: data && (await inTurns(setupOf(data))), files, diagnostics };
  }

  /** A save that has got halfway leaves these. They would load, but as defaults that nobody asked for. */
  #lostFiles(files: readonly string[]): Diagnostic[] {
    const isLost = (file: string): boolean =>
      sizeOf(file) === 0 || (file === this.#configFile && sizeOf(file) === undefined);
    const message =
      'This file is now empty or gone, as a failed save leaves it. Restore it, or write {} in it.';
    return files
      .filter((file) => this.#filledFiles.has(file) && isLost(file))
      .map((file) => errorAt({ file, line: 1 }, message));
  }

  #forgetArt(): Promise<void> {
    const { setup } = this.#board;
    return this.#board.replaceSetup({ ...setup, art: artLibraryOf(setup.config) });
  }

  #checkRunning(): Promise<Diagnostic[]> {
    return this.#thread.run('check', screenDataOf(this.#board.setup));
  }

  async #reloadArt(): Promise<Diagnostic[]> {
    await this.#forgetArt();
    const news = newsIn(await this.#checkRunning(), this.#told);
    await inTurns(this.#log(news));
    this.#told = [...this.#told, ...news];
    return [];
  }

  /** Runs the saved config unless that would break something, and gives the errors that stop it. */
  async #reloadConfig(): Promise<Diagnostic[]> {
    const saved = await this.#read();
    this.#saved = saved;
    let errors = errorsIn(saved.diagnostics);
    // What is wrong with the running config too, on today's art, is no reason to prefer it.
    if (saved.setup && errors.length > 0) {
      const ofLoading = this.#running.diagnostics.filter(({ flaw }) => flaw !== undefined);
      errors = newsIn(errors, errorsIn(tidyDiagnostics([...ofLoading, ...(await this.#checkRunning())])));
    }
    if (!saved.setup || errors.length > 0) {
      await this.#forgetArt();
      return errors;
    }
    await this.#board.replaceSetup(saved.setup);
    await inTurns(this.#log(newsIn(saved.diagnostics, this.#told)));
    // Only a config that was read again shows which of the earlier warnings have been mended.
    [this.#told, this.#running, this.#filledFiles] = [saved.diagnostics, saved, filledAmong(saved.files)];
    return [];
  }

  *#log(diagnostics: readonly Diagnostic[]): Steps<void> {
    const { log, setup } = this.#board;
    for (const diagnostic of diagnostics) {
      const { file, line } = diagnostic;
      const text = formatDiagnostic(diagnostic, setup.config.paths.board);
      log[isError(diagnostic) ? 'error' : 'warn']({ file, line }, text);
      yield;
    }
  }
}

/** Reloads the board's config, menus, themes, art and mods whenever they are saved. */
export async function watchBoard(board: Board, options: WatchOptions): Promise<BoardWatch> {
  const reloader = new Reloader(board, options);
  const watcher = new FileWatcher({
    clock: board.clock,
    targets: () => reloader.targets(),
    onChange: (paths) => reloader.reload(paths),
    onFault: (reason) => board.log.warn(`Some saved files may not be reloaded until a restart: ${reason}`),
  });
  return { close: () => watcher.close().finally(() => reloader.close()) };
}
