import type { User } from '../../engine/users/user.ts';

interface PostEvent {
  readonly user: User;
  /** Of their call, if they are on one. */
  readonly sessionId: string | undefined;
  readonly areaTag: string;
  readonly messageId: number;
}

declare module '../../engine/session/system-events.ts' {
  interface EventPayloads {
    [SystemEvents.UserPostMessage]: PostEvent;
    [SystemEvents.UserSendMail]: PostEvent;
  }
}
