// Whole files are worked on in a process of their own. In the board's, the work would hold one of the four threads
// that callers' queries share. And a mod may bring a second copy of SQLite, whose locks ours would neither see nor
// leave in place (sqlite.org/howtocorrupt.html, 2.2.1). It is not run by `Programs`: it needs Node's message channel,
// and a restore runs with no board to keep a journal.
import { fork } from 'node:child_process';
import { once } from 'node:events';
import { createRequire } from 'node:module';
import { dirname, extname, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { hidingTerminals } from '../programs/descriptors.ts';
import type { Tasks } from './backup-tasks.ts';

export interface TaskOrder {
  readonly task: keyof Tasks;
  readonly args: readonly unknown[];
}

export type TaskOutcome = { readonly result?: unknown } | { readonly error: string };

/** One at a time. */
export type RunTask = <Task extends keyof Tasks>(
  task: Task,
  ...args: Parameters<Tasks[Task]>
) => Promise<Awaited<ReturnType<Tasks[Task]>>>;

/** The file to run, and its arguments. Unbuilt, the engine is TypeScript, which Node 20 cannot run by itself. */
function workerCommand(): [string, string[]] {
  const here = fileURLToPath(import.meta.url);
  const worker = join(dirname(here), `backup-worker${extname(here)}`);
  if (extname(here) !== '.ts') return [worker, []];
  return [join(dirname(createRequire(here).resolve('jiti/package.json')), 'lib/jiti-cli.mjs'), [worker]];
}

/** The process is gone by the time this settles. */
export async function inOwnProcess<T>(
  signal: AbortSignal | undefined,
  work: (run: RunTask) => Promise<T>,
): Promise<T> {
  signal?.throwIfAborted();
  // Detached, so that a Ctrl-C reaches it only through `signal`.
  const stdio = hidingTerminals(['ignore', 'ignore', 'ignore', 'ipc'] as const);
  const child = fork(...workerCommand(), { execArgv: [], stdio, detached: true });
  const ended = once(child, 'exit').then(([code, cause]) => `ended with ${cause ?? `code ${code}`}`, String);
  const end = (): void => void child.kill('SIGKILL');
  signal?.addEventListener('abort', end);

  const run: RunTask = async (task, ...args) => {
    child.send({ task, args } satisfies TaskOrder, () => {});
    const outcome = await Promise.race([
      once(child, 'message').then(([message]) => message as TaskOutcome),
      ended.then((how): TaskOutcome => ({ error: `${args[0]}: The process that reads it ${how}` })),
    ]);
    signal?.throwIfAborted();
    if ('error' in outcome) throw new Error(outcome.error);
    return outcome.result as never;
  };
  try {
    return await work(run);
  } finally {
    signal?.removeEventListener('abort', end);
    end();
    await ended;
  }
}
