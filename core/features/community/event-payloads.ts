import type { UserEvent } from '../../engine/session/system-events.ts';

interface NodeMessageEvent extends UserEvent {
  /** It went to every node. */
  readonly global: boolean;
}

interface PageEvent extends UserEvent {
  readonly nodeId: number;
  readonly message: string;
}

declare module '../../engine/session/system-events.ts' {
  interface EventPayloads {
    [SystemEvents.UserSendNodeMsg]: NodeMessageEvent;
    [SystemEvents.UserPagedSysop]: PageEvent;
  }
}
