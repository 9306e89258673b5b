import { expect, test } from 'vitest';
import { z } from 'zod';
import { readSchedulerConfig } from '../../core/scheduler/settings/read-config.ts';
import { eventSchedulerSchema, eventSchema, serviceSchema } from '../../core/scheduler/settings/schema.ts';
import { readPage } from '../support/manual.ts';
import { loadSettings } from './load-settings.ts';

const manual = readPage('scheduler.md') + readPage('schedules.md');

const builtInEvents = {
  nightlyBackup: {
    schedule: 'at 3:00',
    action: '@method:core/backup.js:run',
    args: [7],
    retry: { attempts: 3 },
  },
};

function read(text) {
  const { eventScheduler, email } = loadSettings(text);
  const { plan, diagnostics } = readSchedulerConfig(eventScheduler, { builtInEvents, email });
  return {
    plan,
    faults: diagnostics.map(({ line, severity, message }) => `${line} ${severity}: ${message}`),
  };
}
/** The first of `lines` is line 4. */
const readEvent = (name, ...lines) =>
  read(`eventScheduler: {\nevents: {\n${name}: {\n${lines.join('\n')}\n}\n}\n}`);

test("ENiGMA½'s form of an event is read", () => {
  const { plan, faults } = readEvent(
    'advert',
    'schedule: at 10:35 pm on Mon or @watch:/tmp/post now',
    'action: @method:C:\\bbs\\post.js:postIt',
    'args: [\n"local"\n"ad.asc"\n]',
  );
  expect(faults).toEqual([]);
  expect(plan.events[1]).toMatchObject({
    watches: ['/tmp/post now'],
    args: ['local', 'ad.asc'],
    action: { kind: 'method', path: 'C:\\bbs\\post.js', name: 'postIt', at: { line: 5 } },
  });
});

test.each([
  ['schedule: every 5 minuts', 'schedule: "minuts" is not a unit'],
  ['interval: at 4:00', 'interval: "at" belongs in "schedule"'],
  ['timezone: Mars/Olympus', 'timezone: "Mars/Olympus" is not an IANA'],
  ['start: 2030-02-30 10:00', 'start: "2030-02-30 10:00" is not a date'],
  ['start: 2030', 'start: "2030" is not a date'],
  ['count: -2', 'count must be at least -1'],
  ['catchUp: all', 'catchUp must be "once" or "skip"'],
  ['timeout: soon', 'timeout: "soon" is not'],
  ['retry: { delay: "1 hour", maxDelay: "1 minute" }', 'retry.maxDelay is shorter'],
  ['retry: { attempts: 0 }', 'retry.attempts counts the first try'],
  ['require: network', 'require: "network" is not in eventScheduler.requirements'],
  ['params: constructor', 'params: "constructor" is not in eventScheduler.params'],
  ['reschedule: later', 'reschedule must be written "@method:'],
  ['alert: { after: 2 }', 'alert has no "to"'],
  ['action: @method:mods/x.js', 'action must be written "@method:'],
  ['action: @exec:ls', 'action: "@exec:" is no kind of action'],
  ['action: ["ls", "@execute:ls"]', 'action holds shell commands'],
  ['action: ""', 'action holds a command that is empty'],
])('"%s" is refused at its line, and costs only its own event', (line, message) => {
  const others = [
    /^(schedule|interval)/.test(line) ? [] : 'interval: daily',
    line.startsWith('action') ? [] : 'action: ls',
  ];
  const { plan, faults } = readEvent('job', line, ...others.flat());
  expect(faults).toEqual([expect.stringContaining(`4 error: eventScheduler.events.job.${message}`)]);
  expect(plan.events.map(({ name }) => name)).toEqual(['nightlyBackup']);
});

test('what is missing, doubled or unknown is named', () => {
  expect(readEvent('job', 'shedule: daily', 'action: ls').faults).toEqual([
    expect.stringMatching(/^3 error: .*job has no "schedule"/),
    expect.stringMatching(/^4 warning: .*Did you mean "schedule"/),
  ]);
  expect(readEvent('job', 'schedule: daily', 'interval: daily').faults).toEqual([
    expect.stringMatching(/^3 error: .*job has no "action"/),
    expect.stringMatching(/^5 error: .*interval cannot go with/),
  ]);
  const services = read('eventScheduler: {\nservices: {\ns: {\naction: @method:a.js:b\n}\nt: 5\n}\n}');
  expect(services.faults).toEqual([
    expect.stringMatching(/^4 error: .*not a method/),
    expect.stringMatching(/^6 error/),
  ]);
});

test("a sysop's entry overrides a built-in event key by key", () => {
  const backup = (...lines) => {
    const { plan, faults } = readEvent('nightlyBackup', ...lines);
    expect(faults).toEqual([]);
    return plan.events[0];
  };
  expect(backup('enabled: false')).toMatchObject({ enabled: false, when: 'at 3:00' });
  expect(backup('interval: weekly', 'args: [3]', 'retry: { delay: 60 }')).toMatchObject({
    when: 'weekly',
    args: [3],
    retry: { attempts: 3, delayMs: 60_000 },
    action: { path: 'core/backup.js' },
  });
  expect(readEvent('nightlyBackup', 'count: 1', 'schedule: at 3').faults).toEqual([
    expect.stringMatching(/^5 error/),
  ]);
});

test('tuning an event that the board lacks is only a warning', () => {
  expect(readEvent('nntpMaintenance', 'schedule: every 6 hours').faults).toEqual([
    expect.stringMatching(/^3 warning: .*no effect/),
  ]);
  expect(readEvent('nightlyBakup', 'enabled: false').faults).toEqual([
    expect.stringMatching(/^3 warning: .*"nightlyBackup"/),
  ]);
});

test('alerts for all events can be tuned or turned off by one, and warn without a transport', () => {
  const settings = `eventScheduler: {
    alert: { to: "op@example.org", repeat: "6 hours" }
    events: { a: { interval: 5, action: "ls", alert: { after: 3 } }, b: { interval: 5, action: "ls", alert: false } }
  }`;
  const { plan, faults } = read(settings);
  const common = { to: ['op@example.org'], repeatMs: 6 * 3600_000 };
  expect(plan.events.map(({ alert }) => alert)).toEqual([
    { ...common, after: 1 },
    { ...common, after: 3 },
    undefined,
  ]);
  expect(faults).toEqual([expect.stringMatching(/^2 warning: .*"email.transport"/)]);
  expect(read(`${settings}\nemail: { transport: { host: "127.0.0.1" }, inbound: {} }`).faults).toEqual([]);
});

test('every key is in the JSON Schema with a description, and in the manual', () => {
  const { properties } = z.toJSONSchema(eventSchedulerSchema, { io: 'input' });
  const described = [
    properties,
    properties.events.additionalProperties.properties,
    properties.services.additionalProperties.properties,
  ];
  expect(described.flatMap(Object.entries).filter(([, schema]) => !schema.description)).toEqual([]);
  const keys = [eventSchedulerSchema, eventSchema, serviceSchema].flatMap(({ shape }) => Object.keys(shape));
  expect(keys.filter((key) => !manual.includes(`\`${key}\``))).toEqual([]);
});

test('the examples of the manual are accepted', () => {
  const blocks = [...manual.matchAll(/```hjson\n(.*?)```/gs)].map(([, text]) => text);
  expect(blocks.length).toBeGreaterThan(3);
  for (const text of blocks) {
    const { plan, faults } = read(
      text.includes('eventScheduler') ? text : `eventScheduler: {\nevents: {\n${text}}\n}`,
    );
    expect([plan.events.length, faults]).toEqual([2, []]);
  }
});
