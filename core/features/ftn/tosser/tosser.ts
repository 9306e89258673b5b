import { dirname, join } from 'node:path';
import { SysopError } from '../../../base/runtime/errors.ts';
import { Lock } from '../../../base/runtime/lock.ts';
import { type BoardLock, tryLockBoard } from '../../../base/storage/board-lock.ts';
import { IN_MEMORY } from '../../../base/storage/database.ts';
import type { FtnConfig } from '../ftn-config.ts';
import { SETTLE_MS, TURN_WAIT_MS } from './limits.ts';
import { publishQueue } from './publish.ts';
import { newScanReport, newTossReport, type ScanReport, type TossReport } from './reports.ts';
import type { MailServices, Run } from './run.ts';
import { scanMessages } from './scan.ts';
import { type MailStatus, readStatus } from './status.ts';
import { tossInbound } from './toss.ts';

export interface TosserOptions extends MailServices {
  /** Asked each time, as the config can be reloaded. Undefined while the board is in no network. */
  readonly config: () => FtnConfig | undefined;
}

/**
 * Moves mail between the message base and a mailer's folders. Tosses and scans take turns, also across
 * processes. One that is aborted stops after the packets in hand, tidies up and throws the signal's reason.
 */
export class Tosser {
  readonly #options: TosserOptions;
  readonly #openEnded = new Set<string>();
  readonly #lock = new Lock();

  constructor(options: TosserOptions) {
    this.#options = options;
  }

  /** Imports the inbound. A file that is cut short is rejected once it has been unchanged for `settleMs`. */
  toss(signal?: AbortSignal, settleMs: number = SETTLE_MS): Promise<TossReport> {
    return this.#inTurn(signal, newTossReport(), (run, report) => tossInbound(run, report, settleMs));
  }

  /** Exports what has been written on this board. */
  scan(signal?: AbortSignal): Promise<ScanReport> {
    return this.#inTurn(signal, newScanReport(), scanMessages);
  }

  /** Changes nothing, and waits for no toss or scan. */
  status(): Promise<MailStatus> {
    return readStatus(this.#options, this.#options.config());
  }

  #inTurn<Report extends TossReport | ScanReport>(
    signal: AbortSignal | undefined,
    report: Report,
    work: (run: Run, report: Report) => Promise<void>,
  ): Promise<Report> {
    return this.#lock.run(async () => {
      signal?.throwIfAborted();
      const config = this.#options.config();
      if (!config) return report;
      const lock = await this.#lockOutOtherProcesses(signal);
      try {
        const run = { ...this.#options, config, signal, openEnded: this.#openEnded };
        await work(run, report);
        await publishQueue(run, report);
      } finally {
        await lock?.release();
      }
      signal?.throwIfAborted();
      return report;
    });
  }

  /** Resolves when the scans and tosses asked for so far are done. */
  settled(): Promise<void> {
    return this.#lock.settled();
  }

  /** The same kind of lock as the board's own, in a folder beside it. Each try waits a moment. */
  async #lockOutOtherProcesses(signal: AbortSignal | undefined): Promise<BoardLock | undefined> {
    const { database, clock } = this.#options;
    if (database.path === IN_MEMORY) return undefined;
    for (const began = clock.elapsed(); clock.elapsed() - began < TURN_WAIT_MS; signal?.throwIfAborted()) {
      const lock = await tryLockBoard(join(dirname(database.path), 'tosser'));
      if (lock) return lock;
    }
    throw new SysopError(
      `Another process has been tossing or scanning for over ${TURN_WAIT_MS / 60_000} minutes.`,
    );
  }
}
