// What the scheduler is to do, once the settings have been read.
import type { SourceLocation } from '../base/config/source-location.ts';
import type { Cadence } from './when/cadence.ts';
import type { Start } from './when/start.ts';
import type { Zone } from './when/zone.ts';

export interface Method {
  readonly kind: 'method';
  readonly path: string;
  readonly name: string;
  readonly at: SourceLocation | undefined;
}

export type Command =
  | { readonly kind: 'execute'; readonly program: string; readonly args: readonly string[] }
  | { readonly kind: 'shell'; readonly lines: readonly string[]; readonly parallel: boolean };

export type Action = Method | Command;

export interface Backoff {
  readonly delayMs: number;
  readonly maxDelayMs: number;
}

export interface RetryPolicy extends Backoff {
  /** Tries for one due time, the first included. */
  readonly attempts: number;
  /** Whether a run that a crash or a stop cut off is tried again. */
  readonly interrupted: boolean;
}

/** All that decides when an event is due. */
export interface Timing {
  readonly enabled: boolean;
  readonly cadence: Cadence;
  readonly zone: Zone;
  readonly start: Start | undefined;
  readonly count: number;
  readonly skipFirst: boolean;
  readonly catchUp: 'once' | 'skip';
  readonly retry: RetryPolicy | undefined;
  readonly reschedule: Method | undefined;
  /** A stored due time stands for as long as this stays the same. */
  readonly key: string;
}

export interface AlertPolicy {
  readonly after: number;
  readonly repeatMs: number;
  readonly to: readonly string[];
}

export interface Requirement {
  readonly name: string;
  readonly command: Command;
}

export interface EventPlan extends Timing {
  readonly name: string;
  /** `schedule` and `interval` as they were written. */
  readonly when: string;
  readonly watches: readonly string[];
  readonly runOnStart: boolean;
  readonly action: Action;
  readonly args: readonly unknown[];
  /** Events that name the same set hold the same object. */
  readonly params: Record<string, unknown>;
  readonly requirements: readonly Requirement[];
  readonly timeoutMs: number | undefined;
  readonly alert: AlertPolicy | undefined;
}

export interface ServicePlan {
  readonly name: string;
  readonly command: Command;
  readonly backoff: Backoff;
}

export interface EmailSettings {
  /** Options or a URL, for nodemailer. */
  readonly transport: object | string;
  readonly from: string | undefined;
}

export interface Plan {
  readonly events: readonly EventPlan[];
  readonly services: readonly ServicePlan[];
  readonly maxConcurrent: number;
  /** Runs kept for each event. */
  readonly maxHistory: number;
  readonly email: EmailSettings | undefined;
}

/** The wait after one more failure. `lastMs` is 0 after a success. */
export function nextDelay({ delayMs, maxDelayMs }: Backoff, lastMs: number): number {
  return Math.min(maxDelayMs, Math.max(delayMs, 2 * lastMs));
}

/** One line for each command. Arguments are left out, because they may be secret. */
export function describeAction(action: Action): string[] {
  if (action.kind === 'shell') return [...action.lines];
  return [action.kind === 'method' ? `@method:${action.path}:${action.name}` : `@execute:${action.program}`];
}
