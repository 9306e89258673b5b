import * as z from 'zod';
import { anyBlock, text, wholeNumber } from '../../base/config/schema-parts.ts';
import { isConfigObject } from '../../base/config/tree.ts';
import { memoize } from '../../base/runtime/memo.ts';

const MAX_COMMANDS = 100;

const length = (meaning: string): z.ZodOptional<z.ZodType<string | number>> =>
  z.union([z.string(), z.number()]).optional().describe(`${meaning} Text such as "90 seconds", or seconds.`);
const flag = (meaning: string): z.ZodOptional<z.ZodBoolean> => z.boolean().optional().describe(meaning);
const names = z.union([z.string(), z.array(z.string())]);

// HJSON reads the shell's `true` and `false` as its own.
const line = z.preprocess((value) => (typeof value === 'boolean' ? String(value) : value), z.string());
const commandSchema = z.union([line, z.array(line).min(1).max(MAX_COMMANDS)]);

const backoff = {
  delay: length('The wait after the first failure, which then doubles. By default, 1 second.'),
  maxDelay: length('The longest wait.'),
};

const alertSchema = z.object({
  after: wholeNumber(1).optional().describe('Failures in a row before an alert. By default, 1.'),
  repeat: length('The least time between alerts. By default, 1 day.'),
  to: names.optional().describe('E-mail addresses, and users to get private mail. By default, the sysop.'),
});

const timezone = z.string().optional().describe("An IANA time zone. By default, the system's.");

export const timingSchema = z.object({
  enabled: flag('False turns the event off.'),
  schedule: text
    .optional()
    .describe('Later text, cron, a length of time, "@watch:path", or "... or @watch:path".'),
  interval: length('The time since the last start; or "... after finish", "always" or "never".'),
  timezone,
  runOnStart: flag('Also run whenever the board starts.'),
  skipFirst: flag('Let the first due time pass.'),
  start: z.unknown().optional().describe('The first time: "2030-01-31 18:00", a date, or a time of day.'),
  count: wholeNumber(-1).optional().describe('How many runs in all. -1, the default, is no limit.'),
});

export const eventSchema = timingSchema.extend({
  catchUp: z
    .enum(['once', 'skip'])
    .optional()
    .describe(
      'For times missed while stopped, asleep or still running: run "once" (the default), or "skip".',
    ),
  reschedule: z
    .string()
    .optional()
    .describe('A "@method:path:name" that returns the next time, or none to stop.'),
  action: commandSchema.optional().describe('"@method:path:name", "@execute:program", or shell commands.'),
  args: z.array(z.unknown()).optional().describe('For the method or the program.'),
  params: z
    .union([z.string(), anyBlock])
    .optional()
    .describe("A block for the method's context, or the name of one in eventScheduler.params."),
  parallel: flag('Run the listed commands side by side.'),
  require: names
    .optional()
    .describe('Names in eventScheduler.requirements. The event waits while one fails.'),
  timeout: z
    .union([z.string(), z.number(), z.literal(false)])
    .optional()
    .describe(
      'How long a run may take, or "never". By default, 1 hour for a method and no limit for a command.',
    ),
  retry: z
    .union([
      z.boolean(),
      z.object({
        ...backoff,
        attempts: wholeNumber(-1)
          .optional()
          .describe('Tries for one due time, the first included. -1 is no limit.'),
        interrupted: flag('Also try again after a crash or a stop cut the run off.'),
      }),
    ])
    .optional()
    .describe('Whether and how a failed run is tried again. By default commands are, and methods are not.'),
  alert: z
    .union([z.literal(false), alertSchema])
    .optional()
    .describe('Whom to tell of failures, and when.'),
});

const eventSchemaWith = memoize(1000, (keys: string) => {
  const shape = Object.entries(eventSchema.shape).filter(([key]) => keys.split(',').includes(key));
  return z.object(Object.fromEntries(shape)) as unknown as typeof eventSchema;
});

/** `eventSchema`, less the keys that `entry` lacks: with thousands of events, those cost the most to check. */
export function eventSchemaFor(entry: unknown): typeof eventSchema {
  if (!isConfigObject(entry)) return eventSchema;
  const keys = Object.keys(entry);
  return keys.every((key) => Object.hasOwn(eventSchema.shape, key))
    ? eventSchemaWith(keys.join())
    : eventSchema;
}

export const serviceSchema = z.object({
  enabled: flag('False turns the service off.'),
  action: commandSchema.describe('"@execute:program" or shell commands. It must stay in the foreground.'),
  args: z.array(z.unknown()).optional().describe('For the program.'),
  retry: z
    .object(backoff)
    .optional()
    .describe('The waits before it is started again: up to 1 minute by default.'),
});

export const settingsSchema = z.object({
  timezone,
  maxConcurrent: wholeNumber(1, 10_000)
    .optional()
    .describe('How many events may run at once. By default, 32.'),
  maxHistory: wholeNumber(1, 10_000)
    .optional()
    .describe('How many runs are kept of each event. By default, 100.'),
  alert: alertSchema.optional().describe("Alerts for every event. An event's own keys override these."),
  params: z.record(z.string(), anyBlock).optional().describe('Named blocks that events share.'),
  requirements: z
    .record(z.string(), commandSchema)
    .optional()
    .describe('Named commands that events require.'),
  events: anyBlock.optional(),
  services: anyBlock.optional(),
});

/** The whole `eventScheduler` block. Its entries are checked one by one, so that a bad one costs only itself. */
export const eventSchedulerSchema = settingsSchema
  .extend({
    events: z.record(z.string(), eventSchema).optional().describe('Scheduled events, by name.'),
    services: z.record(z.string(), serviceSchema).optional().describe('Commands to keep running, by name.'),
  })
  .describe('Scheduled events and services.');

/** The keys of `email` that alerts use. */
export const emailSchema = z.looseObject({
  transport: z
    .union([
      z.string(),
      z.looseObject({ auth: z.looseObject({ user: text, pass: text }).partial().optional() }),
    ])
    .optional()
    .describe("nodemailer's transport options, or an SMTP URL."),
  defaultFrom: z.string().nullish().describe('The sender of alerts.'),
});
