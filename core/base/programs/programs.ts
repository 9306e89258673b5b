import { randomUUID } from 'node:crypto';
import type { Log } from '../runtime/log.ts';
import type { Journal, ProcessIdentity } from './journal.ts';
import { endOrphans, identify } from './process-groups.ts';
import { ProgramRun } from './program-run.ts';

/** The one runner of outside programs: doors, transfers, alerts, and scheduled commands and services. */
export class Programs {
  readonly #journal: Journal;
  readonly #log: Log;
  #self: ProcessIdentity | undefined;
  #clearing: Promise<void> | undefined;

  constructor(journal: Journal, log: Log) {
    this.#journal = journal;
    this.#log = log;
  }

  /** Ends what a board that was killed left running. It happens once, and before any program starts. */
  endLeftovers(): Promise<void> {
    this.#clearing ??= this.#endLeftovers();
    return this.#clearing;
  }

  /** Until `work` is done, what it starts is on record under `name`. Rejects if the journal does. */
  async run<T>(name: string, work: (run: ProgramRun) => Promise<T>): Promise<T> {
    await this.endLeftovers();
    const token = randomUUID();
    this.#self ??= identify(process.pid);
    const record = { token, name, owner: this.#self, leader: undefined };
    try {
      // The token is stored first, so that there is no moment at which a crash would lose track of the program.
      await this.#journal.write(token, record);
      return await work(
        new ProgramRun(token, (pid) => this.#writeSoon(token, { ...record, leader: identify(pid) })),
      );
    } finally {
      this.#writeSoon(token, null);
    }
  }

  async #endLeftovers(): Promise<void> {
    const records = await this.#journal.read();
    await Promise.all(
      records.map(async (record) => {
        const groups = await endOrphans(record);
        if (groups > 0)
          this.#log.warn(
            { program: record.name, groups },
            'Ended a program that was left running by a crash',
          );
        this.#writeSoon(record.token, null);
      }),
    );
  }

  /** A journal logs its own faults. */
  #writeSoon(...change: Parameters<Journal['write']>): void {
    this.#journal.write(...change).catch(() => {});
  }
}
