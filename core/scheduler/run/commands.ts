import { setMaxListeners } from 'node:events';
import type { Launch, Outcome } from '../../base/programs/program-run.ts';
import type { Programs } from '../../base/programs/programs.ts';
import { errorCode, toError } from '../../base/runtime/errors.ts';
import type { Command } from '../plan.ts';
import type { Output } from './output.ts';

export interface CommandOptions {
  /** For the log, such as `event "backup"`. */
  readonly name: string;
  /** A service leaves nothing running. */
  readonly leavesNothing?: boolean;
  readonly signal: AbortSignal;
  readonly output: Output;
  readonly env?: Readonly<Record<string, string>>;
  readonly onSpawn?: (pid: number) => void;
}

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

function faultOf(outcome: Outcome, command: Command): string | undefined {
  if (outcome.kind === 'aborted') return 'Ended early';
  if (outcome.kind === 'unstarted') return explainSpawnFailure(command, outcome.error);
  if (outcome.code === 0) return undefined;
  return outcome.signal ? `Ended by ${outcome.signal}` : `Exit status ${outcome.code}`;
}

/** Runs commands in one folder, with the board's environment and no input. */
export class Commands {
  readonly #folder: string;
  readonly #programs: Programs;

  constructor(folder: string, programs: Programs) {
    this.#folder = folder;
    this.#programs = programs;
  }

  /** Resolves with what went wrong, or with nothing. After an abort, it resolves when the processes are gone. */
  async run(command: Command, options: CommandOptions): Promise<string | undefined> {
    if (command.kind === 'execute' || !command.parallel) return this.#runOne(command, options);
    // Each item listens for the abort, and Node warns of more than ten listeners.
    setMaxListeners(0, options.signal);
    const faults = await Promise.all(
      command.lines.map(async (line, index) => {
        const fault = await this.#runOne({ ...command, lines: [line] }, options);
        return fault ? `${fault} (item ${index + 1})` : [];
      }),
    );
    return faults.flat().join('; ') || undefined;
  }

  #runOne(command: Command, { name, env, output, ...options }: CommandOptions): Promise<string | undefined> {
    const launch: Launch = {
      ...(command.kind === 'execute'
        ? { program: command.program, args: command.args }
        : { program: script(command.lines), args: [], shell: true }),
      cwd: this.#folder,
      env: { ...process.env, PWD: this.#folder, ...env },
    };
    return this.#programs
      .run(name, (run) => run.complete(launch, { ...options, onOutput: (text) => output.add(text) }))
      .then(
        (outcome) => faultOf(outcome, command),
        (error: unknown) => toError(error).message,
      );
  }
}
