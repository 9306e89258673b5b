import { format } from '../../../base/text/format.ts';
import { plainText, toAnsi, verbatim } from '../../../base/text/styled.ts';
import { FIRST_INFO_VIEW, type FormData, showOnlyForm } from '../../../engine/api.ts';
import { FeatureScreen, textSetting, unlessMissing } from '../../../engine/for-features.ts';
import { typedLine } from '../../../engine/session/typed-line.ts';
import { SYSOP_USER_ID } from '../../../engine/users/user.ts';
import { PRIVATE_AREA } from '../../messages/index.ts';
import { formatLines } from '../node-messages.ts';
import type { Community } from '../open.ts';
import { soundPageAlert } from '../page-alert.ts';

const FORM = { main: 0, mailConfirm: 1 } as const;
const NO_FORM = -1;
const INPUT_VIEW = 1;
const YES = 0;
/** Stored with the account, so that calling again does not end the wait. */
const LAST_PAGE_PROPERTY = 'last_page_timestamp';

const DEFAULTS = {
  notifyFormat: '|15{userName} |07on node {nodeId} is paging you:\n{message}',
  pageSentArt: 'PAGESYSPOK',
  pageSentText: 'The sysop has been paged. Carry on: a chat opens if they answer.',
  rateLimitArt: 'PAGESYPLM',
  rateLimitText: 'You paged a short while ago. Please try again in {minutes} min.',
  mailMenuName: 'privateMailMenuCreateMessage',
  mailSubject: 'Page from {userName}',
  mailSentText: "Your note is in the sysop's mail.",
} as const;

/** Asks a sysop for a chat, or offers mail when none is available. */
export class PageSysop extends FeatureScreen<Community> {
  #reason = '';
  #wantsMail = false;
  #isDone = false;

  override menuMethods = {
    sendPage: ({ value }: FormData): Promise<void> => {
      this.#reason = typedLine(value.message);
      if (!this.#wantsMail) return this.#page();
      return this.#reason ? this.#mailReason() : this.prevMenu();
    },
    confirmSendMail: ({ value }: FormData): Promise<void> =>
      value.confirm === YES ? this.#mail() : this.prevMenu(),
  };

  override async initSequence(): Promise<void> {
    // Back from the editor or from a chat, there is nothing more to ask.
    if (this.#isDone) return this.prevMenu();
    await this.displayQueuedInterruptions();
    const { user, board } = this.caller;
    const waitMs = board.config.sysopChat.pageCooldownMinutes * 60_000;
    const sinceMs = board.now() - Date.parse(user.getProperty(LAST_PAGE_PROPERTY) ?? '');
    if (sinceMs >= 0 && sinceMs < waitMs) {
      const minutes = Math.ceil((waitMs - sinceMs) / 60_000);
      return this.#finish(this.#setting('rateLimitArt'), this.#setting('rateLimitText'), { minutes });
    }
    await this.#ask(this.feature.chats.sysopsFor(this.caller).length > 0 ? 'main' : 'mailConfirm');
  }

  override getSaveState(): unknown {
    return this.#isDone;
  }

  override restoreSavedState(isDone: unknown): void {
    this.#isDone = isDone === true;
  }

  #setting(key: keyof typeof DEFAULTS): string {
    return textSetting(this, key) ?? DEFAULTS[key];
  }

  async #ask(form: keyof typeof FORM): Promise<void> {
    await showOnlyForm(this, form, FORM[form]);
    await this.validateMCIByViewIds(form, INPUT_VIEW);
  }

  async #page(): Promise<void> {
    const { caller } = this;
    const text = formatLines(this.#setting('notifyFormat'), {
      userName: verbatim(caller.user.username),
      nodeId: caller.node,
      message: verbatim(this.#reason || '(no message)'),
    });
    if (!this.feature.chats.page(caller, this.#reason, { text })) return this.#ask('mailConfirm');
    soundPageAlert(this.feature, caller, this.#reason);
    await this.#startWait();
    await this.#finish(this.#setting('pageSentArt'), this.#setting('pageSentText'));
  }

  #startWait(): Promise<void> {
    this.#isDone = true;
    return this.client.user.persistProperty(
      LAST_PAGE_PROPERTY,
      new Date(this.client.board.now()).toISOString(),
    );
  }

  async #mail(): Promise<void> {
    if (this.#reason) return this.#mailReason();
    const editor = this.#setting('mailMenuName');
    if (!this.ui.canOpen(editor)) {
      this.#wantsMail = true;
      return this.#ask('main');
    }
    this.#isDone = true;
    await this.gotoMenu(editor, { extraArgs: { messageAreaTag: PRIVATE_AREA, toUserId: SYSOP_USER_ID } });
  }

  async #mailReason(): Promise<void> {
    const { user } = this.client;
    const from = user.username || 'A caller';
    // Sent by the board, as the note has to arrive even from a caller who may not write mail.
    await this.feature.context.board.messages.sendMail({
      from: { userId: user.userId, username: from },
      to: SYSOP_USER_ID,
      subject: plainText(format(this.#setting('mailSubject'), { userName: verbatim(from) })),
      body: this.#reason,
    });
    await this.#startWait();
    await this.#finish(textSetting(this, 'mailSentArt'), this.#setting('mailSentText'));
  }

  /** Shows the art, or the text where there is none, and goes back after a key. */
  async #finish(art: string | undefined, text: string, values: object = {}): Promise<void> {
    const { screen } = this.ui;
    this.#isDone = true;
    this.detachViewControllers();
    screen.clear();
    const shown = await this.#showOptionalArt(art, values);
    if (!shown) this.client.term.write(`\n  ${toAnsi(format(text, values))}\n`);
    await this.pausePrompt({ row: screen.height });
    await this.prevMenu();
  }

  async #showOptionalArt(art: string | undefined, values: object): Promise<boolean> {
    const shown = art !== undefined && (await unlessMissing(this.displayAsset(art, { trailingLF: false })));
    if (!shown) return false;
    // No form has this id, so the art's codes are filled in and take no keys.
    await this.prepViewController('notice', NO_FORM, shown.mciMap);
    this.updateCustomViewTextsWithFilter('notice', FIRST_INFO_VIEW, values);
    return true;
  }
}
