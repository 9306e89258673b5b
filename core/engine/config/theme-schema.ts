import * as z from 'zod';
import { anyBlock, text, tolerated, withBlocksNamed } from '../../base/config/schema-parts.ts';
import type { ConfigObject, DeepReadonly } from '../../base/config/tree.ts';
import {
  MCI_KEY_PATTERN,
  type MenuSettings,
  mciSchema,
  menuSettingsSchema,
  type ViewProperties,
} from './menu-schema.ts';

export interface ThemeLayout {
  readonly mci?: Readonly<Record<string, ViewProperties>>;
}

/** One form's look: `mci`, or `mci` by MCI key. */
export interface ThemeForm extends ThemeLayout {
  readonly [mciKey: Uppercase<string>]: ThemeLayout | undefined;
}

/** What a theme says of one menu or prompt. Index it with `key as Uppercase<string>`. */
export interface ThemeEntry extends ThemeLayout {
  readonly config?: MenuSettings;
  readonly [formIdOrMciKey: Uppercase<string>]: ThemeForm | undefined;
}

const layout = z.object({ mci: mciSchema });
const entry = withBlocksNamed<ThemeEntry>(
  layout.extend({ config: menuSettingsSchema.optional().describe("Merged over the entry's own config.") }),
  `\\d+|${MCI_KEY_PATTERN}`,
  withBlocksNamed<ThemeForm>(layout, MCI_KEY_PATTERN, layout),
);

const formats = z
  .looseObject({ short: z.string().optional(), long: z.string().optional() })
  .optional()
  .describe('Patterns for moment.');

export const indicatorsSchema = z.array(text).min(2).optional();

const defaults = z.looseObject({
  passwordChar: text.optional().describe('Shown for each character of a password.'),
  dateFormat: formats,
  timeFormat: formats,
  dateTimeFormat: formats,
  statusAvailableIndicators: indicatorsSchema.describe('What available and unavailable look like.'),
  statusVisibleIndicators: indicatorsSchema.describe('What visible and invisible look like.'),
  general: z.looseObject({ passwordChar: text.optional() }).optional().describe('The older place.'),
});

const info = z.looseObject({
  name: text.describe('The name that callers choose from.'),
  author: text.describe('Who drew it.'),
  group: text.optional().describe("The author's art group."),
  enabled: z.boolean().default(true).describe('false hides the theme.'),
  ...tolerated('desc'),
});

export const themeFileSchema = z.looseObject({
  includes: z.array(z.string()).optional().describe('Further files, which fill the gaps in this one.'),
  info,
  customization: z
    .object({
      defaults: defaults.prefault({}),
      menus: z.record(z.string(), entry).prefault({}).describe('Looks by menu name.'),
      prompts: z.record(z.string(), entry).prefault({}).describe('Looks by prompt name.'),
      achievements: anyBlock.prefault({}).describe('The look of achievement notices.'),
    })
    .prefault({}),
});

export type ThemeDefaults = DeepReadonly<z.output<typeof defaults>>;

export interface ThemeFile {
  /** The name of its folder. */
  readonly id: string;
  readonly folder: string;
  readonly info: DeepReadonly<z.output<typeof info>>;
  readonly customization: {
    readonly defaults: ThemeDefaults;
    readonly menus: Readonly<Record<string, ThemeEntry>>;
    readonly prompts: Readonly<Record<string, ThemeEntry>>;
    readonly achievements: ConfigObject;
  };
}
