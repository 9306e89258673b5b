import type { UserEvent } from '../../engine/session/system-events.ts';

interface DoorEvent extends UserEvent {
  readonly doorTag: string;
  readonly runTimeMinutes: number;
}

declare module '../../engine/session/system-events.ts' {
  interface EventPayloads {
    [SystemEvents.UserRunDoor]: DoorEvent;
  }
}
