import { verbatim } from '../../../base/text/styled.ts';
import { describeAddressee } from '../addressing.ts';
import { PRIVATE_AREA } from '../conferences.ts';
import type { Draft } from '../drafts.ts';
import { type Addressee, type Message, MessageError, TO_ALL } from '../message.ts';
import type { EditorRequest } from './editor-request.ts';
import { HEADER_VIEW } from './form-ids.ts';
import type { MessageScreen } from './message-screen.ts';

/** The editor's header: where a message goes, to whom, and about what. */
export class Envelope {
  readonly areaTag: string;
  readonly #screen: MessageScreen;
  #replyToId: number | undefined;
  /** An addressee that the board filled in. It counts while the field, which may have cut it, is left alone. */
  #known: { readonly addressee: Addressee; readonly shown: string } | undefined;
  #isFixed = false;

  constructor(screen: MessageScreen, areaTag: string) {
    this.#screen = screen;
    this.areaTag = areaTag;
    screen.setViewText('header', HEADER_VIEW.from, verbatim(screen.reader.nameIn(areaTag)));
    const from = screen.getView('header', HEADER_VIEW.from);
    if (from) from.acceptsFocus = false;
    if (areaTag !== PRIVATE_AREA && !this.contents.to) this.#fillIn({ to: TO_ALL });
  }

  get subject(): string {
    return this.#textOf(HEADER_VIEW.subject);
  }

  set subject(subject: string) {
    this.#screen.setViewText('header', HEADER_VIEW.subject, verbatim(subject));
  }

  /** As the fields stand, with no one looked up. */
  get contents(): Addressee & { areaTag: string; subject: string; replyToId: number | undefined } {
    const typed = this.#textOf(HEADER_VIEW.to);
    const known = this.#isFixed || this.#known?.shown === typed ? this.#known?.addressee : undefined;
    const { areaTag, subject } = this;
    return { ...(known ?? { to: typed }), areaTag, subject, replyToId: this.#replyToId };
  }

  /** For feedback: it goes to this user, whatever is typed. */
  fixTo(addressee: Addressee): void {
    this.#fillIn(addressee);
    this.#isFixed = true;
  }

  replyTo(parent: Message): void {
    this.#replyToId = parent.id;
    this.#fillIn(
      this.areaTag === PRIVATE_AREA
        ? this.#screen.feature.base.addressing.replyAddressee(parent)
        : { to: parent.from },
    );
    this.subject = /^re:/i.test(parent.subject) ? parent.subject : `RE: ${parent.subject}`;
  }

  suggest({ addressee, subject }: EditorRequest): void {
    if (addressee) this.#fillIn(addressee);
    if (subject) this.subject = subject;
  }

  restore({ to, toUserId, toAddress, subject, replyToId }: Draft): void {
    this.#replyToId = replyToId;
    this.#fillIn({ to, toUserId, toAddress });
    this.subject = subject;
  }

  /** Works out whom the message goes to, and shows it. Throws `MessageError` if that is no one. */
  async address(): Promise<void> {
    const { to, toUserId, toAddress } = this.contents;
    if (this.areaTag !== PRIVATE_AREA) return this.#fillIn({ to: to || TO_ALL });
    const { users } = this.#screen.feature.context;
    const { addressing } = this.#screen.feature.base;
    const addressee = toUserId || toAddress ? { to, toUserId, toAddress } : await addressing.find(to, users);
    if (!addressee || (addressee.toUserId && !(await users.byId(addressee.toUserId))))
      throw new MessageError('addressee', 'There is no such user');
    if (!addressee.toUserId && !addressing.canSendTo(addressee.toAddress))
      throw new MessageError('addressee', 'No netmail from here');
    this.#fillIn(addressee);
  }

  #fillIn(addressee: Addressee): void {
    this.#screen.setViewText('header', HEADER_VIEW.to, verbatim(describeAddressee(addressee)));
    this.#known = { addressee, shown: this.#textOf(HEADER_VIEW.to) };
  }

  #textOf(id: number): string {
    return String(this.#screen.getView('header', id)?.getData() ?? '').trim();
  }
}
