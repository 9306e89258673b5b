// Like all processes, these live in real time, whatever clock the board has.
import { type ChildProcess, spawn } from 'node:child_process';
import type { Socket } from 'node:net';
import { endsWithin, systemClock } from '../runtime/clock.ts';
import { hidingTerminals } from './descriptors.ts';
import { endProcesses, TOKEN_VARIABLE } from './process-groups.ts';
import { type TerminalLaunch, TerminalProcess } from './terminal-process.ts';

export interface Launch {
  readonly program: string;
  readonly args: readonly string[];
  readonly cwd: string;
  /** The whole environment. Nothing is inherited. */
  readonly env: Readonly<Record<string, string | undefined>>;
  /** `program` is a script for the system's shell. */
  readonly shell?: boolean;
}

export interface CompletionOptions {
  /** Ends the program and all that it started. For a time limit, use `AbortSignal.timeout`. */
  readonly signal: AbortSignal;
  /** Otherwise, what a program that ends by itself has put in the background is left alone. */
  readonly leavesNothing?: boolean;
  readonly onSpawn?: ((pid: number) => void) | undefined;
  readonly onOutput?: (text: string) => void;
}

export type Outcome =
  | { readonly kind: 'exited'; readonly code: number | null; readonly signal: NodeJS.Signals | null }
  | { readonly kind: 'unstarted'; readonly error: unknown }
  | { readonly kind: 'aborted' };

// A program's background jobs keep its pipes open, so the last output is not waited for longer than this.
const DRAIN_MS = 100;
const WINDOWS = process.platform === 'win32';

/** One run of a program, from `Programs.run`. Each process that it starts leads a process group of its own. */
export class ProgramRun {
  /** Marks the processes and all that they start. */
  readonly #token: string;
  readonly #onStart: (pid: number) => void;
  #leader: number | undefined;

  constructor(token: string, onStart: (pid: number) => void) {
    this.#token = token;
    this.#onStart = onStart;
  }

  /** Starts a program whose output goes to pipes. One that cannot start has no `pid`, and emits `error`. */
  start({ program, args, cwd, env, shell = false }: Launch, input: 'pipe' | 'ignore'): ChildProcess {
    const child = spawn(program, args, {
      cwd,
      shell,
      env: { ...env, [TOKEN_VARIABLE]: this.#token },
      stdio: hidingTerminals([input, 'pipe', 'pipe'] as const),
      detached: !WINDOWS,
      windowsHide: true,
    });
    if (child.pid !== undefined) this.#started(child.pid);
    return child;
  }

  startOnTerminal(launch: TerminalLaunch): TerminalProcess {
    const terminal = new TerminalProcess({
      ...launch,
      env: { ...launch.env, [TOKEN_VARIABLE]: this.#token },
    });
    this.#started(terminal.pid);
    return terminal;
  }

  /** Runs a program that takes no input. After an abort, it resolves when the processes are gone. */
  async complete(launch: Launch, options: CompletionOptions): Promise<Outcome> {
    const { signal: stop, leavesNothing, onSpawn, onOutput = (): void => {} } = options;
    if (stop.aborted) return { kind: 'aborted' };
    let child: ChildProcess;
    try {
      child = this.start(launch, 'ignore');
    } catch (error) {
      return { kind: 'unstarted', error };
    }
    let onAbort = (): void => {};
    const ending = new Promise<Outcome>((resolve) => {
      child.on('error', (error) => resolve({ kind: 'unstarted', error }));
      child.on('exit', (code, signal) => resolve({ kind: 'exited', code, signal }));
      onAbort = (): void => resolve({ kind: 'aborted' });
    });
    if (child.pid === undefined) return ending;
    const closed = new Promise((resolve) => child.on('close', resolve));
    const pipes = [child.stdout, child.stderr] as Socket[];
    for (const pipe of pipes) {
      pipe.setEncoding('utf8').on('data', onOutput);
      pipe.on('error', () => pipe.destroy());
    }
    stop.addEventListener('abort', onAbort);
    onSpawn?.(child.pid);
    const outcome = await ending;
    stop.removeEventListener('abort', onAbort);
    if (stop.aborted || (leavesNothing && !WINDOWS)) await this.end();
    await endsWithin(systemClock, DRAIN_MS, closed);
    for (const handle of [child, ...pipes]) handle.unref();
    return outcome;
  }

  /** Ends all that was started: SIGTERM, and after two seconds SIGKILL. */
  async end(): Promise<void> {
    const leader = this.#leader;
    this.#leader = undefined;
    if (leader !== undefined) await endProcesses(leader, this.#token);
  }

  #started(pid: number): void {
    this.#leader = pid;
    this.#onStart(pid);
  }
}
