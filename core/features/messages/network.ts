// What a message network tells the message base of itself. docs/internals/message-networks.md walks through it.
import type { Queries } from '../../base/storage/database.ts';
import type { BoardConfig } from '../../engine/config/board-config.ts';
import type { Contributions } from '../../engine/feature/contributions.ts';
import type { Addressee, ArrivingMessage, Message, MessageMeta } from './message.ts';

declare module '../../engine/feature/contributions.ts' {
  interface Contributions {
    readonly messageNetwork?: MessageNetwork;
  }
}

export interface MessageNetwork {
  /** Its export marks and ids are stored under this, so it never changes. */
  readonly name: string;
  /**
   * The tags of the areas that it carries, in any letter case. Trimming spares what these have yet to send, so
   * name an area even if its settings are at fault.
   */
  areas(config: BoardConfig): readonly string[];
  /** Left out by a network that carries no private mail. */
  readonly addresses?: NetworkAddresses;
  /** Left out by a network that ENiGMA½ does not have. */
  loadImport?(): Promise<NetworkImport>;
}

export interface NetworkAddresses {
  /** Reads what a caller typed in "To", or an address alone. Undefined if that is not one of this network's. */
  parse(text: string): Addressee | undefined;
  /** Whether the board is set up to send private mail. */
  canSend(config: BoardConfig): boolean;
  /** Whom a private reply goes to, if that is not the sender. */
  replyAddressee?(parent: Message): Addressee | undefined;
  /** The text of a private reply, with whatever a gate needs in order to pass it on. */
  replyBody?(parent: Message, body: string): string;
}

export type NetworkOrigin = Pick<ArrivingMessage, 'networkId' | 'replyToNetworkId' | 'fromAddress'>;

/** A network's part in moving a board in from ENiGMA½. */
export interface NetworkImport {
  /** Its `scan_toss` in ENiGMA½'s export marks. */
  readonly scanner: string;
  /** Its `System.external_flavor` in private mail. */
  readonly flavor: string;
  /** Undefined if the meta data shows no trace of this network. */
  originOf(meta: MessageMeta): NetworkOrigin | undefined;
  /** The area has been given its export mark. */
  adoptArea?(database: Queries, areaTag: string): Promise<void>;
}

export const networksIn = (contributions: readonly Contributions[]): MessageNetwork[] =>
  contributions.flatMap(({ messageNetwork }) => messageNetwork ?? []);

/** If two networks can read an address, it is the first one's. */
export const ownerOf = (
  networks: readonly MessageNetwork[],
  address: string | undefined,
): MessageNetwork | undefined => networks.find(({ addresses }) => address && addresses?.parse(address));
