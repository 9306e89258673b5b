// Turns one of ENiGMA½'s messages into one of ours. Its state lies in meta rows, a read pointer and a scan mark.

import type { RowOf } from '../../../engine/import/layout.ts';
import type { Move } from '../../../engine/import/move.ts';
import { PRIVATE_AREA } from '../conferences.ts';
import { type ArrivingMessage, MESSAGE_LIMITS } from '../message.ts';
import type { MessageNetwork, NetworkImport, NetworkOrigin } from '../network.ts';
import type { MESSAGES } from './message-tables.ts';

/** `meta` is a JSON list of [category, name, value]. */
export type OldMessage = RowOf<typeof MESSAGES> & { readonly meta: string };

export interface OldNetwork extends MessageNetwork, NetworkImport {
  /** By area: ENiGMA½ exports nothing up to this id. */
  readonly scanned: ReadonlyMap<string, number>;
}

export interface Marks {
  readonly networks: readonly OldNetwork[];
  /** By user: mail up to this id has been read. */
  readonly mailRead: ReadonlyMap<number, number>;
}

type Meta = Record<string, Record<string, string | string[]>>;

/** The bit of `System.state_flags0` for a message that came from a network. The others tell of an export. */
const IMPORTED = 1;
const NO_NAME = 'N/A';

function metaOf(json: string): Meta {
  const meta: Meta = Object.create(null);
  for (const [category, name, value] of JSON.parse(json) as [string, string, string][]) {
    const values = meta[category] ?? Object.create(null);
    meta[category] = values;
    const earlier = values[name];
    if (Array.isArray(earlier)) earlier.push(value);
    else values[name] = earlier === undefined ? value : [earlier, value];
  }
  return meta;
}

const first = (value: string | string[] | undefined): string | undefined =>
  Array.isArray(value) ? value[0] : value;

/** Takes the messages in the order of their ids. */
export class MessageTranslator {
  readonly #move: Move;
  readonly #marks: Marks;
  readonly #now: number;
  readonly #lastArrivals = new Map<string, number>();

  constructor(move: Move, marks: Marks) {
    this.#move = move;
    this.#marks = marks;
    this.#now = move.clock.now();
  }

  translate(old: OldMessage): ArrivingMessage {
    const { message_id: id, area_tag: areaTag, reply_to_message_id: parentId } = old;
    const meta = metaOf(old.meta);
    const system = (name: string): string | undefined => first(meta.System?.[name]);
    const isPrivate = areaTag === PRIVATE_AREA;
    const flags = [meta.System?.state_flags0 ?? []].flat();
    const isImported = flags.some((flag) => Number(flag) & IMPORTED);
    const { networks } = this.#marks;
    const isUnsent = flags.length === 0 && networks.every(({ scanned }) => id > (scanned.get(areaTag) ?? 0));
    const { network, networkId, replyToNetworkId, fromAddress } = this.#originOf(meta) ?? {};
    const toUserId = (isPrivate && Number(system('local_to_user_id'))) || undefined;
    const toAddress = toUserId ? undefined : system('remote_to_user');
    const ownerName = old.to_user_name === NO_NAME && this.#move.userNames.get(toUserId ?? 0);

    let isPending = toUserId !== undefined && id > (this.#marks.mailRead.get(toUserId) ?? 0);
    if (isPrivate && toAddress && isUnsent) {
      isPending = networks.some(({ flavor }) => flavor === system('external_flavor'));
      if (!isPending) this.#changed('unsent email or ActivityPub mail is kept, and will not be sent', id);
    }
    const written = Date.parse(old.modified_timestamp);
    const storedAt = this.#arrival(areaTag, written);
    if (Number.isNaN(written)) this.#changed('the date cannot be read, so it is that of the one before', id);

    return {
      areaTag,
      from: this.#fitted(old.from_user_name, MESSAGE_LIMITS.name, id),
      fromUserId: this.#move.authorId(Number(system('local_from_user_id'))),
      fromAddress: system('remote_from_user') ?? (isImported ? fromAddress : undefined),
      to: ownerName || this.#fitted(old.to_user_name, MESSAGE_LIMITS.name, id),
      toUserId,
      toAddress,
      subject: this.#fitted(old.subject, MESSAGE_LIMITS.subject, id),
      body: old.message,
      meta,
      writtenAt: Number.isNaN(written) ? storedAt : written,
      // ENiGMA½ uses an id again once its message is gone, so a later one is not the parent.
      replyToId: parentId > 0 && parentId < id ? parentId : undefined,
      network,
      replyToNetworkId,
      // A network is offered a local message that has no id on it, and no other.
      networkId: isUnsent && !isPrivate ? undefined : networkId,
      isImported: isImported || (!isPrivate && flags.length > 0 && !networkId),
      kept: { id, uuid: old.message_uuid, storedAt, isPending },
    };
  }

  #originOf(meta: Meta): (NetworkOrigin & { readonly network: string }) | undefined {
    for (const { name, originOf } of this.#marks.networks) {
      const origin = originOf(meta);
      if (origin) return { ...origin, network: name };
    }
    return undefined;
  }

  /**
   * ENiGMA½ keeps only the sender's date. Arrivals must not run backwards, and a guess that is too early
   * would have a message trimmed, so this is the latest believable date in the area so far.
   */
  #arrival(areaTag: string, written: number): number {
    const before = this.#lastArrivals.get(areaTag);
    if (!(written <= this.#now)) return before ?? this.#now;
    const arrival = Math.max(before ?? written, written);
    this.#lastArrivals.set(areaTag, arrival);
    return arrival;
  }

  #fitted(text: string, limit: number, id: number): string {
    if (text.length <= limit) return text;
    this.#changed(`a name or subject is cut to ${limit} characters`, id);
    return text.slice(0, limit).replace(/\p{Cs}$/u, '');
  }

  #changed(how: string, id: number): void {
    this.#move.tally.changed.add('messages', how, id);
  }
}
