// The Binkley-style outbound (FTS-5005), which the tosser fills and our mailer or an outside one empties.
import { compareAddresses, type FtnAddress, formatAddress } from '../address.ts';
import { HeldLink, type OutboundOptions } from './held-link.ts';
import { type LastResult, readLastResult } from './last-result.ts';
import { type FoundPlace, findPlaces, findStrayFolders, homeOf } from './layout.ts';
import { filesWith, readQueue, type WaitingItem } from './waiting.ts';

export interface LinkStatus {
  readonly address: FtnAddress;
  /** The most urgent first. */
  readonly waiting: readonly (WaitingItem & { readonly ageMs: number })[];
  /** It has mail that is not on hold, or an empty flow file asks for a call. */
  readonly wantsCall: boolean;
  /** It has a busy flag, live or stale. */
  readonly busy: boolean;
  readonly lastResult: LastResult | undefined;
}

export class Outbound {
  readonly #options: OutboundOptions;

  constructor(options: OutboundOptions) {
    this.#options = options;
  }

  /** Where a link's packets and bundles belong. It may not exist until the link is held. */
  folderOf(address: FtnAddress): string {
    return homeOf(this.#options.config, address).folder;
  }

  /** Takes the link's busy flag, to be released by the caller. Undefined if it is busy. */
  tryHold(address: FtnAddress): Promise<HeldLink | undefined> {
    return HeldLink.take(this.#options, address);
  }

  /** Changes nothing, and needs no flag. */
  async status(address: FtnAddress): Promise<LinkStatus> {
    return this.#statusOf(address, await findPlaces(this.#options.config, address));
  }

  /** Every link that has mail, a flag or a last result, in order of address. */
  async links(): Promise<LinkStatus[]> {
    const byLink = new Map<string, { address: FtnAddress; places: FoundPlace[] }>();
    for (const place of await findPlaces(this.#options.config)) {
      const key = formatAddress(place.address);
      byLink.set(key, { address: place.address, places: [...(byLink.get(key)?.places ?? []), place] });
    }
    const statuses: LinkStatus[] = [];
    for (const { address, places } of byLink.values()) statuses.push(await this.#statusOf(address, places));
    return statuses.sort((a, b) => compareAddresses(a.address, b.address));
  }

  /** Folders whose mail nothing will send, since they are no network's. */
  strayFolders(): Promise<string[]> {
    return findStrayFolders(this.#options.config);
  }

  async #statusOf(address: FtnAddress, places: readonly FoundPlace[]): Promise<LinkStatus> {
    const { config, clock } = this.#options;
    const { items, polls } = await readQueue(places);
    return {
      address,
      waiting: items.map((item) => ({ ...item, ageMs: Math.max(0, clock.now() - item.modifiedAt) })),
      wantsCall: [...items.filter(({ problem }) => !problem), ...polls].some(
        ({ flavour }) => flavour !== 'hold',
      ),
      busy: filesWith(places, 'bsy').length > 0,
      lastResult: await readLastResult(config, address),
    };
  }
}
