import type { Clock } from '../../base/runtime/clock.ts';
import { toError } from '../../base/runtime/errors.ts';
import { Lock } from '../../base/runtime/lock.ts';
import type { Log } from '../../base/runtime/log.ts';
import type { EventState, RunRecord } from '../event-state.ts';
import type { AlertPolicy, EventPlan } from '../plan.ts';
import type { Ledger } from '../store/ledger.ts';

export interface Alert {
  readonly event: string;
  readonly kind: 'failing' | 'recovered';
  /** One recipient, so that one who cannot be reached costs the others nothing. */
  readonly to: string;
  readonly subject: string;
  readonly text: string;
}

/** One way of reaching the sysop. */
export interface AlertChannel {
  accepts(recipient: string): boolean;
  send(alert: Alert): Promise<void>;
}

export interface AlertParts {
  readonly clock: Clock;
  readonly log: Log;
  readonly ledger: Ledger;
  readonly channels: () => readonly AlertChannel[];
}

type Fault = Pick<RunRecord, 'error' | 'output'>;

function alertDue(policy: AlertPolicy, state: EventState, now: number): Alert['kind'] | undefined {
  if (state.failuresInARow === 0) return state.alertOpen ? 'recovered' : undefined;
  const quiet = state.alertedAt !== null && Math.abs(now - state.alertedAt) < policy.repeatMs;
  return state.failuresInARow >= policy.after && !quiet ? 'failing' : undefined;
}

function compose(
  event: string,
  { failuresInARow, last }: EventState,
  fault?: Fault,
): Pick<Alert, 'subject' | 'text'> {
  const started = last ? [`Last run: ${new Date(last.startedAt).toISOString()}`] : [];
  const times = failuresInARow === 1 ? 'has failed' : `has failed ${failuresInARow} times in a row`;
  const subject = `Scheduled event "${event}" ${fault ? times : 'has recovered'}`;
  const cause = fault ? [`Error: ${fault.error}`] : [];
  const output = fault?.output ? ['', 'Its last output:', fault.output] : [];
  return { subject, text: [`${subject}.`, '', ...started, ...cause, ...output].join('\n') };
}

/** An alert counts as sent only once it has gone to someone. Until then, each later run tries again. */
export class Alerts {
  readonly #parts: AlertParts;
  readonly #waiting = new Set<string>();
  /** One at a time, so that a thousand failures do not open a thousand connections. */
  readonly #sending = new Lock();

  constructor(parts: AlertParts) {
    this.#parts = parts;
  }

  /** Call it after each success, and after each failure with its `fault`. */
  consider(event: EventPlan, fault?: Fault): void {
    const { ledger, clock } = this.#parts;
    const { name, alert: policy } = event;
    if (!policy || this.#waiting.has(name)) return;
    const state = ledger.get(name);
    const now = clock.now();
    const kind = alertDue(policy, state, now);
    if (kind !== (fault ? 'failing' : 'recovered')) return;
    this.#waiting.add(name);
    void this.#sending.run(async () => {
      const sent = await this.#send({ event: name, kind, ...compose(name, state, fault) }, policy.to);
      this.#waiting.delete(name);
      if (!sent) return;
      const alertedAt = fault ? clock.now() : state.alertedAt;
      ledger.set(name, { ...ledger.get(name), alertedAt, alertOpen: fault !== undefined });
      // It may have recovered while the message was on its way.
      this.consider(event);
      await ledger.save();
    });
  }

  async allSent(): Promise<void> {
    while (!this.#sending.isFree) await this.#sending.settled();
  }

  async #send(alert: Omit<Alert, 'to'>, recipients: readonly string[]): Promise<boolean> {
    const { log, channels } = this.#parts;
    const { event, kind } = alert;
    let sent = false;
    for (const channel of channels()) {
      for (const to of recipients.filter((recipient) => channel.accepts(recipient))) {
        try {
          await channel.send({ ...alert, to });
          sent = true;
        } catch (error) {
          // The message alone: a mail error's other fields can hold the login.
          log.error({ event, kind, error: toError(error).message }, 'Cannot send an alert');
        }
      }
    }
    if (sent) log.info({ event, kind }, 'Alert sent');
    return sent;
  }
}
