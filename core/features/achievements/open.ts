import type { FeatureContext } from '../../engine/feature/context.ts';
import type { AchievementSet } from './achievement-definitions.ts';
import { announceAchievement } from './achievement-notices.ts';
import { Achievements } from './achievements.ts';

export function openAchievements(context: FeatureContext<AchievementSet>): Achievements {
  const { database, clock, log, stats, settings } = context;
  return new Achievements({
    ...{ database, clock, log, stats },
    definitions: settings,
    onEarned: (earned) => announceAchievement(context, settings(), earned),
  });
}
