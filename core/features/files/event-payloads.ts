import type { User } from '../../engine/users/user.ts';
import type { EnigmaFileFields } from './file-entry.ts';

interface TransferEvent {
  readonly user: User;
  /** Of their call, if they are on one. */
  readonly sessionId: string | undefined;
  readonly files: EnigmaFileFields[];
}

declare module '../../engine/session/system-events.ts' {
  interface EventPayloads {
    [SystemEvents.UserUpload]: TransferEvent;
    [SystemEvents.UserDownload]: TransferEvent;
  }
}
