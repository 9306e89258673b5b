import { suggestOr } from '../../base/config/suggest.ts';
import { writableCopy } from '../../base/config/writable-copy.ts';
import { DAY, HOUR, MINUTE, SECOND } from '../../base/runtime/durations.ts';
import type { AlertPolicy, Backoff, EventPlan, Requirement, RetryPolicy } from '../plan.ts';
import { isEmailAddress } from '../run/email.ts';
import type { Cadence } from '../when/cadence.ts';
import type { Zone } from '../when/zone.ts';
import type { Block, Values } from './block.ts';
import { readAction, readMethod } from './read-action.ts';
import { readTiming } from './read-timing.ts';
import type { eventSchema } from './schema.ts';

type EventKeys = Values<typeof eventSchema>;
type AlertKeys = Exclude<EventKeys['alert'], false | undefined>;

export interface AlertReach {
  readonly hasEmail: boolean;
  readonly defaultUser: string | undefined;
}

/** What events take from the rest of `eventScheduler`. */
export interface Shared {
  readonly zone: Zone | undefined;
  readonly alert: AlertPolicy | undefined;
  readonly reach: AlertReach;
  readonly params: ReadonlyMap<string, Record<string, unknown>>;
  readonly requirements: ReadonlyMap<string, Requirement>;
}

export function readBackoff(
  block: Block<{ readonly delay?: unknown; readonly maxDelay?: unknown }>,
  usualMaxMs: number,
): Backoff {
  const maxDelayMs = block.length('maxDelay');
  const delayMs = block.length('delay') ?? Math.min(SECOND, maxDelayMs ?? SECOND);
  if (maxDelayMs !== undefined && maxDelayMs < delayMs) block.refuse('maxDelay', ' is shorter than "delay".');
  return { delayMs, maxDelayMs: maxDelayMs ?? Math.max(delayMs, usualMaxMs) };
}

export function readAlert(
  block: Block<AlertKeys>,
  { alert, reach: { hasEmail, defaultUser } }: Pick<Shared, 'alert' | 'reach'>,
): AlertPolicy {
  const { after = alert?.after ?? 1, to } = block.values;
  const written = [to ?? []].flat().map((each) => each.trim());
  const addresses = written.filter((each) => defaultUser === undefined || each.includes('@'));
  const stranger = addresses.find((each) => !isEmailAddress(each));
  if (stranger !== undefined) block.refuse('to', `: ${JSON.stringify(stranger)} is not an e-mail address.`);
  if (addresses.length > 0 && !hasEmail) block.warn('to', ' gets no alerts until "email.transport" is set.');
  const recipients = to === undefined ? (alert?.to ?? [defaultUser ?? []].flat()) : written;
  return { after, repeatMs: block.length('repeat') ?? alert?.repeatMs ?? DAY, to: recipients };
}

function readEventAlert(block: Block<EventKeys>, shared: Shared): AlertPolicy | undefined {
  const { alert } = block.values;
  if (alert === false) return undefined;
  const policy = alert ? readAlert(block.inner('alert', alert), shared) : shared.alert;
  if (policy?.to.length) return policy;
  return alert && block.refuse('alert', ' has no "to". Add the address to write to.');
}

function readRetry(block: Block<EventKeys>, byDefault: boolean, cadence: Cadence): RetryPolicy | undefined {
  const { retry = byDefault } = block.values;
  if (retry === false) return undefined;
  const tuning = block.inner('retry', retry === true ? {} : retry);
  const { attempts = -1, interrupted = false } = tuning.values;
  if (attempts === 0)
    tuning.refuse('attempts', ' counts the first try too. For no retries write "retry: false".');
  // A frequent event should not be slow to notice that all is well again.
  const usualMaxMs = Math.min(HOUR, Math.max(MINUTE, cadence.ms ?? HOUR));
  return {
    ...readBackoff(tuning, usualMaxMs),
    attempts: attempts < 0 ? Number.POSITIVE_INFINITY : attempts,
    interrupted,
  };
}

function lookUp<T>(
  block: Block<EventKeys>,
  key: 'params' | 'require',
  name: string,
  known: ReadonlyMap<string, T>,
): T | undefined {
  const home = `eventScheduler.${key === 'params' ? key : 'requirements'}`;
  const problem = (): string =>
    `: ${JSON.stringify(name)} is not in ${home}. ${suggestOr(name, known.keys(), 'Add it there.')}`;
  return known.get(name) ?? block.refuse(key, problem());
}

function readTimeout(block: Block<EventKeys>, isMethod: boolean): number | undefined {
  const { timeout } = block.values;
  if (timeout === false || String(timeout).toLowerCase() === 'never') return undefined;
  return block.length('timeout') ?? (isMethod ? HOUR : undefined);
}

export function readEvent(name: string, block: Block<EventKeys>, shared: Shared): EventPlan | undefined {
  const { args = [], params = {}, require = [], catchUp = 'once', reschedule } = block.values;
  const timing = readTiming(block, shared.zone);
  const action = readAction(block);
  const isMethod = action?.kind === 'method';
  const event = {
    name,
    catchUp,
    args,
    reschedule: reschedule === undefined ? undefined : readMethod(block, 'reschedule'),
    params:
      typeof params === 'string'
        ? (lookUp(block, 'params', params, shared.params) ?? {})
        : writableCopy(params),
    requirements: [require]
      .flat()
      .flatMap((each) => lookUp(block, 'require', each, shared.requirements) ?? []),
    timeoutMs: readTimeout(block, isMethod),
    retry: readRetry(block, !isMethod, timing.cadence),
    alert: readEventAlert(block, shared),
  };
  return action && block.isSound ? Object.assign(event, timing, { action }) : undefined;
}
