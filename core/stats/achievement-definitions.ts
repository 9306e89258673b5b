import { existsSync } from 'node:fs';
import * as z from 'zod';
import { type Loaded, loadedOrThrow } from '../config/diagnostic.ts';
import { loadValidated } from '../config/load-validated.ts';
import { text, wholeNumber } from '../config/schema-parts.ts';
import type { DeepReadonly } from '../config/tree.ts';

const THRESHOLD = /^[1-9]\d{0,14}$/;

const art = z
  .object({ localHeader: text, localFooter: text, globalHeader: text, globalFooter: text })
  .partial()
  .describe('Art around the pop-up for the earner (local) and for other callers (global).');

const presentation = {
  art: art.optional(),
  dateTimeFormat: text.optional().describe('A moment pattern for {timestamp}.'),
};

const level = z.object({
  title: text,
  text: text.describe('Shown to the earner.'),
  globalText: text.optional().describe('Shown to other callers.'),
  points: wholeNumber(-(2 ** 31)),
  ...presentation,
});

const definition = z.object({
  type: z.enum(['userStatSet', 'userStatInc', 'userStatIncNewVal']),
  statName: text.describe('The user property to watch.'),
  enabled: z.boolean().default(true),
  retroactive: z.boolean().default(true).describe('Award every level passed, not only the highest.'),
  match: z.record(z.string(), level).superRefine((levels, context) => {
    for (const key of Object.keys(levels).filter((key) => !THRESHOLD.test(key))) {
      const message = 'must be named by the whole number that reaches it: 1 or more, of at most 15 digits.';
      context.addIssue({ code: 'custom', path: [key], message });
    }
  }),
  ...presentation,
});

const achievementsSchema = z.object({
  enabled: z.boolean().default(false).describe('Nothing is awarded unless this is true.'),
  includes: z.array(z.string()).optional(),
  art: art.optional(),
  achievements: z.record(z.string(), definition).default({}),
});

export type AchievementLevel = DeepReadonly<z.output<typeof level>>;
export type AchievementDefinition = DeepReadonly<z.output<typeof definition>>;
export type AchievementSet = DeepReadonly<z.output<typeof achievementsSchema>>;

/** No file means no achievements. Throws `ConfigError` for a file with mistakes. */
export function loadAchievements(path: string | undefined): Loaded<AchievementSet> {
  if (!path || !existsSync(path)) {
    return { value: { enabled: false, achievements: {} }, files: path ? [path] : [], diagnostics: [] };
  }
  const { value, files, diagnostics } = loadValidated(achievementsSchema, path, {});
  return loadedOrThrow(value, files, diagnostics);
}
