import { rm, truncate } from 'node:fs/promises';
import { dirname, join, resolve } from 'node:path';
import type { Clock, Timer } from '../../../base/runtime/clock.ts';
import { toError } from '../../../base/runtime/errors.ts';
import type { Log } from '../../../base/runtime/log.ts';
import { type FtnAddress, formatAddress } from '../address.ts';
import type { FtnConfig } from '../ftn-config.ts';
import { FLAVOURS, type Flavour } from '../ftn-schema.ts';
import { nodeFor } from '../links.ts';
import { BusyFlag } from './busy-flag.ts';
import { ifPresent, makeFolder, syncToDisk } from './disk.ts';
import { type AfterSending, appendToFlow, readFlow, strikeFromFlow } from './flow-file.ts';
import { type FoundPlace, findPlaces, homeOf, type Place, spelledFor } from './layout.ts';
import { extensionFor, filesWith, readQueue, type WaitingItem } from './waiting.ts';

export interface OutboundOptions {
  readonly config: FtnConfig;
  readonly clock: Clock;
  readonly log: Log;
}

const REFRESH_MS = 60_000;

/** A link whose busy flag we hold. Only its holder may change the link's files. */
export class HeldLink {
  readonly address: FtnAddress;
  /** Where the link's packets and bundles belong. It exists. */
  readonly folder: string;
  readonly #options: OutboundOptions;
  readonly #home: Place;
  /** By folder. There are several when other programs have put its mail elsewhere. */
  readonly #flags = new Map<string, BusyFlag>();
  #refreshing: Timer | undefined;

  private constructor(options: OutboundOptions, address: FtnAddress) {
    this.#options = options;
    this.#home = homeOf(options.config, address);
    this.address = address;
    this.folder = this.#home.folder;
  }

  /** Undefined if the link is busy. */
  static async take(options: OutboundOptions, address: FtnAddress): Promise<HeldLink | undefined> {
    const link = new HeldLink(options, address);
    let isHeld = false;
    try {
      isHeld = await link.#takeFlags();
      return isHeld ? link : undefined;
    } finally {
      if (isHeld) link.#refreshLater();
      else await link.release();
    }
  }

  /**
   * Lists a finished file for sending, by default in the node's flavour and to be deleted afterwards.
   * Once this resolves, both are on the disk. A file that is already listed is not listed again.
   */
  async add(file: string, how: { flavour?: Flavour; afterSending?: AfterSending } = {}): Promise<void> {
    const path = resolve(file);
    await syncToDisk(path);
    await syncToDisk(dirname(path));
    const places = await this.#places();
    for (const flow of FLAVOURS.flatMap((each) => filesWith(places, extensionFor(each, 'lo')))) {
      if ((await readFlow(flow)).some((line) => line.path === path)) return syncToDisk(flow);
    }
    const flavour = how.flavour ?? nodeFor(this.#options.config, this.address)?.flavour ?? 'normal';
    const extension = extensionFor(flavour, 'lo');
    const flow = filesWith(places, extension)[0] ?? this.#pathOf(this.folder, extension);
    await appendToFlow(flow, path, how.afterSending ?? 'delete');
  }

  /** What is to be sent, most urgent first. Lines whose file is gone are struck out on the way. */
  async waiting(): Promise<WaitingItem[]> {
    const { items, spent } = await readQueue(await this.#places());
    for (const { path, listed } of spent) {
      const fields = { link: formatAddress(this.address), file: path };
      this.#options.log.warn(
        fields,
        'A file listed in the outbound is gone, so it is taken to have been sent',
      );
      if (listed) await strikeFromFlow(listed.flow, listed.as);
    }
    return items;
  }

  /** The file goes before its line, so a crash in between leaves nothing to send twice or to strand. */
  async markSent({ path, afterSending, listed }: WaitingItem): Promise<void> {
    await this.#assertHeld();
    if (afterSending === 'delete') await rm(path, { force: true });
    if (afterSending === 'truncate') await ifPresent(truncate(path));
    if (listed) await strikeFromFlow(listed.flow, listed.as);
  }

  /** Removes the empty flow files that asked for a session, after one. */
  async clearPolls(): Promise<void> {
    for (const { flow } of (await readQueue(await this.#places())).polls) await strikeFromFlow(flow);
  }

  async release(): Promise<void> {
    this.#refreshing?.cancel();
    const flags = [...this.#flags.values()];
    this.#flags.clear();
    await Promise.all(flags.map((flag) => flag.release()));
  }

  #pathOf(folder: string, extension: string): string {
    return join(folder, spelledFor(this.#options.config, this.address, `${this.#home.stem}.${extension}`));
  }

  async #takeFlags(): Promise<boolean> {
    const { config, log } = this.#options;
    await makeFolder(this.folder);
    const found = await findPlaces(config, this.address);
    for (const folder of new Set([this.folder, ...found.map((place) => place.folder)])) {
      const path = this.#pathOf(folder, 'bsy');
      const others = filesWith(found, 'bsy').filter((each) => dirname(each) === folder && each !== path);
      const flag = await BusyFlag.take(path, config.binkp.staleLockMaxAgeMs, { spellings: others, log });
      if (!flag) return false;
      this.#flags.set(folder, flag);
    }
    return true;
  }

  #refreshLater(): void {
    const { config, clock, log } = this.#options;
    this.#refreshing = clock.after(Math.min(REFRESH_MS, config.binkp.staleLockMaxAgeMs / 3), () => {
      this.#refreshLater();
      for (const flag of this.#flags.values()) {
        flag.refresh().catch((error) => log.warn({ err: toError(error) }, 'Could not refresh a busy flag'));
      }
    });
  }

  async #assertHeld(): Promise<void> {
    const ours = await Promise.all([...this.#flags.values()].map((flag) => flag.isStillOurs()));
    if (ours.length === 0 || ours.includes(false)) {
      throw new Error(`The busy flag of ${formatAddress(this.address)} is no longer ours.`);
    }
  }

  async #places(): Promise<FoundPlace[]> {
    await this.#assertHeld();
    const places = await findPlaces(this.#options.config, this.address);
    return places.filter(({ folder }) => this.#flags.has(folder));
  }
}
