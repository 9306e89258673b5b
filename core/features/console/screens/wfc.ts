import { counted } from '../../../base/text/plural.ts';
import { type Caller, type FormData, showOnlyForm } from '../../../engine/api.ts';
import type { BuiltInOptions } from '../../../engine/feature/built-in-module.ts';
import {
  FeatureScreen,
  isSeenBy,
  NavigationError,
  removeForms,
  WatchScreen,
} from '../../../engine/for-features.ts';
import type { ConsoleContext } from '../context.ts';
import { Backlog } from './backlog.ts';
import { levelAfter, levelNamed } from './log-entries.ts';
import { Look } from './look.ts';
import { nameOf } from './node-list.ts';
import { withPlainParts } from './plain-menu.ts';
import { BacklogScreen, type ConsoleState, type LiveScreen, LogScreen, MainScreen } from './screens.ts';

const FORM_ID = { main: 0, help: 1, fullLog: 2, kick: 3, backlog: 4 } as const;
const REDRAW_EVERY_MS = 1000;
/** For what has to be read from the database and the disk. */
const READ_EVERY_MS = 15_000;
/** Digits typed this close together are one node number. */
const SAME_NUMBER_MS = 1000;

type SavedState = Pick<ConsoleState, 'logLevel' | 'chosen'>;

function refusalOf(caller: Caller): string | undefined {
  const { isSecure, isLocal } = caller.connection;
  if (!caller.user.isGroupMember('sysops')) return 'The console is for sysops only.';
  return isSecure || isLocal ? undefined : 'The console needs a secure or local connection, such as SSH.';
}

/** The waiting-for-caller console. */
export class WaitingForCaller extends FeatureScreen<ConsoleContext> {
  override menuMethods = {
    setNodeStatusSelection: (formData: FormData): void => this.#chooseByDigit(formData.ch ?? ''),
    selectPagingNode: (): void => this.#chooseNextPage(),
    dismissPage: (): Promise<void> => this.#withChosen((caller) => this.#dismiss(caller)),
    messageSelectedNode: (): Promise<void> => this.#withChosen((caller) => this.#message(caller)),
    messageAllNodes: (): Promise<void> => this.#message('all'),
    chatWithSelectedNode: (): Promise<void> => this.#withChosen((caller) => this.#chat(caller)),
    watchSelectedNode: (): Promise<void> => this.#withChosen((caller) => this.#watch(caller)),
    kickSelectedNode: (): Promise<void> => this.#withChosen((caller) => this.#askToKick(caller)),
    kickNodeYes: (): void => this.#answerKick?.(true),
    kickNodeNo: (): void => this.#answerKick?.(false),
    toggleAvailable: (): void => this.#toggleAvailable(),
    toggleVisible: (): void => this.#toggleVisible(),
    cycleLogLevel: (): void => this.#cycleLogLevel(),
    displayHelp: async (): Promise<void> => {
      await this.#open('help', () => undefined);
      await this.readKey();
      await this.#showMain();
    },
    displayBacklog: (): Promise<void> => this.#open('backlog', () => new BacklogScreen(this.#state)),
    exitBacklog: (): Promise<void> => this.#showMain(),
    displayFullLog: (): Promise<void> => this.#open('fullLog', () => new LogScreen(this.#state)),
    exitFullLog: (): Promise<void> => this.#showMain(),
    scrollFullLogDetailPageUp: (): void => this.#turnDetailPage(-1),
    scrollFullLogDetailPageDown: (): void => this.#turnDetailPage(1),
  };

  readonly #state: ConsoleState;
  readonly #hint: string;
  #screen: LiveScreen | undefined;
  /** Draws the screen from nothing. */
  #rebuild: (() => Promise<void>) | undefined;
  #drawnSize = '';
  #typedNumber = { digits: '', at: 0 };
  #answerKick: ((isYes: boolean) => void) | undefined;
  #visibilityToRestore: boolean | undefined;
  #stopListening: (() => void) | undefined;

  constructor(options: BuiltInOptions<ConsoleContext>) {
    super(options);
    const { entry, hint } = withPlainParts(options.menuConfig);
    const look = new Look(this);
    this.menuConfig = entry;
    this.#hint = hint;
    const backlog = new Backlog(options.feature);
    const { community } = options.feature.needs;
    const logLevel = levelNamed(look.text('quickLogLevel', 'info'));
    this.#state = {
      module: this,
      context: options.feature,
      look,
      community,
      backlog,
      logLevel,
      chosen: undefined,
    };
  }

  override async initSequence(): Promise<void> {
    if (refusalOf(this.caller)) return this.#refuse();
    await this.displayQueuedInterruptions();
    if (this.ui.hasEnded) return;
    this.#applyVisibility();
    this.#stopListening = this.#state.community.chats.onChange(({ kind, caller }) => {
      if (kind === 'paged') this.#report(`${nameOf(caller)} is paging you from node ${caller.node}.`);
    }, this.caller);
    await this.#showMain();
    this.setTimer(REDRAW_EVERY_MS, () => this.#tick());
    this.ui.guard(() => this.#readSlowParts());
  }

  override leave(): void {
    if (this.#screen instanceof WatchScreen) this.#screen.stop();
    this.#screen = undefined;
    this.#stopListening?.();
    this.#state.backlog.close();
    this.caller.isVisible = this.#visibilityToRestore ?? this.caller.isVisible;
    this.detachViewControllers();
  }

  override getSaveState(): SavedState {
    const { logLevel, chosen } = this.#state;
    return { logLevel, chosen };
  }

  override restoreSavedState(saved: SavedState): void {
    Object.assign(this.#state, saved);
  }

  get #main(): MainScreen | undefined {
    return this.#screen instanceof MainScreen ? this.#screen : undefined;
  }

  get #size(): string {
    return `${this.ui.screen.width}x${this.ui.screen.height}`;
  }

  /** False for `lightbar console`, which is in no list of callers. */
  get #isCall(): boolean {
    return this.board.callers.ofUser(this.caller.user.userId) === this.caller;
  }

  async #refuse(): Promise<void> {
    const { log, user } = this.caller;
    log.warn({ username: user.username || undefined }, 'Refused the console');
    if (this.#screen instanceof WatchScreen) this.#screen.stop();
    this.#putAway();
    await this.ui.notice(refusalOf(this.caller) ?? '');
    await this.prevMenu();
  }

  #putAway(): void {
    this.#main?.note.clear();
    removeForms(this);
    this.#screen = undefined;
    this.#rebuild = undefined;
  }

  async #open(name: keyof typeof FORM_ID, build: () => LiveScreen | undefined): Promise<void> {
    this.#putAway();
    this.#drawnSize = this.#size;
    await showOnlyForm(this, name, FORM_ID[name]);
    if (this.ui.hasEnded) return;
    this.ui.screen.showCursor(false);
    this.#screen = build();
    this.#rebuild = (): Promise<void> => this.#open(name, build);
    this.#screen?.redraw();
  }

  #showMain(): Promise<void> {
    return this.#open('main', () => new MainScreen(this.#state, this.#hint));
  }

  async #tick(): Promise<void> {
    // The sysop's rights may have been taken away since they came in.
    if (refusalOf(this.caller)) return this.ui.hold(() => this.#refuse());
    this.setTimer(REDRAW_EVERY_MS, () => this.#tick());
    // Waiting for callers is not being idle.
    this.caller.keepAlive();
    const mayRebuild = this.ui.isAtRest && !this.#answerKick;
    if (this.#size !== this.#drawnSize && mayRebuild) await this.ui.hold(() => this.#rebuild?.());
    else this.#screen?.redraw();
  }

  async #readSlowParts(): Promise<void> {
    const messages = this.feature.needs.messages.base;
    this.setTimer(READ_EVERY_MS, () => this.#readSlowParts());
    await Promise.all([this.#state.backlog.readMail(), messages.for(this.caller).progress.updateNewCounts()]);
    this.#screen?.redraw();
  }

  /** Not while a question is on the line. */
  #say(text: string): void {
    if (!this.#answerKick && !this.#main?.note.isAsking) this.#main?.note.say(text);
  }

  #report(text: string): void {
    this.#screen?.redraw();
    this.#say(text);
  }

  #choose(caller: Caller | undefined, otherwise: string): void {
    if (!caller) return this.#say(otherwise);
    this.#state.chosen = caller;
    this.#main?.note.rest();
    this.#screen?.redraw();
  }

  #chooseByDigit(digit: string): void {
    const { callers } = this.board;
    const at = this.feature.clock.elapsed();
    const longer = at - this.#typedNumber.at < SAME_NUMBER_MS ? this.#typedNumber.digits + digit : digit;
    const digits = Number(longer) <= callers.size || callers.get(Number(longer)) ? longer : digit;
    this.#typedNumber = { digits, at };
    this.#choose(callers.get(Number(digits)), `Nobody is on node ${digits}.`);
  }

  #chooseNextPage(): void {
    const pages = this.#state.community.chats.pages();
    const page = pages[pages.findIndex(({ caller }) => caller === this.#state.chosen) + 1] ?? pages[0];
    this.#choose(page?.caller, 'Nobody is paging you.');
    if (page) this.#say(`${nameOf(page.caller)}: ${page.reason || 'no reason given'}`);
  }

  async #withChosen(act: (caller: Caller) => void | Promise<void>): Promise<void> {
    const { chosen } = this.#state;
    if (!chosen || refusalOf(this.caller)) return;
    if (chosen === this.caller) this.#say('That is your own node.');
    else if (chosen.hasEnded) this.#report(`${nameOf(chosen)} has hung up.`);
    else await act(chosen);
  }

  #dismiss(caller: Caller): void {
    const { chats } = this.#state.community;
    const hasPaged = chats.pageOf(caller) !== undefined;
    chats.dismiss(caller);
    this.#report(hasPaged ? 'The page is dismissed.' : `${nameOf(caller)} has not paged you.`);
  }

  async #message(to: Caller | 'all'): Promise<void> {
    const whom = to === 'all' ? 'everyone' : to.user.username || `node ${to.node}`;
    const text = await this.#main?.note.ask(`To ${whom}`);
    if (!text) return;
    const count = await this.#state.community.sendNodeMessage(this.caller, to, text);
    if (to !== 'all') this.#report(count > 0 ? `Sent to ${whom}.` : `${nameOf(to)} has hung up.`);
    else this.#report(`Sent to ${counted(count, 'caller')}.`);
  }

  async #chat(caller: Caller): Promise<void> {
    const problem = this.#state.community.chats.problemWith(this.caller, caller);
    if (problem) return this.#say(problem);
    const menu = this.#state.look.text('chatMenuName', 'sysopChat');
    await this.gotoMenu(menu, { extraArgs: { chatWithNode: caller.node } }).catch((error: unknown) => {
      if (!(error instanceof NavigationError)) throw error;
      this.#say(`${error.message}.`);
    });
  }

  async #watch(caller: Caller): Promise<void> {
    if (isSeenBy(this.caller, caller)) return this.#say(`${nameOf(caller)} is watching you.`);
    this.#putAway();
    const watching = new WatchScreen(this.client, caller);
    this.#screen = watching;
    await watching.over;
    // The console may have been left, or refused, meanwhile.
    if (this.#screen !== watching) return;
    await this.#showMain();
    if (caller.hasEnded) this.#say(`${nameOf(caller)} has hung up.`);
  }

  /** The caller is fixed before the question, so that a yes never falls on someone else. */
  async #askToKick(caller: Caller): Promise<void> {
    const note = this.#main?.note;
    const promptName = this.#state.look.text('confirmKickNodePrompt', 'confirmKickNodePrompt');
    if (!note) return;
    if (!this.ui.hasPrompt(promptName) || !this.menuConfig.form?.[FORM_ID.kick]) {
      const whom = `${caller.user.username || 'the caller'} off node ${caller.node}`;
      if (await note.confirm(`Kick ${whom}?`)) this.#kick(caller);
      return;
    }
    let isYes = false;
    this.#answerKick = (answer): void => {
      isYes = answer;
    };
    const submitNotify = (): void => {
      this.#answerKick = undefined;
      // The prompt puts back what was under it first.
      queueMicrotask(() => this.ui.guard(() => (isYes ? this.#kick(caller) : this.#main?.note.rest())));
    };
    note.clear();
    await this.promptForInput(
      { formName: 'kick', formId: FORM_ID.kick, promptName, prevFormName: 'main', position: note.position },
      { clearAtSubmit: true, submitNotify },
    );
  }

  #kick(caller: Caller): void {
    if (caller.hasEnded) return this.#report(`${nameOf(caller)} has hung up.`);
    const { log, user } = this.caller;
    log.warn(
      { username: caller.user.username || undefined, kicked: caller.node, by: user.username },
      'Kicked',
    );
    caller.end('The sysop has ended your call.');
    this.#report(`${nameOf(caller)} is kicked off.`);
  }

  #applyVisibility(): void {
    const wanted = this.menuConfig.config.opVisibility;
    const isVisible = wanted === true || wanted === 'visible';
    if (!this.#isCall || !(isVisible || wanted === false || wanted === 'hidden')) return;
    this.#visibilityToRestore = this.caller.isVisible;
    this.caller.isVisible = isVisible;
  }

  #toggleVisible(): void {
    if (!this.#isCall) return this.#say('Callers never see the local console.');
    this.#visibilityToRestore = undefined;
    this.caller.isVisible = !this.caller.isVisible;
    this.#report(this.caller.isVisible ? 'Callers can see you.' : 'You are hidden from callers.');
  }

  #toggleAvailable(): void {
    this.caller.isAvailable = !this.caller.isAvailable;
    this.#report(this.caller.isAvailable ? 'Callers can page you.' : 'Callers cannot page you.');
  }

  #cycleLogLevel(): void {
    this.#state.logLevel = levelAfter(this.#state.logLevel);
    this.#report(`The log shows ${this.#state.logLevel} and worse.`);
  }

  #turnDetailPage(direction: 1 | -1): void {
    if (this.#screen instanceof LogScreen) this.#screen.turnDetailPage(direction);
  }
}
