import type { Timer } from '../../base/runtime/clock.ts';
import { toError } from '../../base/runtime/errors.ts';
import type { FeatureContext, StatusRow } from '../../engine/feature/context.ts';
import type { MessageHeader, Messages } from '../messages/index.ts';
import type { FtnAddress } from './address.ts';
import type { Mailer } from './binkp/mailer.ts';
import type { SessionResult } from './binkp/session-result.ts';
import type { FtnConfig } from './ftn-config.ts';
import { exportsAtOnce, MailEvent, type MailEventName } from './mail-events.ts';
import { createMailParts } from './mail-parts.ts';
import { FTN } from './network.ts';
import { mailRow, mailRows } from './status-rows.ts';
import { SETTLE_MS } from './tosser/limits.ts';
import type { ScanReport, TossReport } from './tosser/reports.ts';
import type { Tosser } from './tosser/tosser.ts';

type MailContext = FeatureContext<FtnConfig | undefined, { readonly messages: Messages }>;

/** How soon to look again at a link whose busy flag someone else holds. */
const BUSY_RETRY_MS = 30_000;

/** Joins the message base, the tosser and the mailer, by starting each one's event when another has work for it. */
export class NetworkMail {
  readonly tosser: Tosser;
  readonly mailer: Mailer;
  readonly context: MailContext;
  readonly #config: () => FtnConfig | undefined;
  readonly #timers = new Map<MailEventName, Timer>();
  #isRunning = false;
  /** How many commands are calling links, and will toss what arrives. */
  #callingCommands = 0;

  constructor(context: MailContext) {
    const { clock, log, settings: config } = context;
    const messages = context.needs.messages.base;
    this.context = context;
    this.#config = config;
    const parts = createMailParts({
      data: { ...context, messages },
      clock,
      log,
      setup: () => ({ config: context.config(), ftn: config() }),
      onReceived: () => this.#callingCommands === 0 && this.#startEvent(MailEvent.Import),
      // The busy flag that held up an export may have been this session's.
      onSession: () => this.#timers.has(MailEvent.Export) && this.#startEvent(MailEvent.Export),
    });
    this.tosser = parts.tosser;
    this.mailer = parts.mailer;
    messages.onStored((headers) => {
      if (headers.some((header) => this.#leavesAtOnce(header))) this.#startEvent(MailEvent.Export);
    });
  }

  async start(): Promise<void> {
    this.#isRunning = true;
    await this.context.listen(this.mailer.protocol);
  }

  async stop(): Promise<void> {
    this.#isRunning = false;
    for (const timer of this.#timers.values()) timer.cancel();
    await this.mailer.close();
  }

  /** It goes to the database and the disk. A fault there is shown as a row. */
  status(): Promise<StatusRow[]> {
    return this.tosser
      .status()
      .then(mailRows, (error: unknown) => [
        mailRow('queue', 'unreadable', toError(error).message, undefined, true),
      ]);
  }

  async toss(signal?: AbortSignal, settleMs?: number): Promise<TossReport> {
    const report = await this.tosser.toss(signal, settleMs);
    // A file that is still cut short then will be rejected, and so not lie there unnoticed.
    if (report.unfinished.length > 0) this.#startEventAfter(MailEvent.Import, SETTLE_MS);
    return this.#followUp(report);
  }

  async scan(signal?: AbortSignal): Promise<ScanReport> {
    return this.#followUp(await this.tosser.scan(signal));
  }

  /** For a command that tosses next and reports on it, so the import event leaves what arrives alone. */
  async callBeforeToss(links: readonly FtnAddress[], signal: AbortSignal): Promise<SessionResult[]> {
    this.#callingCommands++;
    try {
      return await Promise.all(links.map((address) => this.mailer.poll(address, signal)));
    } finally {
      this.#callingCommands--;
      if (signal.aborted) this.#startEvent(MailEvent.Import);
    }
  }

  #followUp<Report extends TossReport | ScanReport>(report: Report): Report {
    const debounceMs = this.#config()?.binkp.crashmailDebounceMs ?? 0;
    if (report.links.length > 0) this.#startEventAfter(MailEvent.Deliver, debounceMs);
    if (report.busyLinks.length > 0) this.#startEventAfter(MailEvent.Export, BUSY_RETRY_MS);
    return report;
  }

  #leavesAtOnce({ areaTag, toAddress, fromNetwork }: MessageHeader): boolean {
    const config = this.#config();
    if (!config || fromNetwork === FTN.name || !exportsAtOnce(config)) return false;
    return toAddress !== undefined || config.areas.some((area) => area.areaTag === areaTag);
  }

  #startEvent(name: MailEventName): void {
    const { scheduler } = this.context;
    this.#timers.get(name)?.cancel();
    this.#timers.delete(name);
    if (this.#isRunning && scheduler.list().some((event) => event.name === name)) scheduler.trigger(name);
  }

  #startEventAfter(name: MailEventName, delayMs: number): void {
    if (!this.#isRunning || this.#timers.has(name)) return;
    this.#timers.set(
      name,
      this.context.clock.after(delayMs, () => this.#startEvent(name)),
    );
  }
}
