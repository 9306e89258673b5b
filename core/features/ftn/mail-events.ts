// The scheduled events of a board that is in a network. Like any built-in event, a sysop can tune each by name.
import { setLocation } from '../../base/config/source-location.ts';
import type { ConfigObject } from '../../base/config/tree.ts';
import type { FtnConfig } from './ftn-config.ts';
import type { ScheduleText } from './schedule-text.ts';

export const MailEvent = {
  Import: 'mailImport',
  Export: 'mailExport',
  Deliver: 'mailDeliver',
  Poll: 'mailPoll',
} as const;

export type MailEventName = (typeof MailEvent)[keyof typeof MailEvent];

export const mailMethodOf = (name: MailEventName): string => `core/mail.js:${name}`;

const IMMEDIATE = '@immediate';
const USUAL_SCHEDULE = 'every 15 minutes';

export function exportsAtOnce({ schedule }: FtnConfig): boolean {
  return schedule.export?.text.toLowerCase().includes(IMMEDIATE) ?? true;
}

/** Where the schedule is only `@immediate`, the usual one still picks up what a failure left behind. */
function eventOn(name: MailEventName, written: ScheduleText | undefined, rest: ConfigObject): ConfigObject {
  const clauses = written?.text.trim().split(/\s+or\s+/i) ?? [];
  const schedule =
    clauses.filter((clause) => clause.toLowerCase() !== IMMEDIATE).join(' or ') || USUAL_SCHEDULE;
  const event = { schedule, action: `@method:${mailMethodOf(name)}`, ...rest };
  setLocation(event, undefined, written?.at);
  return event;
}

export function mailEventsOf(config: FtnConfig | undefined): ConfigObject {
  if (!config) return {};
  const { schedule, binkp } = config;
  // At the start, for whatever a stop or a crash left half done. Each step is safe to repeat.
  const local = { runOnStart: true, retry: { delay: '10 seconds' } };
  const calling = { runOnStart: true, retry: { delay: '30 seconds' } };
  return {
    [MailEvent.Import]: eventOn(MailEvent.Import, schedule.import, local),
    [MailEvent.Export]: eventOn(MailEvent.Export, schedule.export, local),
    ...(binkp.nodes.some(({ host }) => host) && {
      [MailEvent.Deliver]: eventOn(MailEvent.Deliver, undefined, calling),
    }),
    ...(binkp.pullSchedule && { [MailEvent.Poll]: eventOn(MailEvent.Poll, binkp.pullSchedule, {}) }),
  };
}
