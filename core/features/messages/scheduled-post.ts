// The action `messagePostEvent`: one template, posted to some areas each time that an event is due.
import { resolve } from 'node:path';
import iconv from 'iconv-lite';
import { suggestOr } from '../../base/config/suggest.ts';
import { isConfigObject } from '../../base/config/tree.ts';
import { SysopError } from '../../base/runtime/errors.ts';
import { moment } from '../../base/runtime/moment.ts';
import type { CodeLookup } from '../../base/text/markup.ts';
import type { BoardConfig } from '../../engine/config/board-config.ts';
import { type Catalog, catalogOf, PRIVATE_AREA, unknownAreaText } from './conferences.ts';
import type { Posted } from './message.ts';
import { MESSAGE_LIMITS, TO_ALL } from './message.ts';
import type { MessageBase } from './message-base.ts';
import { decodeTemplate, fillTemplate, readTemplateFile } from './post-template.ts';

export interface PostArgsProblem {
  /** A warning does not stop the post. */
  readonly severity: 'error' | 'warning';
  /** The position in `args` of the one at fault. */
  readonly index: number;
  readonly message: string;
}

export interface ScheduledPost {
  readonly args: readonly unknown[];
  /** Names the event and its due time. It is the same in a retry, and after a crash. */
  readonly dueTime: string;
  readonly messages: MessageBase;
  /** Where a relative template path starts. */
  readonly boardFolder: string;
  /** The time that `{ts}` shows. */
  readonly now: number;
  readonly lookUpCode: CodeLookup;
  readonly defaultFrom: string;
  /** Gives a file without its SAUCE record and end-of-file mark. */
  readonly stripSauce: (file: Buffer) => Buffer;
}

const OPTION_NAMES = ['to', 'from', 'subject', 'tsFormat', 'templateEncoding'] as const;
type Options = Partial<Record<(typeof OPTION_NAMES)[number], string>>;

interface ParsedArgs {
  readonly areaTags: readonly string[];
  readonly templatePath: string;
  readonly options: Options;
  readonly problems: readonly PostArgsProblem[];
}

const [AREAS, TEMPLATE, OPTIONS] = [0, 1, 2];

function parseJson(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch {
    return undefined;
  }
}

function parseOptions(arg: unknown, problems: PostArgsProblem[]): Options {
  const report = (message: string, severity: 'error' | 'warning' = 'error'): void =>
    void problems.push({ severity, index: OPTIONS, message });
  const given = typeof arg === 'string' ? parseJson(arg.trim() || '{}') : (arg ?? {});
  if (!isConfigObject(given)) {
    report(`The third argument must be a JSON object, such as '{"subject": "Call us"}'.`);
    return {};
  }
  const options: Options = {};
  for (const [key, value] of Object.entries(given)) {
    const name = OPTION_NAMES.find((known) => known === key);
    if (!name) {
      const advice = suggestOr(key, OPTION_NAMES, `The options are ${OPTION_NAMES.join(', ')}.`);
      report(`The option ${JSON.stringify(key)} has no effect. ${advice}`, 'warning');
    } else if (typeof value !== 'string' || value.length > MESSAGE_LIMITS.subject) {
      report(`The option "${name}" must be text of at most ${MESSAGE_LIMITS.subject} characters.`);
    } else if (value !== '') options[name] = value;
  }
  const { templateEncoding: encoding } = options;
  if (encoding && !iconv.encodingExists(encoding)) {
    report(`There is no encoding ${JSON.stringify(encoding)}. Use cp437 or utf8, or leave it out.`);
  }
  return options;
}

function parseArgs(args: readonly unknown[], catalog: Catalog): ParsedArgs {
  const problems: PostArgsProblem[] = [];
  const report = (index: number, message: string): void =>
    void problems.push({ severity: 'error', index, message });
  const textAt = (index: number): string =>
    isConfigObject(args[index]) ? '' : String(args[index] ?? '').trim();

  const listed = textAt(AREAS).split(',');
  const areaTags = [...new Set(listed.map((tag) => tag.trim()).filter(Boolean))];
  if (areaTags.length === 0)
    report(AREAS, 'The first argument must list area tags, with commas between them.');
  for (const tag of areaTags) {
    if (!catalog.areas.has(tag)) report(AREAS, unknownAreaText(catalog, tag));
    if (tag === PRIVATE_AREA) report(AREAS, `A scheduled post goes to public areas, and ${tag} is not one.`);
  }
  const templatePath = textAt(TEMPLATE);
  if (!templatePath) report(TEMPLATE, 'The second argument must be the path of the file to post.');
  return { areaTags, templatePath, options: parseOptions(args[OPTIONS], problems), problems };
}

/** What is wrong with an event's `args`. It reads no file: `readTemplateFile` tells whether the template is there. */
export function findPostArgsProblems(
  args: readonly unknown[],
  config: BoardConfig,
): readonly PostArgsProblem[] {
  return parseArgs(args, catalogOf(config.messageConferences)).problems;
}

/** Posts to each area in turn, skipping those that this due time has reached. Throws before the first if any is wrong. */
export async function postScheduled(job: ScheduledPost): Promise<(Posted & { readonly areaTag: string })[]> {
  const { messages, lookUpCode } = job;
  const { areaTags, templatePath, options, problems } = parseArgs(job.args, messages.catalog);
  const errors = problems.filter(({ severity }) => severity === 'error');
  if (errors.length > 0) throw new SysopError(errors.map(({ message }) => message).join(' '));

  const path = resolve(job.boardFolder, templatePath);
  const { text, encoding } = decodeTemplate(
    job.stripSauce(await readTemplateFile(path)),
    options.templateEncoding,
  );
  if (text.trim() === '') throw new SysopError(`The template ${path} is empty.`);

  const ts = moment(job.now).format(options.tsFormat ?? 'ddd, MMMM Do, YYYY');
  const to = fillTemplate(options.to ?? TO_ALL, { ts }, lookUpCode);
  const from = options.from ? fillTemplate(options.from, { ts }, lookUpCode) : job.defaultFrom;
  const subject = fillTemplate(options.subject ?? 'Automated Post', { ts, to, from }, lookUpCode);
  const body = fillTemplate(text, { ts, to, from, subject }, lookUpCode);
  const meta = encoding ? { System: { explicit_encoding: encoding } } : undefined;

  const posted: (Posted & { areaTag: string })[] = [];
  for (const areaTag of areaTags) {
    const onceKey = JSON.stringify(['scheduled', job.dueTime, areaTag]);
    posted.push({ areaTag, ...(await messages.post({ areaTag, to, from, subject, body, meta, onceKey })) });
  }
  return posted;
}
