// From what a caller types in "To" to whom private mail goes. Each network reads its own addresses.
import type { BoardConfig } from '../../engine/config/board-config.ts';
import type { Users } from '../../engine/users/users.ts';
import type { Addressee, Message } from './message.ts';
import { type MessageNetwork, type NetworkAddresses, ownerOf } from './network.ts';

/** The text for a "To" field. */
export function describeAddressee({ to, toUserId, toAddress }: Addressee): string {
  return toAddress && !toUserId ? `${to} @ ${toAddress}` : to;
}

export class Addressing {
  readonly #networks: readonly MessageNetwork[];
  readonly #config: () => BoardConfig;

  constructor(networks: readonly MessageNetwork[], config: () => BoardConfig) {
    this.#networks = networks;
    this.#config = config;
  }

  /** A network address, or a user by name or real name. Undefined if it is neither. */
  async find(text: string, users: Users): Promise<Addressee | undefined> {
    const remote = ownerOf(this.#networks, text)?.addresses?.parse(text);
    if (remote) return remote;
    const user = await users.byNameOrRealName(text.trim());
    return user && { to: user.username, toUserId: user.userId };
  }

  /** Mail that no network will carry would wait for good. */
  canSendTo(address: string | undefined): boolean {
    return ownerOf(this.#networks, address)?.addresses?.canSend(this.#config()) ?? false;
  }

  /**
   * Whom a private reply goes to: the sender, or a gate on the way there. It never rests on the sender's name,
   * which a local user may happen to share.
   */
  replyAddressee(parent: Message): Addressee {
    const { from, fromUserId, fromAddress } = parent;
    if (fromUserId) return { to: from, toUserId: fromUserId };
    return this.#addressesOf(parent)?.replyAddressee?.(parent) ?? { to: from, toAddress: fromAddress };
  }

  /** Mail to anyone but the `replyAddressee` is left as it is. */
  replyBody(parent: Message | undefined, mail: Addressee & { readonly body: string }): string {
    if (!parent || mail.toUserId || !mail.toAddress) return mail.body;
    const usual = describeAddressee(this.replyAddressee(parent));
    if (describeAddressee(mail).toLowerCase() !== usual.toLowerCase()) return mail.body;
    return this.#addressesOf(parent)?.replyBody?.(parent, mail.body) ?? mail.body;
  }

  #addressesOf({ fromNetwork, fromAddress }: Message): NetworkAddresses | undefined {
    const network = this.#networks.find(({ name }) => name === fromNetwork);
    return (network ?? ownerOf(this.#networks, fromAddress))?.addresses;
  }
}
