import { SysopError } from '../../../base/runtime/errors.ts';
import { moment } from '../../../base/runtime/moment.ts';
import { verbatim } from '../../../base/text/styled.ts';
import { type MciData, requireList, type VerticalMenuView } from '../../../engine/api.ts';
import type { BuiltInOptions } from '../../../engine/feature/built-in-module.ts';
import { FeatureScreen } from '../../../engine/for-features.ts';
import type { Scheduler } from '../../../scheduler/scheduler.ts';
import type { EventStatus, Run } from '../../../scheduler/status.ts';
import { roughLength } from '../../../scheduler/when/phrases.ts';
import type { ConsoleContext } from '../context.ts';

const FORM = 'events';
const VIEW = { events: 1, runs: 2, note: 3 } as const;
const SYSOPS_ONLY = 'GM[sysops]';
/** However busy the scheduler is, the screen is worked out no more often than this. */
const REST_MS = 200;

const wentWrong = (run: Run | null): boolean =>
  ['failed', 'timeout', 'interrupted'].includes(run?.result ?? '');
const firstLine = (text: string | null): string => text?.split('\n')[0] ?? '';
const verdictOf = ({ result, error }: Run): string => (error ? `${result}: ${firstLine(error)}` : result);

/** The scheduler's events and latest runs, as they change. A sysop can run an event or pause it. */
export class ScheduledEvents extends FeatureScreen<ConsoleContext> {
  override menuMethods = {
    runEvent: (): void =>
      this.#act(async (name) => {
        this.#note(`Running ${name}.`);
        return `${name}: ${verdictOf(await this.#scheduler.runNow(name))}`;
      }),
    pauseOrResume: (): void =>
      this.#act(async (name) => {
        const isPaused = this.#scheduler.event(name).paused;
        await (isPaused ? this.#scheduler.resume(name) : this.#scheduler.pause(name));
        return `${name} is ${isPaused ? 'resumed' : 'paused'}.`;
      }),
  };

  #names: readonly string[] = [];
  #isResting = false;
  #isStale = false;
  #unsubscribe: (() => void) | undefined;

  constructor(options: BuiltInOptions<ConsoleContext>) {
    super(options);
    // The stack has applied the menu's own rule, and applies this one next.
    this.menuConfig = { ...this.menuConfig, config: { ...this.menuConfig.config, acs: SYSOPS_ONLY } };
  }

  get #scheduler(): Scheduler {
    return this.feature.scheduler;
  }

  get #events(): VerticalMenuView {
    return requireList(this, FORM, VIEW.events);
  }

  get #chosen(): string | undefined {
    return this.#names[this.#events.focusedItemIndex];
  }

  override async mciReady(mciData: MciData): Promise<void> {
    await this.prepViewController(FORM, 0, mciData.menu);
    const { ui } = this;
    if (ui.hasEnded) return;
    this.#listEvents();
    this.#events.on('index update', () => this.#describeChosen());
    this.#describeChosen();
    this.#unsubscribe = this.#scheduler.subscribe(({ kind }) =>
      ui.guard(() => {
        if (kind === 'plan') this.#listEvents();
        return kind === 'service' || this.#refreshSoon();
      }),
    );
    await this.#refresh();
  }

  override leave(): void | Promise<void> {
    this.#unsubscribe?.();
    return super.leave();
  }

  /** Only the rows in sight are ever looked up. The lightbar stays on its event through a reload. */
  #listEvents(): void {
    const chosen = this.#chosen;
    const names = this.#scheduler.list().map(({ name }) => name);
    this.#names = names;
    this.#events.setItemSource({
      length: names.length,
      at: (index) => this.#eventItem(this.#scheduler.event(names[index] ?? '')),
    });
    this.#events.focusedItemIndex = Math.max(0, names.indexOf(chosen ?? ''));
  }

  async #refreshSoon(): Promise<void> {
    this.#isStale = this.#isResting;
    if (this.#isResting) return;
    this.#isResting = true;
    this.setTimer(REST_MS, () => {
      this.#isResting = false;
      return this.#isStale && this.#refreshSoon();
    });
    await this.#refresh();
  }

  async #refresh(): Promise<void> {
    this.#events.redraw();
    const runs = requireList(this, FORM, VIEW.runs);
    runs.setItems((await this.#scheduler.history(undefined, runs.capacity)).map((run) => this.#runItem(run)));
    runs.redraw();
  }

  /** The keys stay free while a run goes on, and it goes on if the sysop leaves. */
  #act(action: (name: string) => Promise<string>): void {
    const name = this.#chosen;
    if (name === undefined || !this.client.acs.check(SYSOPS_ONLY)) return;
    const { ui } = this;
    ui.guard(async () => {
      const note = await action(name).catch((error: unknown) => {
        if (error instanceof SysopError) return error.message;
        throw error;
      });
      if (ui.hasEnded) return;
      this.#note(note);
      await this.#refresh();
    });
  }

  #describeChosen(): void {
    const name = this.#chosen;
    if (name === undefined) return;
    const { last, action } = this.#scheduler.event(name);
    this.#note(last && wentWrong(last) ? `Last run ${verdictOf(last)}` : action.join('; '));
  }

  #note(text: string): void {
    this.setViewText(FORM, VIEW.note, verbatim(text));
  }

  #time(time: string | null): string {
    return time === null ? '' : moment(time).format(this.getDateTimeFormat());
  }

  #alarm(isOn: boolean): string {
    return isOn ? String(this.menuConfig.config.failureColor ?? '|12') : '';
  }

  #eventItem({ name, schedule, status, next, runs, failures, failuresInARow, last }: EventStatus): object {
    const isFailing = failuresInARow > 0 || wentWrong(last);
    return {
      text: verbatim(name),
      name: verbatim(name),
      schedule: verbatim(schedule),
      status: status === 'idle' && isFailing ? 'failed' : status,
      next: status === 'paused' || status === 'disabled' ? '' : this.#time(next),
      runs,
      failures,
      alarm: this.#alarm(isFailing),
    };
  }

  #runItem(run: Run): object {
    return {
      text: verbatim(run.event),
      name: verbatim(run.event),
      ts: this.#time(run.startedAt),
      trigger: run.trigger,
      took: run.durationMs === null ? '' : roughLength(run.durationMs).replace(/milliseconds?/, 'ms'),
      result: run.result,
      error: verbatim(firstLine(run.error)),
      alarm: this.#alarm(wentWrong(run)),
    };
  }
}
