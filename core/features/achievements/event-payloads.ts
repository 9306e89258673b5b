import type { User } from '../../engine/users/user.ts';

declare module '../../engine/session/system-events.ts' {
  interface EventPayloads {
    [SystemEvents.UserAchievementEarned]: {
      readonly user: User;
      readonly achievementTag: string;
      readonly points: number;
      readonly title: string;
      readonly text: string;
    };
  }
}
