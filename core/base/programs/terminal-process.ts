// A program on a pty, as a stream. Like all processes it lives in real time, whatever clock the board has.
import { closeSync, constants, openSync, writeSync } from 'node:fs';
import { createRequire } from 'node:module';
import { constants as system } from 'node:os';
import { Duplex } from 'node:stream';
import type * as NodePty from '@lydell/node-pty';
import { endsWithin, systemClock } from '../runtime/clock.ts';
import { errorCode, SysopError } from '../runtime/errors.ts';
import { openTerminals } from './descriptors.ts';

export interface TerminalLaunch {
  readonly program: string;
  readonly args: readonly string[];
  readonly cwd: string;
  readonly env: Readonly<Record<string, string>>;
  readonly width: number;
  readonly height: number;
}

/** The library has these everywhere but on Windows, and its types leave them out. */
type Pty = NodePty.IPty & { readonly fd?: number; readonly ptsName?: string };
type Done = (error?: Error | null) => void;

// From 1.2 on, it closes all other descriptors in the program that it starts.
const PTY_PACKAGE = '@lydell/node-pty';
const WINDOWS = process.platform === 'win32';
const LOOK_EVERY_MS = 20;
/** How long a door has to save its game after a hang-up. */
const SAVING_MS = 2000;

const require = createRequire(import.meta.url);

/** The pty library's path, found without loading it. Throws a `SysopError` that says what to install. */
export function findPty(): string {
  try {
    const library = require.resolve(PTY_PACKAGE);
    createRequire(library).resolve(`${PTY_PACKAGE}-${process.platform}-${process.arch}`);
    return library;
  } catch (cause) {
    throw new SysopError(
      `Doors need ${PTY_PACKAGE} with its binary for this system. Run "npm install --include=optional" where Lightbar is installed`,
      { cause },
    );
  }
}

function signal(pid: number, name: NodeJS.Signals | 0): boolean {
  try {
    return process.kill(pid, name);
  } catch {
    return false;
  }
}

/** Reads what the program prints, up to its last byte, and writes its keys. It leads a process group of its own. */
export class TerminalProcess extends Duplex {
  /** Resolves with what went wrong, or with nothing. */
  readonly exited: Promise<string | undefined>;
  readonly #pty: Pty;
  #isOpen = true;
  #hasExited = false;
  #exitWatch: NodeJS.Timeout | undefined;

  constructor({ program, args, cwd, env, width, height }: TerminalLaunch) {
    super();
    const pty: Pty = (require(findPty()) as typeof NodePty).spawn(program, [...args], {
      cwd,
      env: { ...env },
      cols: width,
      rows: height,
      encoding: null,
    });
    this.#pty = pty;
    const fd = WINDOWS ? undefined : pty.fd;
    if (fd !== undefined) openTerminals.set(fd, this);
    // Node stops reading a pty whose other side has closed, even with output left in it. So that side stays open.
    const otherSide =
      WINDOWS || !pty.ptsName ? undefined : openSync(pty.ptsName, constants.O_RDWR | constants.O_NOCTTY);
    pty.onData((bytes) => {
      if (!this.destroyed && !this.push(bytes)) this.#pause();
    });
    // The library's `close` comes when its descriptor is gone, and that number may soon be another file's.
    (pty as unknown as NodeJS.EventEmitter).on('close', () => {
      this.#isOpen = false;
      if (fd !== undefined && openTerminals.get(fd) === this) openTerminals.delete(fd);
    });
    this.exited = new Promise((resolve) => {
      pty.onExit(({ exitCode, signal: number }) => {
        [this.#isOpen, this.#hasExited] = [false, true];
        clearInterval(this.#exitWatch);
        if (otherSide !== undefined) closeSync(otherSide);
        this.push(null);
        const name = Object.entries(system.signals).find(([, each]) => each === number)?.[0];
        // SIGINT is the caller's own Ctrl-C.
        if (name) resolve(name === 'SIGINT' ? undefined : `was ended by ${name}`);
        else resolve(exitCode === 0 ? undefined : `ended with status ${exitCode}`);
      });
    });
  }

  get pid(): number {
    return this.#pty.pid;
  }

  resize(width: number, height: number): void {
    if (this.#isRunning) this.#pty.resize(width, height);
  }

  /** Gives the program time to save and exit, after SIGHUP unless it has been told in another way. */
  async hangUp({ wasTold }: { readonly wasTold: boolean }): Promise<void> {
    const { pid } = this.#pty;
    this.destroy();
    if (!wasTold && !this.#hasExited) signal(-pid, 'SIGHUP');
    await endsWithin(systemClock, SAVING_MS, this.exited);
  }

  /** For when this process is exiting, and cannot wait. */
  kill(): void {
    signal(WINDOWS ? this.#pty.pid : -this.#pty.pid, 'SIGKILL');
  }

  override _read(): void {
    clearInterval(this.#exitWatch);
    this.#exitWatch = undefined;
    this.#pty.resume();
  }

  /** The library's own `write` blocks the whole board while a program does not read. */
  override _write(bytes: Buffer, encoding: BufferEncoding, done: Done): void {
    const { fd } = this.#pty;
    if (this.destroyed || !this.#isRunning) return done();
    let written = bytes.length;
    try {
      if (WINDOWS || fd === undefined) this.#pty.write(bytes.toString());
      else written = writeSync(fd, bytes);
    } catch (error) {
      if (errorCode(error) === 'EAGAIN') written = 0;
    }
    if (written === bytes.length) done();
    else setTimeout(() => this._write(bytes.subarray(written), encoding, done), LOOK_EVERY_MS);
  }

  override _destroy(error: Error | null, done: Done): void {
    // A program that cannot print its farewell would never get to saving.
    this._read();
    done(error);
  }

  get #isRunning(): boolean {
    return this.#isOpen && signal(this.#pty.pid, 0);
  }

  /** The library drops what is unread soon after the program exits, so from then on it is read at any rate. */
  #pause(): void {
    if (!this.#isRunning) return;
    this.#pty.pause();
    this.#exitWatch ??= setInterval(() => this.#isRunning || this._read(), LOOK_EVERY_MS);
  }
}
