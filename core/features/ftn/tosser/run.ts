import type { Clock } from '../../../base/runtime/clock.ts';
import type { Log } from '../../../base/runtime/log.ts';
import type { Database } from '../../../base/storage/database.ts';
import type { Users } from '../../../engine/users/users.ts';
import type { MessageBase } from '../../messages/index.ts';
import type { FtnConfig } from '../ftn-config.ts';

export interface MailServices {
  readonly database: Database;
  readonly messages: MessageBase;
  readonly users: Users;
  readonly clock: Clock;
  readonly log: Log;
}

/** One toss or scan. It keeps the config that it began with, and no other runs beside it. */
export interface Run extends MailServices {
  readonly config: FtnConfig;
  readonly signal: AbortSignal | undefined;
  /** The `stampOf` each packet that has been tossed, and stays in the inbound in case it grows. */
  readonly openEnded: Set<string>;
}
