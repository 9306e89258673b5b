// string_format.js, string_util.js and color_codes.js. Mods pass plain strings around, codes and all.

import { type Field, fillField, parseTemplate } from '../../base/text/format.ts';
import { parseMarkup } from '../../base/text/markup.ts';
import { describeCount, describeSize, scaleCount, scaleSize } from '../../base/text/quantities.ts';
import { type Justify, leadingColumns, styledWidth, toAnsi } from '../../base/text/styled.ts';
import { findTextStyle } from '../../base/text/text-style.ts';
import { type Client, visitOf } from '../../engine/menus/client.ts';
import { pipeToAnsi } from '../../engine/menus/term.ts';

function fieldText(field: Field, values: object): string {
  const filled = fillField(field, values);
  if (!filled) return field.source;
  const value = field.path.reduce<unknown>((owner, key) => (owner as Record<string, unknown>)?.[key], values);
  // A plain field keeps its line ends and codes: mods fill whole messages this way.
  return typeof value === 'string' && !field.spec && !field.transform ? value : toAnsi(filled);
}

export function stringFormat(template: string, values: object = {}): string {
  return parseTemplate(String(template))
    .map((part) => (typeof part === 'string' ? part : fieldText(part, values)))
    .join('');
}

const renderStringLength = (text: string): number => styledWidth(parseMarkup(text));

export const stringUtil: object = {
  splitTextAtTerms: (text: string): string[] => text.split(/\r\n|[\n\v\f\r\x85\u2028\u2029]/),
  stripAllLineFeeds: (text: string): string => text.replace(/[\r\n\u2028\u2029]/g, ''),
  stripAnsiControlCodes: (text: string): string => text.replace(/\x1b\[[0-?]*[ -/]*[@-~]/g, ''),
  stylizeString: (text: string, style: string): string => findTextStyle(style)?.apply(text) ?? text,
  renderStringLength,
  pad(text: string, width: number, fill = ' ', justify: Justify = 'left'): string {
    const spare = Math.max(0, width - renderStringLength(text));
    const before = leadingColumns(spare, justify);
    return fill.repeat(before) + text + fill.repeat(spare - before);
  },
  formatByteSize: (bytes: number, withUnit = false): string =>
    withUnit ? describeSize(bytes) : String(scaleSize(bytes).amount),
  formatByteSizeAbbr: (bytes: number): string => scaleSize(bytes).unit,
  formatCount: (count: number, withUnit = false): string | number =>
    withUnit ? describeCount(count) : scaleCount(count).amount,
};

const convert = (text: string | undefined, client?: Client): string =>
  pipeToAnsi(text ?? '', client ? visitOf(client) : undefined);
const stripMciColorCodes = (text: string): string => text.replace(/\|[A-Z\d]{2}/g, '');

export const colorCodes: object = {
  pipeToAnsi: convert,
  renegadeToAnsi: convert,
  stripMciColorCodes,
  pipeStringLength: (text: string): number => stripMciColorCodes(text).length,
};
