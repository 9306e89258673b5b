import { SysopError } from '../../base/runtime/errors.ts';

/** In characters. */
export const MESSAGE_LIMITS = {
  name: 255,
  address: 255,
  subject: 255,
  body: 1_000_000,
  /** As JSON. */
  meta: 250_000,
  /** A uuid, a network id, a duplicate key or a once key. */
  key: 1000,
} as const;

export const TO_ALL = 'All';

/** Values by category and name, as ENiGMA½ has them: `System.explicit_encoding`, `FtnKludge.PATH`, … */
export type MessageMeta = Readonly<Record<string, Readonly<Record<string, string | readonly string[]>>>>;

/** Times are in milliseconds since the epoch. Ids grow in the order of arrival, and are never reused. */
export interface MessageHeader {
  readonly id: number;
  readonly uuid: string;
  readonly areaTag: string;
  /** That message may be gone, or hidden from this reader. */
  readonly replyToId: number | undefined;
  /** The id of the thread's first message, which may be this one. */
  readonly threadId: number;
  readonly from: string;
  readonly fromUserId: number | undefined;
  /** On another system, such as `1:2/3`. */
  readonly fromAddress: string | undefined;
  readonly to: string;
  /** Whose private mail this is. */
  readonly toUserId: number | undefined;
  readonly toAddress: string | undefined;
  readonly subject: string;
  /** The date that the author's system gave. */
  readonly writtenAt: number;
  /** When it reached this board. */
  readonly storedAt: number;
  /** It came from a network. */
  readonly isImported: boolean;
  /** Private mail that is yet to be read or, if it is for another system, sent. */
  readonly isPending: boolean;
  /** The name of the network that it came from, if that is known. */
  readonly fromNetwork: string | undefined;
  /** Its id on the network that it came from, or else on the first that it went out on: a MSGID, say. */
  readonly networkId: string | undefined;
}

export interface MessageContent {
  /** Lines end in LF. It may hold escape sequences, so it never goes to a terminal as it is. */
  readonly body: string;
  readonly meta: MessageMeta;
}

export type Message = MessageHeader & MessageContent;

/** Private mail needs `toUserId` or `toAddress`: a name alone addresses nobody. */
export interface Addressee {
  readonly to: string;
  readonly toUserId?: number | undefined;
  readonly toAddress?: string | undefined;
}

export interface NewMessage extends Addressee {
  readonly areaTag: string;
  readonly from: string;
  readonly fromUserId?: number | undefined;
  readonly fromAddress?: string | undefined;
  readonly subject: string;
  /** Lines may end in CR, LF or both. */
  readonly body: string;
  readonly meta?: MessageMeta | undefined;
  readonly replyToId?: number | undefined;
  /** Now, unless given. */
  readonly writtenAt?: number | undefined;
}

export interface Post extends NewMessage {
  /** At most one message is ever stored for a key. */
  readonly onceKey?: string | undefined;
}

export interface Posted {
  readonly id: number;
  /** Undefined if the `onceKey` had been used, so that nothing was stored. */
  readonly header: MessageHeader | undefined;
}

/** A message from a network, or from another program's message base. */
export interface ArrivingMessage extends NewMessage {
  /** True, unless given. */
  readonly isImported?: boolean | undefined;
  /** The name of the network that it came from. It goes out on the area's other networks; without one, on none. */
  readonly network?: string | undefined;
  readonly networkId?: string | undefined;
  /** Links it to its parent in the same area, whichever of the two arrives first. */
  readonly replyToNetworkId?: string | undefined;
  /** An area stores one message for each key, whichever network brings it. */
  readonly duplicateKey?: string | undefined;
  /** What a message keeps when a board moves in. Ids must come in rising order. */
  readonly kept?: Pick<MessageHeader, 'id' | 'uuid' | 'storedAt' | 'isPending'> | undefined;
}

export type MessageRefusal = 'area' | 'access' | 'addressee' | 'limit';

/** A refusal to store a message. Its text is fit to show to a caller. */
export class MessageError extends SysopError {
  override readonly name: string = 'MessageError';
  readonly reason: MessageRefusal;

  constructor(reason: MessageRefusal, message: string) {
    super(message);
    this.reason = reason;
  }
}
