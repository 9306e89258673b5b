// What `board.messages` offers. All of it has to keep working in every release.
import type { NamedUser } from '../../engine/users/user-access.ts';
import type { MessageList } from './lists.ts';
import type { MessageHeader, MessageMeta } from './message.ts';
import type { ReadMessage } from './reader-view.ts';
import type { Search } from './search.ts';

export interface MessageArea {
  readonly tag: string;
  readonly name: string;
  readonly desc: string;
  readonly conferenceTag: string;
  readonly conferenceName: string;
}

export interface MessageCount {
  readonly areaTag: string;
  readonly total: number;
  /** What a new scan would offer. */
  readonly newCount: number;
  /** The new messages that are addressed to the caller. */
  readonly newToReader: number;
}

export interface ListOptions {
  /** Only what reached the board at or after this time. */
  readonly since?: number | undefined;
}

export interface MessageText {
  /** A caller writes only as themselves. The board may give any name or user, and is its own name otherwise. */
  readonly from?: string | NamedUser | undefined;
  readonly subject: string;
  readonly body: string;
  readonly replyToId?: number | undefined;
  readonly meta?: MessageMeta | undefined;
  /** At most one message is ever stored for a key. Begin it with the mod's name. */
  readonly onceKey?: string | undefined;
}

export interface NewPost extends MessageText {
  readonly areaTag: string;
  /** `All` unless given. */
  readonly to?: string | undefined;
}

export interface NewMail extends MessageText {
  /** A user, their id, name or real name, or `Name @ 1:2/3` for someone on another system. */
  readonly to: string | number | NamedUser;
  /** On another system. With it, `to` is only the name there, and the mail waits until a network takes it. */
  readonly toAddress?: string | undefined;
}

/** What the editor holds as it opens. The caller may change all of it but the area. */
export interface EditorContents {
  /** Private mail, unless a public area is given here or `replyToId` lies in one. */
  readonly areaTag?: string | undefined;
  readonly to?: NewMail['to'] | undefined;
  readonly subject?: string | undefined;
  readonly body?: string | undefined;
  /** The addressee and subject follow from this message, unless they are given. */
  readonly replyToId?: number | undefined;
}

export interface SentMessage {
  readonly id: number;
  /** Undefined for a repeat. */
  readonly uuid: string | undefined;
  /** Nothing was stored, as this had been sent before. `id` is that message's. */
  readonly isRepeat: boolean;
}

/**
 * What a caller may not read is, to them, not there. The board reads every public area, and nobody's mail.
 * Lists are oldest first. Refusals are `MessageError`s.
 */
export interface MessageAccess {
  /** The public areas, in the order shown. */
  areas(): MessageArea[];
  /** Also `private_mail`. */
  area(areaTag: string): MessageArea | undefined;
  canPost(areaTag: string): boolean;
  /** For these areas, or else for all of them and `private_mail`. */
  counts(areaTags?: readonly string[]): Promise<MessageCount[]>;

  /** For `private_mail`, the caller's own mail. */
  list(areaTag: string, options?: ListOptions): Promise<MessageList>;
  /** What a new scan would offer in one area. */
  listNew(areaTag: string): Promise<MessageList>;
  /** In the order given. */
  listOf(ids: readonly number[]): Promise<MessageList>;
  /** The caller's mail, and public messages to their name or real name. */
  listPersonal(): Promise<MessageList>;
  /** Every message of the thread that this one is in. */
  thread(id: number): Promise<MessageList>;
  /** The newest 500 matches. */
  search(search: Search): Promise<MessageList>;

  /** With its body. It stays new. */
  get(idOrUuid: number | string): Promise<ReadMessage | undefined>;
  /** As `get`, and the caller has now read it. */
  read(id: number): Promise<ReadMessage | undefined>;

  post(post: NewPost): Promise<SentMessage>;
  sendMail(mail: NewMail): Promise<SentMessage>;
  /**
   * Has the caller write a message in the board's editor, and then brings their screen back as it was. Undefined if
   * they did not send it. It never resolves if they hang up, and what they wrote is then kept as a draft.
   */
  compose(contents?: EditorContents): Promise<SentMessage | undefined>;
  /** One's own mail and, for sysops and the board, public messages. */
  canDelete(message: MessageHeader): boolean;
  /** False if there is no such message. */
  delete(id: number): Promise<boolean>;
}

declare module '../../engine/session/board-access.ts' {
  interface BoardAccess {
    readonly messages: MessageAccess;
  }
}
