// What is on the disk now. Two surveys tell what changed, however the editor went about saving.
import { type BigIntStats, lstatSync, readdirSync, readlinkSync, statSync } from 'node:fs';
import { basename, dirname, join, parse, resolve, sep } from 'node:path';

export interface WatchTargets {
  /** They need not exist. */
  readonly files: readonly string[];
  /** Folders with the files in them. */
  readonly folders: readonly string[];
  /** Folders with everything below them. */
  readonly trees: readonly string[];
  /** Folders inside those that are left out. */
  readonly skipped: readonly string[];
}

export const MOST_SURVEYED_PATHS = 20_000;
const MOST_LINKS = 40;
// Packages, hidden files, editors' leavings, and what a running board or mod writes.
const NOISE = /^(node_modules|\..*|#.*#|.*~|.*\.(log|(sqlite3?|db)(-\w+)?))$/;

function attempt<T>(read: () => T): T | undefined {
  try {
    return read();
  } catch {
    return undefined;
  }
}

const look = (path: string): BigIntStats | undefined => attempt(() => statSync(path, { bigint: true }));

export class FileSurvey {
  /** The real folders in which a change could show, each with its identity. */
  readonly folders = new Map<string, string>();
  /** By the path as the board names it. What is missing has no stamp. */
  readonly #stamps = new Map<string, string>();
  readonly #listedFolders = new Set<string>();
  readonly #entries = new Set<string>();
  readonly #skipped: ReadonlySet<string>;

  constructor({ files, folders, trees, skipped }: WatchTargets) {
    this.#skipped = new Set(skipped);
    for (const file of files) this.#add(file, this.#trace(file), 0, []);
    for (const folder of folders) this.#add(folder, this.#trace(folder), 1, []);
    for (const tree of trees) this.#add(tree, this.#trace(tree), Number.POSITIVE_INFINITY, []);
  }

  get isFull(): boolean {
    return this.#stamps.size >= MOST_SURVEYED_PATHS;
  }

  /** Whether something that happens to this real path could be a change. */
  concerns(path: string): boolean {
    return this.#entries.has(path) || (this.#listedFolders.has(dirname(path)) && !NOISE.test(basename(path)));
  }

  changesSince(earlier: FileSurvey): string[] {
    const paths = new Set([...earlier.#stamps.keys(), ...this.#stamps.keys()]);
    return [...paths].filter((path) => earlier.#stamps.get(path) !== this.#stamps.get(path));
  }

  /** Makes these paths differ in any later survey. */
  markChanged(paths: readonly string[]): void {
    for (const path of paths) this.#stamps.set(path, 'changed');
  }

  #add(path: string, real: string | undefined, depth: number, above: readonly string[]): void {
    const stats = real === undefined ? undefined : look(real);
    if (!stats || real === undefined) return;
    const isFolder = stats.isDirectory();
    this.#stamps.set(path, isFolder ? 'folder' : `${stats.ino} ${stats.size} ${stats.ctimeNs}`);
    if (!isFolder || depth === 0 || above.includes(real)) return;
    this.#noteFolder(real);
    this.#listedFolders.add(real);
    for (const entry of attempt(() => readdirSync(real, { withFileTypes: true })) ?? []) {
      const [child, realChild] = [join(path, entry.name), join(real, entry.name)];
      if (this.isFull || NOISE.test(entry.name) || this.#skipped.has(child)) continue;
      this.#add(child, entry.isSymbolicLink() ? this.#trace(realChild) : realChild, depth - 1, [
        ...above,
        real,
      ]);
    }
  }

  /** Gives the real path, noting each link on the way and the place where it ends or breaks off. */
  #trace(path: string, links = 0): string | undefined {
    let real = parse(path).root;
    const names = path.slice(real.length).split(sep).filter(Boolean);
    for (const [index, name] of names.entries()) {
      const entry = join(real, name);
      const stats = attempt(() => lstatSync(entry));
      const target = stats?.isSymbolicLink() ? attempt(() => readlinkSync(entry)) : undefined;
      if (!stats || target !== undefined || index === names.length - 1) {
        this.#entries.add(entry);
        this.#noteFolder(real);
      }
      if (!stats || links > MOST_LINKS) return undefined;
      if (target !== undefined)
        return this.#trace(resolve(real, target, ...names.slice(index + 1)), links + 1);
      real = entry;
    }
    return real;
  }

  #noteFolder(real: string): void {
    const stats = this.folders.has(real) ? undefined : look(real);
    // A folder made where one was just removed may get the same inode.
    if (stats?.isDirectory()) this.folders.set(real, `${stats.ino} ${stats.birthtimeNs}`);
  }
}
