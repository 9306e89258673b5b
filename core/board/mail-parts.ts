import type { BoardConfig } from '../config/board-config.ts';
import { Mailer } from '../ftn/binkp/mailer.ts';
import type { FtnConfig } from '../ftn/ftn-config.ts';
import { Tosser } from '../ftn/tosser/tosser.ts';
import type { Clock } from '../runtime/clock.ts';
import type { Log } from '../runtime/log.ts';
import { SystemStat } from '../stats/system-stat.ts';
import type { BoardData } from './board-data.ts';

export interface MailParts {
  readonly tosser: Tosser;
  readonly mailer: Mailer;
}

export interface MailPartsOptions {
  readonly data: BoardData;
  readonly clock: Clock;
  readonly log: Log;
  /** Asked each time, as the config can be reloaded. */
  setup(): { readonly config: BoardConfig; readonly ftn: FtnConfig | undefined };
  onReceived?(): void;
  onSession?(): void;
}

/** They lock what they use, so a command may have its own beside a running board's. */
export function createMailParts({ data, clock, log, setup, ...listeners }: MailPartsOptions): MailParts {
  const { storage, messages, users, stats } = data;
  const config = (): FtnConfig | undefined => setup().ftn;
  return {
    tosser: new Tosser({ database: storage.board, messages, users, clock, log, config }),
    mailer: new Mailer({
      config,
      clock,
      log,
      identity: () => ({
        boardName: setup().config.general.boardName,
        sysop: String(stats.get(SystemStat.SysOpUsername)),
        location: String(stats.get(SystemStat.SysOpLocation)),
      }),
      ...listeners,
    }),
  };
}
