// The console's three live screens. Each is built on a form that has just been shown.

import { format } from '../../../base/text/format.ts';
import { verbatim } from '../../../base/text/styled.ts';
import {
  type Caller,
  FIRST_INFO_VIEW,
  MultiLineView,
  requireList,
  type ScreenModule,
  TextView,
  VerticalMenuView,
  type View,
} from '../../../engine/api.ts';
import type { StatusRow } from '../../../engine/feature/context.ts';
import { liveSource } from '../../../engine/for-features.ts';
import {
  LINES_KEPT_OF_A_LEVEL,
  type LogLevel,
  type LogLine,
  recentOf,
} from '../../../engine/session/recent-log.ts';
import { UserProperty } from '../../../engine/users/user-property.ts';
import { type Backlog, rowFields } from './backlog.ts';
import { figuresFor } from './figures.ts';
import { describeEntry, listLog } from './log-entries.ts';
import type { Viewpoint } from './look.ts';
import { NodeList, nodeFields } from './node-list.ts';
import { NoteLine } from './note-line.ts';

/** What lasts from one screen to the next. */
export interface ConsoleState extends Viewpoint {
  readonly module: ScreenModule;
  readonly backlog: Backlog;
  logLevel: LogLevel;
  chosen: Caller | undefined;
}

export interface LiveScreen {
  /** Brings it up to date. Only what has changed is sent. */
  redraw(): void;
}

const VIEW = { nodes: 1, log: 2, detail: 3, note: 4, events: 5, mail: 6 } as const;
const SIDE_VIEW = { list: 1, detail: 2 } as const;

function showDetail(view: View | undefined, template: string, values: object): void {
  if (view instanceof MultiLineView) view.setFormatted(template, values);
  else if (view instanceof TextView) view.setStyledText(format(template.replaceAll('\n', ' '), values));
}

export class MainScreen implements LiveScreen {
  readonly note: NoteLine;
  readonly #state: ConsoleState;
  readonly #nodes: NodeList;
  #shownLog = '';
  #lastCaller = { userId: 0, realName: '' };

  constructor(state: ConsoleState, hint: string) {
    const { module } = state;
    const list = requireList(module, 'main', VIEW.nodes);
    this.#state = state;
    this.#nodes = new NodeList(list, module.caller, state);
    this.note = new NoteLine(module.ui, module.getView('main', VIEW.note), hint);
    list.on('index update', () => this.#describeChosen());
    // The detail may be an edit field, which must not take the keys.
    const detail = module.getView('main', VIEW.detail);
    if (detail) detail.acceptsFocus = false;
  }

  redraw(): void {
    const { module, backlog, logLevel } = this.#state;
    const { events, mail } = backlog;
    const troubleIn = (rows: readonly StatusRow[]): number => rows.filter((row) => row.isTrouble).length;
    this.#nodes.refresh(this.#state.chosen);
    this.#describeChosen();
    this.#showLog();
    this.#fill(VIEW.events, events, 'No events');
    this.#fill(VIEW.mail, mail, 'Nothing is waiting');
    module.updateCustomViewTextsWithFilter('main', FIRST_INFO_VIEW, {
      ...figuresFor(module.caller, this.#state, this.#lastCallersRealName()),
      logLevel,
      failedEventCount: troubleIn(events),
      mailQueueCount: mail.length,
      stuckMailCount: troubleIn(mail),
    });
  }

  #describeChosen(): void {
    const { module, look } = this.#state;
    const { chosen } = this.#nodes;
    this.#state.chosen = chosen;
    const template = look.text('nodeStatusSelectionFormat', '{text}');
    if (chosen) showDetail(module.getView('main', VIEW.detail), template, nodeFields(chosen, this.#state));
  }

  #list(id: number): VerticalMenuView | undefined {
    const view = this.#state.module.getView('main', id);
    return view instanceof VerticalMenuView ? view : undefined;
  }

  #showLog(): void {
    const { look, logLevel } = this.#state;
    const recent = recentOf(this.#state.context.log);
    const view = this.#list(VIEW.log);
    const wanted = `${recent.serial} ${logLevel}`;
    if (view && wanted !== this.#shownLog) listLog(view, recent.last(view.capacity, logLevel), look);
    this.#shownLog = wanted;
  }

  #fill(id: number, rows: readonly StatusRow[], whenEmpty: string): void {
    const view = this.#list(id);
    if (!view) return;
    const items = rows.slice(0, view.capacity).map((row) => rowFields(row, this.#state.look));
    view.setItems(items.length > 0 ? items : [whenEmpty]);
    view.redraw();
  }

  /** Read once for each new caller, and so shown from the next redraw. */
  #lastCallersRealName(): string {
    const { stats, users } = this.#state.context;
    const userId = stats.lastLogin?.userId ?? 0;
    if (userId !== this.#lastCaller.userId) {
      const caller = { userId, realName: '' };
      this.#lastCaller = caller;
      this.#state.module.ui.guard(async () => {
        caller.realName = (await users.byId(userId))?.getProperty(UserProperty.RealName) ?? '';
      });
    }
    return this.#lastCaller.realName;
  }
}

/** The log as it was on opening, so that nothing moves while it is read. */
export class LogScreen implements LiveScreen {
  readonly #state: ConsoleState;
  readonly #list: VerticalMenuView;
  #lines: readonly LogLine[] = [];
  #shownLevel: LogLevel | undefined;

  constructor(state: ConsoleState) {
    this.#state = state;
    this.#list = requireList(state.module, 'fullLog', SIDE_VIEW.list);
    this.#list.on('index update', () => this.#describeChosen());
  }

  get #detail(): MultiLineView | undefined {
    const view = this.#state.module.getView('fullLog', SIDE_VIEW.detail);
    return view instanceof MultiLineView ? view : undefined;
  }

  redraw(): void {
    const { module, look, logLevel } = this.#state;
    if (logLevel === this.#shownLevel) return;
    this.#shownLevel = logLevel;
    const limit = Math.max(1, Number(module.menuConfig.config.fullLogLimit) || LINES_KEPT_OF_A_LEVEL);
    this.#lines = recentOf(this.#state.context.log).last(limit, logLevel);
    listLog(this.#list, this.#lines, look);
    this.#describeChosen();
    module.updateCustomViewTextsWithFilter('fullLog', FIRST_INFO_VIEW, { logLevel });
  }

  turnDetailPage(direction: 1 | -1): void {
    if (direction < 0) this.#detail?.keyPressPageUp();
    else this.#detail?.keyPressPageDown();
  }

  #describeChosen(): void {
    const detail = this.#detail;
    if (detail) describeEntry(detail, this.#lines[this.#list.focusedItemIndex], this.#state.look);
  }
}

/** All pages, mail and events, with the whole reason for the chosen one. */
export class BacklogScreen implements LiveScreen {
  readonly #state: ConsoleState;
  readonly #list: VerticalMenuView;
  #rows: readonly StatusRow[] = [];

  constructor(state: ConsoleState) {
    this.#state = state;
    this.#list = requireList(state.module, 'backlog', SIDE_VIEW.list);
    this.#list.setItemSource(
      liveSource(
        () => this.#rows,
        (row) => rowFields(row, state.look),
      ),
    );
    this.#list.on('index update', () => this.#describeChosen());
  }

  redraw(): void {
    const { pages, mail, events } = this.#state.backlog;
    this.#rows = [...pages, ...mail, ...events];
    this.#list.redraw();
    this.#describeChosen();
  }

  #describeChosen(): void {
    const { module, look } = this.#state;
    const row = this.#rows[this.#list.focusedItemIndex];
    const template = row ? look.text('backlogSelectionFormat', '{name}  {ts}\n{detail}') : '{text}';
    const values = row ? rowFields(row, look) : { text: verbatim('Nothing is waiting.') };
    showDetail(module.getView('backlog', SIDE_VIEW.detail), template, values);
  }
}
