import { type Diagnostic, errorAt, tidyDiagnostics, warningAt } from '../../base/config/diagnostic.ts';
import { locate, type SourceLocation, shareLocations } from '../../base/config/source-location.ts';
import { didYouMean } from '../../base/config/suggest.ts';
import { type ConfigObject, fillGaps, isConfigObject, member } from '../../base/config/tree.ts';
import { writableCopy } from '../../base/config/writable-copy.ts';
import { MINUTE } from '../../base/runtime/durations.ts';
import { atOnce, type Steps } from '../../base/runtime/steps.ts';
import type { EmailSettings, EventPlan, Plan, Requirement, ServicePlan } from '../plan.ts';
import { zoneNamed } from '../when/zone.ts';
import { Block, type Values } from './block.ts';
import { readAction, readLines } from './read-action.ts';
import { type AlertReach, readAlert, readBackoff, readEvent, type Shared } from './read-event.ts';
import { emailSchema, eventSchemaFor, serviceSchema, settingsSchema } from './schema.ts';

export interface ReadOptions {
  /** Default blocks by name. The sysop's entry of the same name overrides one key by key. */
  readonly builtInEvents?: Readonly<Record<string, ConfigObject>>;
  /** The `email` block. */
  readonly email?: unknown;
  /** Where a channel takes user names: who is told if an alert names nobody. */
  readonly defaultUser?: string;
}

export interface ReadPlan {
  plan: Plan;
  diagnostics: Diagnostic[];
}

const ROOT = 'eventScheduler';
const EVENTS_PER_STEP = 20;
const MAX_NAME_LENGTH = 100;

/** ENiGMA½ supplies these, so a board may tune one without giving all of it. */
const ENIGMA_EVENTS: ReadonlySet<string> = new Set([
  'dailyMaintenance',
  'trimMessageAreas',
  'nntpMaintenance',
  'updateFileAreaStats',
  'forgotPasswordMaintenance',
  'twoFactorRegisterTokenMaintenance',
  'activityPubActorCacheMaintenance',
  'activityPubSharedInboxMaintenance',
]);

const blockIn = (container: unknown, key: string): ConfigObject => {
  const value = member(container, key);
  return isConfigObject(value) ? value : {};
};

function withDefaults(own: unknown, builtIn: ConfigObject | undefined): unknown {
  if (!builtIn || !isConfigObject(own)) return own ?? builtIn;
  const replaced = 'interval' in own ? 'schedule' : 'schedule' in own ? 'interval' : undefined;
  const defaults = Object.fromEntries(Object.entries(builtIn).filter(([key]) => key !== replaced));
  return fillGaps(own, shareLocations(defaults, builtIn), 'objects');
}

function nameFault(name: string, at: SourceLocation | undefined): Diagnostic | undefined {
  if (name !== '' && name.length <= MAX_NAME_LENGTH && !/[\p{Cc}\p{Cs}]/u.test(name)) return undefined;
  const rule = `a name has 1 to ${MAX_NAME_LENGTH} characters, none of them a control character`;
  return errorAt(at, `${ROOT} cannot hold ${JSON.stringify(name.slice(0, MAX_NAME_LENGTH))}: ${rule}.`);
}

/** An entry that can only be meant for a built-in event, when there is none of that name. */
function explainStray(name: string, entry: unknown, builtInNames: readonly string[]): string | undefined {
  if (!isConfigObject(entry)) return undefined;
  const path = `${ROOT}.events.${name}`;
  if (ENIGMA_EVENTS.has(name) && !('action' in entry && ('schedule' in entry || 'interval' in entry))) {
    return `${path} tunes an ENiGMA½ event that this board does not have, so it has no effect. Remove it.`;
  }
  if (entry.enabled !== false || 'action' in entry) return undefined;
  const meant = didYouMean(name, builtInNames);
  return `${path} turns off an event that does not exist. ${meant ? `Did you mean "${meant}"?` : 'Remove it.'}`;
}

function* readEvents(
  own: ConfigObject,
  options: ReadOptions,
  shared: Shared,
  found: Diagnostic[],
): Steps<EventPlan[]> {
  const builtIn = new Map(Object.entries(options.builtInEvents ?? {}));
  const builtInNames = [...builtIn.keys()];
  const events: EventPlan[] = [];
  let count = 0;
  for (const name of new Set([...builtInNames, ...Object.keys(own)])) {
    const at = locate(own, name);
    const entry = withDefaults(member(own, name), builtIn.get(name));
    const stray = builtIn.has(name) ? undefined : explainStray(name, entry, builtInNames);
    const fault = nameFault(name, at) ?? (stray ? warningAt(at, stray) : undefined);
    if (fault) found.push(fault);
    const block = fault
      ? undefined
      : Block.of(eventSchemaFor(entry), entry, [ROOT, 'events', name], found, at);
    const event = block && readEvent(name, block, shared);
    if (event) events.push(event);
    if (++count % EVENTS_PER_STEP === 0) yield;
  }
  return events;
}

function readServices(own: ConfigObject, found: Diagnostic[]): ServicePlan[] {
  return Object.keys(own).flatMap((name) => {
    const at = locate(own, name);
    const fault = nameFault(name, at);
    if (fault) found.push(fault);
    const block = fault ? undefined : Block.of(serviceSchema, own[name], [ROOT, 'services', name], found, at);
    if (!block) return [];
    const command = readAction(block);
    if (command?.kind === 'method') return block.refuse('action', ' must be a command, not a method.') ?? [];
    const backoff = readBackoff(block.inner('retry', block.values.retry ?? {}), MINUTE);
    return command && block.isSound && block.values.enabled !== false ? { name, command, backoff } : [];
  });
}

function readShared(block: Block<Values<typeof settingsSchema>>, reach: AlertReach): Shared {
  const { alert, params = {}, requirements = {} } = block.values;
  const commands = block.inner('requirements', requirements);
  const requirementNamed = (name: string): [string, Requirement] => [
    name,
    // One that is refused can never be met.
    { name, command: { kind: 'shell', lines: readLines(commands, name) ?? ['exit 1'], parallel: false } },
  ];
  return {
    zone: block.read('timezone', zoneNamed),
    alert: alert && readAlert(block.inner('alert', alert), { alert: undefined, reach }),
    reach,
    params: new Map(Object.entries(writableCopy(params))),
    requirements: new Map(Object.keys(requirements).map(requirementNamed)),
  };
}

function readEmail(tree: unknown, found: Diagnostic[]): EmailSettings | undefined {
  const { transport, defaultFrom } = Block.of(emailSchema, tree ?? {}, ['email'], found)?.values ?? {};
  return transport === undefined ? undefined : { transport, from: defaultFrom ?? undefined };
}

/** Reads the `eventScheduler` block. The plan leaves out each event and service that has an error. */
export function readSchedulerConfig(tree: unknown, options: ReadOptions = {}): ReadPlan {
  return atOnce(readSchedulerSteps(tree, options));
}

export function* readSchedulerSteps(tree: unknown, options: ReadOptions): Steps<ReadPlan> {
  const found: Diagnostic[] = [];
  const email = readEmail(options.email, found);
  const block = Block.of(settingsSchema, tree ?? {}, [ROOT], found);
  const { maxConcurrent = 32, maxHistory = 100 } = block?.values ?? {};
  const shared =
    block && readShared(block, { hasEmail: email !== undefined, defaultUser: options.defaultUser });
  const events = shared ? yield* readEvents(blockIn(tree, 'events'), options, shared, found) : [];
  const services = readServices(blockIn(tree, 'services'), found);
  return {
    plan: { events, services, maxConcurrent, maxHistory, email },
    diagnostics: tidyDiagnostics(found),
  };
}
