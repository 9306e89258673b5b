// What is on the disk now. Two surveys tell what changed, however the editor went about saving.
import { type BigIntStats, lstatSync, readdirSync, readlinkSync, statSync } from 'node:fs';
import { basename, dirname, join, parse, resolve, sep } from 'node:path';

export interface WatchTargets {
  /** They need not exist. */
  readonly files?: readonly string[];
  /** Folders with the files in them. */
  readonly folders?: readonly string[];
  /** Folders with everything below them. */
  readonly trees?: readonly string[];
  /** Folders inside those that are left out. */
  readonly skipped?: readonly string[];
  /**
   * A file or folder by which another program signals. Every event on it or its entries is a change, even one that
   * leaves no trace, so the entries are never listed. The folders above it may move, except `root` and its own.
   */
  readonly semaphore?: { readonly path: string; readonly root: string };
}

export const MAX_SURVEYED_PATHS = 20_000;
const MAX_LINKS = 40;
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
const stampOf = ({ ino, size, ctimeNs }: BigIntStats): string => `${ino} ${size} ${ctimeNs}`;

export class FileSurvey {
  /** The real paths at which a change could show, each with its identity. */
  readonly watches = new Map<string, string>();
  /** By the path as the board names it. What is missing has no stamp. */
  readonly #stamps = new Map<string, string>();
  readonly #listedFolders = new Set<string>();
  readonly #entries = new Set<string>();
  readonly #skipped: ReadonlySet<string>;
  #semaphore: { readonly path: string; readonly real: string } | undefined;

  constructor({ files = [], folders = [], trees = [], skipped, semaphore }: WatchTargets) {
    this.#skipped = new Set(skipped);
    for (const file of files) this.#add(file, this.#trace(file), 0, []);
    for (const folder of folders) this.#add(folder, this.#trace(folder), 1, []);
    for (const tree of trees) this.#add(tree, this.#trace(tree), Number.POSITIVE_INFINITY, []);
    if (semaphore) this.#addSemaphore(semaphore.path, semaphore.root);
  }

  get isFull(): boolean {
    return this.#stamps.size >= MAX_SURVEYED_PATHS;
  }

  /** Takes note that something happened to this real path, and tells whether that could be a change. */
  noteEvent(path: string): boolean {
    if (this.#semaphore && [path, dirname(path)].includes(this.#semaphore.real)) {
      this.markChanged([this.#semaphore.path]);
      return true;
    }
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

  #addSemaphore(path: string, root: string): void {
    for (let above = dirname(path); !join(root, sep).startsWith(join(above, sep)); above = dirname(above)) {
      this.#trace(above);
      if (above === dirname(above)) break;
    }
    const real = this.#trace(path);
    const stats = real === undefined ? undefined : look(real);
    this.#semaphore = { path, real: real ?? path };
    if (!stats || real === undefined) return;
    this.#stamps.set(path, stampOf(stats));
    // A file too: one that is mounted into a container tells its folder nothing.
    this.#noteWatch(real);
  }

  #add(path: string, real: string | undefined, depth: number, above: readonly string[]): void {
    const stats = real === undefined ? undefined : look(real);
    if (!stats || real === undefined) return;
    const isFolder = stats.isDirectory();
    this.#stamps.set(path, isFolder ? 'folder' : stampOf(stats));
    if (!isFolder || depth === 0 || above.includes(real)) return;
    this.#noteWatch(real);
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
        this.#noteWatch(real);
      }
      if (!stats || links > MAX_LINKS) return undefined;
      if (target !== undefined)
        return this.#trace(resolve(real, target, ...names.slice(index + 1)), links + 1);
      real = entry;
    }
    return real;
  }

  #noteWatch(real: string): void {
    const stats = this.watches.has(real) ? undefined : look(real);
    // A folder made where one was just removed may get the same inode.
    if (stats) this.watches.set(real, `${stats.ino} ${stats.birthtimeNs}`);
  }
}
