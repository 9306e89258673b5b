import { type ChildProcess, type SpawnOptions, spawn } from 'node:child_process';
import { randomUUID } from 'node:crypto';
import { setMaxListeners } from 'node:events';
import type { Socket } from 'node:net';
import { endsWithin, systemClock } from '../../runtime/clock.ts';
import { errorCode, toError } from '../../runtime/errors.ts';
import type { Command } from '../plan.ts';
import type { Ledger } from '../store/ledger.ts';
import type { ProcessIdentity } from '../store/store.ts';
import type { Output } from './output.ts';
import { endCommand, identify, TOKEN_VARIABLE } from './process-groups.ts';

export interface CommandOptions {
  /** A check leaves no record, and a service leaves nothing running. */
  readonly role: 'event' | 'check' | 'service';
  readonly signal: AbortSignal;
  readonly output: Output;
  readonly env?: Readonly<Record<string, string>>;
  readonly onSpawn?: (pid: number) => void;
}

// A command's background jobs keep its pipes open, so the last output is not waited for longer than this.
const DRAIN_MS = 100;
const WINDOWS = process.platform === 'win32';

/** The line break lets an item end in a comment or an `&`. */
function script(lines: readonly string[]): string {
  return lines.map((line) => (WINDOWS || lines.length === 1 ? line : `{ ${line}\n}`)).join(' && ');
}

function explainSpawnFailure(command: Command, error: unknown): string {
  const program = command.kind === 'execute' ? `"${command.program}"` : 'The shell';
  const code = errorCode(error);
  if (code === 'EACCES') return `${program} is not allowed to run; is it executable?`;
  if (code !== 'ENOENT') return `${program} could not be started (${code ?? toError(error).message})`;
  return `${program} was not found${/ /.test(program) && command.kind === 'execute' ? '; arguments go in "args"' : ''}`;
}

function exitOf(child: ChildProcess, command: Command): Promise<string | undefined> {
  return new Promise((resolve) => {
    child.on('error', (error) => resolve(explainSpawnFailure(command, error)));
    child.on('exit', (code, signal) => {
      resolve(code === 0 ? undefined : signal ? `Ended by ${signal}` : `Exit status ${code}`);
    });
  });
}

/** Runs commands in one folder, each in a process group of its own and with no input. */
export class Commands {
  readonly #folder: string;
  readonly #ledger: Ledger;
  #self: ProcessIdentity | undefined;

  constructor(folder: string, ledger: Ledger) {
    this.#folder = folder;
    this.#ledger = ledger;
  }

  /** Resolves with what went wrong, or with nothing. After an abort, it resolves when the processes are gone. */
  async run(command: Command, options: CommandOptions): Promise<string | undefined> {
    if (command.kind === 'execute' || !command.parallel) return this.#runRecorded(command, options);
    // Each item listens for the abort, and Node warns of more than ten listeners.
    setMaxListeners(0, options.signal);
    const faults = await Promise.all(
      command.lines.map(async (line, index) => {
        const fault = await this.#runRecorded({ ...command, lines: [line] }, options);
        return fault ? `${fault} (item ${index + 1})` : [];
      }),
    );
    return faults.flat().join('; ') || undefined;
  }

  async #runRecorded(command: Command, options: CommandOptions): Promise<string | undefined> {
    const token = randomUUID();
    if (options.role === 'check') return this.#runOne(command, token, options);
    this.#self ??= identify(process.pid);
    const record = (leader?: ProcessIdentity): void =>
      this.#ledger.setProcess(token, { token, owner: this.#self, leader });
    const onSpawn = (pid: number): void => {
      record(identify(pid));
      void this.#ledger.save();
      options.onSpawn?.(pid);
    };
    try {
      // The token is stored first, so that there is no moment at which a crash would lose track of the command.
      record();
      await this.#ledger.commit();
      return await this.#runOne(command, token, { ...options, onSpawn });
    } catch (error) {
      return toError(error).message;
    } finally {
      this.#ledger.setProcess(token, null);
      void this.#ledger.save();
    }
  }

  #spawn(command: Command, env: NodeJS.ProcessEnv): ChildProcess {
    const options: SpawnOptions = {
      cwd: this.#folder,
      env: { ...process.env, PWD: this.#folder, ...env },
      stdio: ['ignore', 'pipe', 'pipe'],
      detached: !WINDOWS,
      windowsHide: true,
    };
    if (command.kind === 'execute') return spawn(command.program, command.args, options);
    return spawn(script(command.lines), { ...options, shell: true });
  }

  async #runOne(command: Command, token: string, options: CommandOptions): Promise<string | undefined> {
    const { signal, output } = options;
    if (signal.aborted) return 'Not started';
    let child: ChildProcess;
    try {
      child = this.#spawn(command, { ...options.env, [TOKEN_VARIABLE]: token });
    } catch (error) {
      return explainSpawnFailure(command, error);
    }
    const exited = exitOf(child, command);
    const { pid } = child;
    if (pid === undefined) return exited;
    const closed = new Promise((resolve) => child.on('close', resolve));
    const pipes = [child.stdout, child.stderr] as Socket[];
    for (const pipe of pipes) {
      pipe.setEncoding('utf8').on('data', (text: string) => output.add(text));
      pipe.on('error', () => pipe.destroy());
    }
    options.onSpawn?.(pid);

    let onAbort = (): void => {};
    const aborted = new Promise<string>((resolve) => {
      onAbort = (): void => resolve('Ended early');
    });
    signal.addEventListener('abort', onAbort);
    const fault = await Promise.race([exited, aborted]);
    signal.removeEventListener('abort', onAbort);
    if (signal.aborted || (options.role === 'service' && !WINDOWS)) await endCommand(pid, token);
    await endsWithin(systemClock, DRAIN_MS, closed);
    for (const handle of [child, ...pipes]) handle.unref();
    return fault;
  }
}
