import type { UserEvent } from '../../engine/session/system-events.ts';

interface PostEvent extends UserEvent {
  readonly areaTag: string;
  readonly messageId: number;
}

declare module '../../engine/session/system-events.ts' {
  interface EventPayloads {
    [SystemEvents.UserPostMessage]: PostEvent;
    [SystemEvents.UserSendMail]: PostEvent;
  }
}
