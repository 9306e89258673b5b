import { FIRST_VIEW_ONLY } from '../../engine/feature/built-in-module.ts';
import { defineFeature } from '../../engine/feature/feature.ts';
import { loadAchievements } from './achievement-definitions.ts';

export const achievements = defineFeature({
  name: 'achievements',
  load: ({ general }, options) => loadAchievements(general.achievementFile, options),
  open: async (context) => (await import('./open.ts')).openAchievements(context),
  modules: {
    user_achievements_earned: {
      load: async () => (await import('./screens/achievements-earned.ts')).AchievementsEarned,
      about: "the caller's achievements",
      forms: FIRST_VIEW_ONLY,
      methods: [],
    },
  },
  defaults: { menus: ['achievements'] },
  importParts: async () => [(await import('./import/achievements.ts')).achievementsPart],
  previewSettings: (settings) => ({ ...settings, enabled: false }),
});
