import { existsSync } from 'node:fs';
import * as z from 'zod';
import { type Loaded, survived } from '../../base/config/diagnostic.ts';
import type { LoadOptions } from '../../base/config/document.ts';
import { loadValidated } from '../../base/config/load-validated.ts';
import { ignoreValue, leaveOut, type Rules } from '../../base/config/salvage.ts';
import { text, wholeNumber } from '../../base/config/schema-parts.ts';
import type { DeepReadonly } from '../../base/config/tree.ts';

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

const RULES: Rules = [
  ['achievements.*.match.*.art|dateTimeFormat|globalText', ignoreValue],
  ['achievements.*.match.*', leaveOut('this level is not awarded')],
  ['achievements.*.art|dateTimeFormat', ignoreValue],
  ['achievements.*', leaveOut('this achievement is not awarded')],
  ['*', ignoreValue],
];

const NONE: AchievementSet = { enabled: false, achievements: {} };

/** No file means no achievements, and so does one that cannot be read. Any other flaw costs only its entry. */
export function loadAchievements(
  path: string | undefined,
  options: LoadOptions = {},
): Loaded<AchievementSet> {
  if (!path || !existsSync(path)) return { value: NONE, files: path ? [path] : [], diagnostics: [] };
  const { value, files, diagnostics } = loadValidated(achievementsSchema, path, options, RULES);
  return {
    value: value ?? NONE,
    files,
    diagnostics: diagnostics.map((each) => survived(each, 'nothing is awarded')),
  };
}
