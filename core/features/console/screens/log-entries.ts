import { member } from '../../../base/config/tree.ts';
import { escapeBars } from '../../../base/text/markup.ts';
import { verbatim } from '../../../base/text/styled.ts';
import { printable } from '../../../base/text/width.ts';
import type { MultiLineView, VerticalMenuView } from '../../../engine/api.ts';
import type { LogLevel, LogLine } from '../../../engine/session/recent-log.ts';
import type { Look } from './look.ts';

/** The first of these that an entry has is shown after its message, which alone says little. */
const SUBJECTS = ['username', 'event', 'address'];

const parse = ({ json }: LogLine): Record<string, unknown> => JSON.parse(json) as Record<string, unknown>;
const asText = (value: unknown): string => (typeof value === 'string' ? value : JSON.stringify(value));

function entryFields(line: LogLine, look: Look): object {
  const { level } = line;
  const entry = parse(line);
  const subject = SUBJECTS.map((name) => entry[name]).find((value) => typeof value === 'string');
  const text = printable([entry.msg, subject].filter(Boolean).map(asText).join(': ').replace(/\s+/g, ' '));
  // The prefix is the sysop's and may colour the text, whose own bars are doubled so that they stay bars.
  const message = (look.entry('quickLogLevelMessagePrefixes', level) ?? '') + escapeBars(text);
  const at = Date.parse(String(entry.time));
  return {
    text: verbatim(text),
    message,
    level,
    levelIndicator: look.entry('quickLogLevelIndicators', level) ?? level.charAt(0).toUpperCase(),
    timestamp: Number.isNaN(at) ? '' : look.dateTime(at, 'quickLogTimestampFormat'),
    nodeId: verbatim(entry.node ?? '*'),
    sessionId: verbatim(entry.sessionId),
  };
}

/** Shows the end of the list. Only the lines in sight are parsed. */
export function listLog(view: VerticalMenuView, lines: readonly LogLine[], look: Look): void {
  view.setItemSource({
    length: lines.length,
    at: (index) => lines[index] && entryFields(lines[index], look),
  });
  view.focusedItemIndex = Math.max(0, lines.length - 1);
  view.redraw();
}

/** Every field of one entry, an error with its stack. */
export function describeEntry(view: MultiLineView, line: LogLine | undefined, look: Look): void {
  const template = look.text('logDetailFieldFormat', '|08{name}{sep} |07{value}');
  const { msg = '', ...others } = line ? parse(line) : {};
  view.clearText();
  if (!line) return;
  for (const [name, value] of Object.entries({ message: msg, ...others })) {
    const fields = {
      name: verbatim(name),
      sep: ':',
      value: verbatim(asText(member(value, 'stack') ?? value)),
    };
    view.setFormatted(template, fields, { append: true });
  }
  view.cursorStartOfDocument();
}

const CHOICES: readonly LogLevel[] = ['info', 'warn', 'error', 'trace', 'debug'];

export const levelNamed = (name: string): LogLevel =>
  name === 'fatal' ? name : (CHOICES.find((level) => level === name) ?? 'info');

export const levelAfter = (level: LogLevel): LogLevel => CHOICES[CHOICES.indexOf(level) + 1] ?? 'info';
