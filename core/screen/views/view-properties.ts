// The properties that each view takes in a menu or theme. Checks, JSON Schema and docs all come from here.
import * as z from 'zod';
import { text, tolerated, wholeNumber } from '../../base/config/schema-parts.ts';
import { TEXT_STYLES } from '../../base/text/text-style.ts';
import { SGR_KEYS } from './painting.ts';
import { PANEL_STYLES } from './status-panel.ts';
import { MOVING_EFFECTS, STYLE_EFFECTS } from './ticker/effects.ts';
import { MOTIONS } from './ticker/motions.ts';
import { JUSTIFICATIONS } from './view.ts';

/** The properties whose values are format strings, on a view or on a status bar's panel. */
export const FORMAT_PROPERTIES: readonly string[] = ['text', 'itemFormat', 'focusItemFormat', 'prefixFormat'];

const about = (schema: z.ZodType, description: string): z.ZodType => schema.optional().describe(description);
const flag = (description: string): z.ZodType => about(z.boolean(), description);
const count = (description: string): z.ZodType => about(wholeNumber(0), description);

const styleNames = [...TEXT_STYLES.map(({ name }) => name), ...TEXT_STYLES.map(({ letter }) => letter)];
// The letter of l33t is 3, which HJSON reads as a number.
const oneOf = (names: readonly string[]): z.ZodType =>
  z.preprocess((value) => (value === 3 ? '3' : value), z.enum(names));
const style = oneOf(styleNames);
const sgrNumber = wholeNumber(0, 107).optional();
const colours = z.union([z.string(), z.object(Object.fromEntries(SGR_KEYS.map((key) => [key, sgrNumber])))]);
const item = z.union([z.string(), z.number(), z.looseObject({})]);

const width = count('Columns. It stops short of the last column of the screen.');
const height = count('Rows. It stops at the bottom of the screen.');
const textStyle = about(style, 'The text style.');
const justify = about(
  z.enum(Object.keys(JUSTIFICATIONS)),
  'Where shorter text stands: left, center or right.',
);
const fillChar = about(z.union([z.string(), z.number()]), 'What fills unused columns. It may have colours.');
const textOverflow = about(text, 'What ends text that is cut to the width, such as "...".');
const styleSGR1 = about(colours, 'The normal colours, in place of those in the art.');
const styleSGR2 = about(colours, 'The colours in focus, in place of those in the art.');
const labelText = about(text, 'The text, as a format string.');
const firstText = about(text, 'The text to start with.');

const ofForm = {
  focus: flag('Start with the focus here.'),
  submit: flag('Submit the form when this view accepts.'),
  argName: about(text, "The name of the view's value. The default is its id."),
  omit: flag("Leave the value out of the form's data."),
  validate: about(z.string(), 'A method that must pass the value before the focus moves on.'),
  acceptsFocus: flag('False keeps the focus away.'),
  acceptsInput: flag('False ignores keys and gives no value.'),
};

const ofInput = {
  ...ofForm,
  styleSGR1,
  styleSGR2,
};

const styles = { textStyle, focusTextStyle: about(style, 'The text style in focus.') };

const masking = {
  password: flag("Show the theme's password character for each character."),
  textMaskChar: about(text, 'Show this for each character.'),
};

const ofLabel = {
  text: labelText,
  width,
  maxLength: count('Show no more columns of the text than this.'),
  textStyle,
  justify,
  fillChar,
  textOverflow,
  styleSGR1,
};

const ofList = {
  ...ofInput,
  ...styles,
  items: about(z.array(item), 'Strings, or objects with text, data and any fields for itemFormat.'),
  focusItems: about(z.array(item), 'What each item shows while it is in focus.'),
  itemFormat: about(text, 'A format string for items that are objects.'),
  focusItemFormat: about(text, 'Takes the place of itemFormat for the item in focus.'),
  focusItemIndex: count('The item to start on, counted from 0.'),
  hotKeys: about(
    z.record(z.string(), wholeNumber(0)),
    'Characters, in any case, and the item that each goes to.',
  ),
  hotKeySubmit: flag('A hot key also accepts.'),
  hotKeysSubmit: flag("The same, as ENiGMA½'s manual spells it."),
  sort: about(z.union([z.boolean(), z.string()]), 'True sorts the items by text, a name by that field.'),
};

const ofRows = { width, justify, fillChar, textOverflow };
const rowSpacing = count('Blank rows between items.');

export const PANEL_PROPERTIES: z.ZodObject = z.object({
  name: about(text, 'What code calls the panel. The default is its index.'),
  text: labelText,
  width: about(z.union([wholeNumber(0), z.literal('fill')]), 'Columns, or fill for those that are left.'),
  justify,
  textStyle: about(
    oneOf([...styleNames, ...PANEL_STYLES.keys()]),
    'A text style, or bold, reverse or blink.',
  ),
  fillChar,
  styleSGR1,
  overflow: about(z.enum(['clip', 'clip-left']), 'clip keeps the start of long text, clip-left its end.'),
  refreshInterval: count("Milliseconds between refreshes. The default is the bar's."),
});

// ENiGMA½ takes these on any view, whether or not they do anything there.
const ACCEPTED_ANYWHERE = tolerated(
  ...Object.keys({ ...ofInput, ...styles, ...ofRows }),
  ...['height', 'text', 'maxLength', 'resizable', 'styleSGR3'],
);
const ACCEPTED_ON_LISTS = tolerated('itemSpacing', 'itemHorizSpacing', 'mode');

function view(shape: z.ZodRawShape, accepted: z.ZodRawShape = {}): z.ZodObject {
  return z.object({ ...shape, ...ACCEPTED_ANYWHERE, ...accepted, ...shape });
}

const list = (shape: z.ZodRawShape): z.ZodObject => view({ ...ofList, ...shape }, ACCEPTED_ON_LISTS);

/** For TL, PL and every predefined code. */
export const LABEL_PROPERTIES: z.ZodObject = view(
  { ...ofLabel, ...masking },
  tolerated('itemFormat', 'focusItemFormat'),
);

const motion = z.enum(Object.keys(MOTIONS));
const effect = oneOf([...new Set([...Object.keys(MOVING_EFFECTS), ...STYLE_EFFECTS.keys(), ...styleNames])]);

export const VIEW_PROPERTIES: Readonly<Record<string, z.ZodObject>> = {
  TL: LABEL_PROPERTIES,
  PL: LABEL_PROPERTIES,
  ET: view({
    ...ofInput,
    ...styles,
    ...ofRows,
    ...masking,
    text: firstText,
    maxLength: count('The most characters that can be typed.'),
    prefixFormat: about(text, 'A format string to show before the text. It is no part of the value.'),
  }),
  ME: view(
    {
      ...ofInput,
      ...styles,
      text: firstText,
      maskPattern: about(text, 'The places to fill and the characters between them, such as "##/##".'),
      fillChar,
      styleSGR3: about(colours, 'The colours of places that are still empty.'),
    },
    tolerated(...Object.keys(masking)),
  ),
  MT: view(
    {
      ...ofInput,
      text: firstText,
      width,
      height,
      mode: about(z.enum(['edit', 'preview', 'read-only']), 'edit, preview (keys only scroll) or read-only.'),
      maxLength: count('The most characters that can be typed.'),
      autoScroll: flag('Show the end of new text, as edit mode always does.'),
      tabSwitchesView: flag('In edit mode, Tab leaves the view and types nothing.'),
      pipeCodes: flag('False keeps |00 to |31 in the text from colouring it.'),
      findMatchStyle: about(colours, 'The colours of what a search found.'),
      findCurrentMatchStyle: about(colours, 'The colours of the match that the search is on.'),
    },
    tolerated('hyperlinks', 'ansiView', 'scrollMode'),
  ),
  BT: view({
    ...ofInput,
    ...styles,
    ...ofLabel,
    itemFormat: about(text, 'A format string around {text}.'),
    focusItemFormat: about(text, 'Takes the place of itemFormat in focus.'),
  }),
  VM: list({
    ...ofRows,
    height,
    itemSpacing: rowSpacing,
    focusItemAtTop: flag('False keeps a jump from scrolling its item to the top.'),
  }),
  HM: list({ fillChar, itemSpacing: count('Columns on both sides of each item. The default is 1.') }),
  FM: list({
    ...ofRows,
    height,
    itemSpacing: rowSpacing,
    itemHorizSpacing: count('Columns between columns of items.'),
  }),
  SM: list(ofRows),
  TM: list({}),
  KE: view({
    ...ofInput,
    textStyle,
    keys: about(z.array(text), 'The only characters to echo. Any key still accepts.'),
    caseInsensitive: flag('False keeps a letter from becoming a capital.'),
    eatTabKey: flag('False lets Tab leave the view.'),
  }),
  TK: view({
    text: labelText,
    width,
    fillChar,
    motion: about(motion, 'How the text moves. The default is left.'),
    scrollDir: about(motion, 'The older name of motion.'),
    effect: about(effect, 'rainbow, scramble, glitch or a text style.'),
    textStyle: about(effect, 'The same as effect, so that a style and an effect can be combined.'),
    tickInterval: count('Milliseconds a step. The default is 100.'),
    holdTicks: count('Steps for which the whole text stands still. The default is 20.'),
    styleSGR1,
    styleSGR2: about(colours, 'The colours of the glitch effect.'),
  }),
  SB: view({
    ...ofLabel,
    refreshInterval: count('Milliseconds between refreshes of the text. The default is never.'),
    panels: about(z.array(PANEL_PROPERTIES), 'Parts side by side, in place of the text.'),
    anchor: about(z.enum(['left', 'right']), 'The end at which the first panel stands.'),
    separator: about(text, 'What stands between panels. It may have colours.'),
  }),
  XY: view({
    width: count('Columns, for a module that draws there.'),
    height: count('Rows, for a module that draws there.'),
  }),
};
