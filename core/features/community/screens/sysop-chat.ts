import { describeDuration } from '../../../base/text/quantities.ts';
import { type Verbatim, verbatim } from '../../../base/text/styled.ts';
import { EditTextView, FIRST_INFO_VIEW, MultiLineView, showOnlyForm } from '../../../engine/api.ts';
import type { BuiltInOptions } from '../../../engine/feature/built-in-module.ts';
import { breakIn, FeatureScreen, textSetting } from '../../../engine/for-features.ts';
import type { Caller } from '../../../engine/session/caller.ts';
import type { Chat, ChatEnding, ChatLine, ChatRole } from '../chat.ts';
import { isSysop } from '../chats.ts';
import type { Community } from '../open.ts';

const FORM = 'chat';
const LOG_VIEW = { sysop: 1, user: 3 } as const;
const INPUT_VIEW = { sysop: 2, user: 4 } as const;
const STATUS_EVERY_MS = 60_000;
const LINGER_MS = 2000;
const BREAK_IN = { tries: 30, everyMs: 100 } as const;

const nameOf = ({ user, node }: Caller): Verbatim => verbatim(user.username || `Node ${node}`);

/**
 * Both sides of a split-screen chat. A sysop who opens it chats with `extraArgs.chatWithNode`, or else with whoever
 * paged first, and that caller is brought here too.
 */
export class SysopChat extends FeatureScreen<Community> {
  readonly #closePopUp: (() => void) | undefined;
  #chat: Chat | undefined;
  #stopListening: (() => void) | undefined;
  #isOver = false;

  override menuMethods = {
    sendMessage: (): void => {
      const input = this.#ownInput();
      const text = input?.getData();
      input?.clearText();
      this.#chat?.say(this.caller, text);
    },
    endChat: (): Promise<void> => this.#close(),
  };

  constructor(options: BuiltInOptions<Community>, closePopUp?: () => void) {
    super(options);
    this.#closePopUp = closePopUp;
  }

  override async initSequence(): Promise<void> {
    const { ui, caller } = this;
    if (this.#isOver) return this.#close();
    // Taken before the art, so that a failure there ends the chat for the other side too.
    this.#chat = this.feature.chats.chatOf(caller);
    const isInvited = this.#chat !== undefined;
    await this.#showForm();
    if (ui.hasEnded) return;
    const chat = this.#chat ?? this.#start();
    if (typeof chat === 'string') {
      this.detachViewControllers();
      await ui.notice(chat);
      return this.#close();
    }
    this.#join(chat);
    if (!isInvited) ui.guard(() => this.#fetchCaller(chat));
  }

  override leave(): void {
    this.#stopListening?.();
    this.#chat?.end(this.caller);
    this.detachViewControllers();
  }

  /** Leaving ends the chat, so coming back must not start another. */
  override getSaveState(): unknown {
    return true;
  }

  override restoreSavedState(): void {
    this.#isOver = true;
  }

  async #showForm(): Promise<void> {
    await showOnlyForm(this, FORM, 0);
    const logs = Object.values(LOG_VIEW).map((id) => this.getView(FORM, id));
    const inputs = Object.values(INPUT_VIEW).map((id) => this.getView(FORM, id));
    if (
      !logs.every((log) => log instanceof MultiLineView) ||
      !inputs.every((view) => view instanceof EditTextView)
    )
      throw new Error(`The art of "${this.menuName}" needs %MT1, %ET2, %MT3 and %ET4`);
  }

  /** The new chat, or why there is none. */
  #start(): Chat | string {
    const { caller: sysop, board } = this;
    const wanted = this.args.chatWithNode;
    const paging = this.feature.chats.pages().find(({ caller }) => caller !== sysop)?.caller;
    const caller = wanted === undefined ? paging : board.callers.get(Number(wanted));
    if (wanted === undefined && !caller && isSysop(sysop)) return 'Nobody is waiting for a chat.';
    return this.feature.chats.problemWith(sysop, caller) ?? this.feature.chats.start(sysop, caller as Caller);
  }

  async #fetchCaller(chat: Chat): Promise<void> {
    const { user: caller } = chat;
    const menuName = textSetting(this, 'chatMenuName') ?? this.menuName;
    try {
      for (let tries = 0; tries < BREAK_IN.tries && this.feature.chats.chatOf(caller) === chat; tries++) {
        if (
          await breakIn(
            caller,
            menuName,
            (options, close) => new SysopChat({ ...options, feature: this.feature }, close),
          )
        )
          return;
        await this.ui.sleep(BREAK_IN.everyMs);
      }
    } catch (err) {
      caller.log.error({ err, menu: menuName }, 'Could not bring the caller into the chat');
    }
    chat.end(caller);
  }

  #join(chat: Chat): void {
    const { ui } = this;
    const prefixFormat = textSetting(this, 'prefixFormat');
    this.#chat = chat;
    for (const role of ['sysop', 'user'] as const) {
      const input = this.getView<EditTextView>(FORM, INPUT_VIEW[role]) as EditTextView;
      input.acceptsFocus = chat[role] === this.caller;
      if (!input.acceptsFocus) input.setPropertyValue('prefixFormat', '');
      else if (prefixFormat !== undefined) input.setPropertyValue('prefixFormat', prefixFormat);
      input.setPrefixValues({ userName: nameOf(chat[role]) });
    }
    this.viewControllers[FORM]?.switchFocus(INPUT_VIEW[chat.roleOf(this.caller)]);
    this.#showStatus(chat);
    this.#stopListening = chat.listen({
      said: (line) => ui.guard(() => this.#showLine(chat, line)),
      ended: (ending) => ui.guard(() => this.#showEnding(chat, ending)),
    });
  }

  #ownInput(): EditTextView | undefined {
    return this.#chat && this.getView(FORM, INPUT_VIEW[this.#chat.roleOf(this.caller)]);
  }

  #showStatus(chat: Chat): void {
    const { caller } = this;
    this.updateCustomViewTextsWithFilter(FORM, FIRST_INFO_VIEW, {
      partnerName: nameOf(chat.partnerOf(caller)),
      duration: describeDuration((this.client.board.now() - chat.startedAt) / 1000, 'seconds'),
      userName: nameOf(caller),
      userNode: caller.node,
    });
    this.setTimer(STATUS_EVERY_MS, () => this.#showStatus(chat));
  }

  #append(role: ChatRole, template: string, values: object): void {
    const log = this.getView<MultiLineView>(FORM, LOG_VIEW[role]);
    log?.setFormatted(template, values, { append: true });
    log?.cursorEndOfDocument();
    // Puts the cursor back.
    this.#ownInput()?.redraw();
  }

  #showLine(chat: Chat, { role, text }: ChatLine): void {
    const template = textSetting(this, 'messageFormat') ?? '|15{userName}|07: {message}';
    this.#append(role, template, { userName: nameOf(chat[role]), message: verbatim(text) });
  }

  #showEnding(chat: Chat, { by, hungUp }: ChatEnding): void {
    const usual = hungUp ? '|07[ {userName} has hung up ]' : '|07[ {userName} has left the chat ]';
    this.#append('sysop', textSetting(this, 'chatEndedText') ?? usual, { userName: nameOf(chat[by]) });
    this.setTimer(LINGER_MS, () => this.#close());
  }

  async #close(): Promise<void> {
    // At once, because notices may be shown on the way back.
    this.leave();
    if (this.#closePopUp) this.#closePopUp();
    else await this.prevMenu();
  }
}
