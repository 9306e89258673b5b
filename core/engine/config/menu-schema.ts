import * as z from 'zod';
import { anyBlock, text, tolerated, wholeNumber, withBlocksNamed } from '../../base/config/schema-parts.ts';
import type { DeepReadonly } from '../../base/config/tree.ts';

/** The view codes of a piece of art, sorted and joined, such as `BTETET`. */
export const MCI_KEY_PATTERN = '([A-Z]{2})+';

const acs = z.string().optional().describe('Who this choice is for. Without it, everyone.');

const actionSpec = z
  .union([z.string(), z.array(z.union([z.string(), z.object({ acs, action: z.string() })]))])
  .describe('An action, a list to pick from at random, or a list of { acs, action }.');

const nextSpec = z
  .union([text, z.array(z.union([text, z.object({ acs, next: text })]))])
  .describe('The menu that follows, a list to pick from at random, or a list of { acs, next }.');

const artSpec = z
  .union([text, z.array(z.object({ acs, art: text }))])
  .describe('The name of an art file, or a list of { acs, art }.');

const extraArgs = anyBlock.optional().describe('Handed to the menu or method that the action names.');

const submitHandler = z.object({
  value: z
    .union([anyBlock, z.string(), z.number(), z.null()])
    .optional()
    .describe('The values to match, by argName or view id. A bare name matches when that value is present.'),
  action: actionSpec,
  extraArgs,
});

const actionKey = z.object({
  keys: z.array(text).describe('Key names, such as "escape" or "shift + q".'),
  action: actionSpec.optional(),
  viewId: wholeNumber(0).optional().describe('A view to focus and submit, in place of an action.'),
  extraArgs,
});

const actionKeys = z.array(actionKey).optional().describe('Keys that act whichever view has the focus.');

export const mciSchema = z
  .record(z.string(), anyBlock)
  .optional()
  .describe('The properties of each view, by code and id, such as VM1.');

const formLayout = z.object({
  mci: mciSchema,
  submit: z
    .record(z.string(), z.array(submitHandler))
    .optional()
    .describe('Handlers by the id of the submitting view, or * for any.'),
  actionKeys,
});

export const menuSettingsSchema = z.looseObject({
  acs: z.string().optional().describe('Who may enter the menu.'),
  cls: z.boolean().optional().describe('Clear the screen first. The default is menus.cls of config.hjson.'),
  pause: z
    .union([z.boolean(), z.string()])
    .optional()
    .describe('Wait for a key: true or end, pageBreak, or the name of a prompt.'),
  pausePrompt: z
    .union([z.string(), z.object({ end: z.string().optional(), page: z.string().optional() })])
    .optional()
    .describe('The prompt that a pause shows, or one for the end and one for each page.'),
  pausePosition: z
    .object({ row: wholeNumber(0).optional(), col: wholeNumber(0).optional() })
    .optional()
    .describe('Where the pause prompt is drawn.'),
  nextTimeout: wholeNumber(0).optional().describe('Milliseconds to wait before moving on.'),
  baudRate: z
    .union([wholeNumber(0), z.enum(['unlimited', 'off'])])
    .optional()
    .describe('Draw the art at this modem speed.'),
  font: z.string().optional().describe('The SyncTERM font for the art.'),
  encodedAs: z.string().optional().describe("The art file's encoding, when its extension does not tell."),
  trailingLF: z
    .union([z.boolean(), z.string()])
    .optional()
    .describe("no, omit or false drops the art's last line break."),
  menuFlags: z
    .preprocess((flags) => (typeof flags === 'string' ? [flags] : flags), z.array(z.string()))
    .optional()
    .describe('Any of noHistory, forwardArgs, mergeFlags and popParent.'),
  interrupt: z
    .enum(['queued', 'never', 'realtime'])
    .optional()
    .describe('When messages from other nodes are shown.'),
});

const settings = {
  config: menuSettingsSchema.prefault({}).describe("Common settings, and the module's own."),
  options: menuSettingsSchema.optional().describe('The older name of config. Its keys win.'),
};

const look = text.optional().describe('A look to start from, such as built-in/messageList.');

const menuEntry = z.object({
  desc: text.optional().describe("What who's-online shows for a caller in this menu."),
  art: artSpec.optional(),
  look,
  module: z
    .string()
    // ENiGMA½'s name for what a menu has anyway.
    .transform((spec) => (/^(@\w*[mM]odule:)?standard_menu$/.test(spec) ? undefined : spec))
    .optional()
    .describe('The built-in module or mod that runs the menu.'),
  prompt: z.string().optional().describe('A prompt to draw below the art.'),
  form: z
    .record(z.string(), withBlocksNamed<FormEntry>(formLayout, MCI_KEY_PATTERN, formLayout))
    .optional()
    .describe('Forms by number. Each is a layout, or layouts by MCI key.'),
  submit: z.array(submitHandler).optional().describe("Handlers for the menu's prompt."),
  action: actionSpec.optional(),
  next: nextSpec.optional(),
  ...settings,
  ...tolerated('fallback'),
});

const promptEntry = z.object({
  art: artSpec.optional(),
  look,
  mci: mciSchema,
  actionKeys,
  ...settings,
  ...tolerated('desc'),
});

/** A menu file with its includes. Other top-level names are the sysop's own, for `@reference`. */
export const menuFileSchema = z.looseObject({
  includes: z.array(z.string()).optional().describe('Further files, which fill the gaps in this one.'),
  menus: z.record(z.string(), menuEntry).prefault({}).describe('Menus by name.'),
  prompts: z.record(z.string(), promptEntry).prefault({}).describe('Prompts by name.'),
});

type Parsed<Schema> = DeepReadonly<z.output<Schema>>;

export type ActionSpec = Parsed<typeof actionSpec>;
export type NextSpec = Parsed<typeof nextSpec>;
export type ArtSpec = Parsed<typeof artSpec>;
export type SubmitHandler = Parsed<typeof submitHandler>;
export type ActionKey = Parsed<typeof actionKey>;
/** Each view checks its own properties. */
export type ViewProperties = Readonly<Record<string, unknown>>;
export type FormLayout = Parsed<typeof formLayout>;
/** A layout, layouts by MCI key, or both. Index it with `key as Uppercase<string>`. */
export interface FormEntry extends FormLayout {
  readonly [mciKey: Uppercase<string>]: FormLayout | undefined;
}
/** An entry's `config`, with its `options` merged in. */
export type MenuSettings = Parsed<typeof menuSettingsSchema>;
export type MenuEntry = Parsed<typeof menuEntry>;
export type PromptEntry = Parsed<typeof promptEntry>;

export interface MenuSet {
  readonly menus: Readonly<Record<string, MenuEntry>>;
  readonly prompts: Readonly<Record<string, PromptEntry>>;
}
