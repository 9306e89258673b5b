import type { Clock } from '../../base/runtime/clock.ts';
import type { Log } from '../../base/runtime/log.ts';
import type { BoardConfig } from '../../engine/config/board-config.ts';
import type { FeatureContext } from '../../engine/feature/context.ts';
import { SystemStat } from '../../engine/stats/system-stat.ts';
import type { MessageBase } from '../messages/index.ts';
import { Mailer } from './binkp/mailer.ts';
import type { FtnConfig } from './ftn-config.ts';
import { Tosser } from './tosser/tosser.ts';

export interface MailParts {
  readonly tosser: Tosser;
  readonly mailer: Mailer;
}

export interface MailPartsOptions {
  readonly data: Pick<FeatureContext, 'database' | 'users' | 'stats'> & { readonly messages: MessageBase };
  readonly clock: Clock;
  readonly log: Log;
  /** Asked each time, as the config can be reloaded. */
  setup(): { readonly config: BoardConfig; readonly ftn: FtnConfig | undefined };
  onReceived?(): void;
  onSession?(): void;
}

export function createMailParts({ data, clock, log, setup, ...listeners }: MailPartsOptions): MailParts {
  const { database, messages, users, stats } = data;
  const config = (): FtnConfig | undefined => setup().ftn;
  return {
    tosser: new Tosser({ database, messages, users, clock, log, config }),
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
