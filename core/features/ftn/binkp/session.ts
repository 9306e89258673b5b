// One BinkP session, calling or answering: who the peer is, what it may have, and how it went.
import type { Socket } from 'node:net';
import type { Clock } from '../../../base/runtime/clock.ts';
import { toError } from '../../../base/runtime/errors.ts';
import type { Log } from '../../../base/runtime/log.ts';
import type { PortCall } from '../../../engine/servers/port.ts';
import { bestMatch, type FtnAddress, formatAddress, sameAddress } from '../address.ts';
import type { BinkpNode } from '../binkp-config.ts';
import type { FtnConfig } from '../ftn-config.ts';
import { networkFor } from '../links.ts';
import type { HeldLink } from '../outbound/held-link.ts';
import { recordResult } from '../outbound/last-result.ts';
import { Outbound } from '../outbound/outbound.ts';
import { type Allowance, nodeAllowance, type StrangerBudget } from './allowance.ts';
import { greet, hear, hearAddresses, type Identity, type Peer } from './greeting.ts';
import { Inbox } from './inbox.ts';
import type { Limits } from './limits.ts';
import { describeFailure, isNoPassword, newChallenge, offerOf, passwordFor, proves } from './passwords.ts';
import { Receiver } from './receiver.ts';
import { type Mail, Sender } from './sender.ts';
import { SessionError } from './session-error.ts';
import { blankResult, FLAG_IS_HELD, type SessionResult } from './session-result.ts';
import { transfer } from './transfer.ts';
import { Wire } from './wire.ts';

export interface SessionContext {
  readonly config: FtnConfig;
  readonly identity: Identity;
  readonly clock: Clock;
  readonly log: Log;
  readonly limits: Limits;
  readonly strangers: StrangerBudget;
}

/** An M_FILE can come more than once for a file, and for files beyond the limit. */
const OFFERS_FOR_A_FILE = 4;

export class Session {
  readonly #context: SessionContext;
  readonly #outbound: Outbound;
  readonly #peer: Peer = { addresses: [], options: new Set(), hasBatches: false, loginBytes: 0 };
  readonly #result: SessionResult;
  readonly #links: HeldLink[] = [];
  /** The links whose last result this session is. */
  #concerns: FtnAddress[] = [];
  #wire: Wire | undefined;
  #abortedBy: SessionError | undefined;

  constructor(context: SessionContext, direction: SessionResult['direction'], host: string) {
    this.#context = context;
    this.#outbound = new Outbound(context);
    this.#result = blankResult(direction, host, context.clock.now());
  }

  /** Never rejects. `dial` is called once the link's busy flag is ours. */
  call(address: FtnAddress, node: BinkpNode, dial: () => Socket): Promise<SessionResult> {
    this.#result.address = address;
    return this.#run(node.allowPlainPassword ? node.password : undefined, async () => {
      await this.#hold([address]);
      this.#concerns = [address];
      const wire = this.#open(dial);
      const inbox = await this.#logInTo(wire, address, node);
      wire.setDeadline();
      await this.#transfer(wire, inbox, nodeAllowance(this.#context.limits));
    });
  }

  /** Never rejects. */
  answer(call: PortCall): Promise<SessionResult> {
    const { limits, strangers } = this.#context;
    return this.#run(undefined, async () => {
      const wire = this.#open(() => call.socket);
      const inbox = await this.#admit(wire, call);
      const { secure } = this.#result;
      if (secure) wire.setDeadline();
      else wire.setDeadline(limits.strangerMs, 'a session without a password ran out of time');
      await this.#transfer(wire, inbox, secure ? nodeAllowance(limits) : strangers.forSession());
    });
  }

  abort(): void {
    this.#abortedBy = new SessionError('the mailer was shut down', { reply: 'Shutting down', busy: true });
    this.#wire?.stop(this.#abortedBy);
  }

  /** For a caller who has been banned, or has had their time. */
  expel(farewell: string): void {
    this.#wire?.stop(new SessionError(`the caller was put out: ${farewell}`, { reply: farewell }));
  }

  #open(connect: () => Socket): Wire {
    const { clock, limits } = this.#context;
    if (this.#abortedBy) throw this.#abortedBy;
    this.#wire = new Wire(connect(), clock, limits.idleMs);
    this.#wire.setDeadline(limits.loginMs, `there was no login within ${limits.loginMs / 1000} seconds`);
    return this.#wire;
  }

  // FTS-1026, section 6.1.1.
  async #logInTo(wire: Wire, address: FtnAddress, node: BinkpNode): Promise<Inbox> {
    const { config, identity, clock, limits } = this.#context;
    const peer = this.#peer;
    const ours = [...new Set([networkFor(config, address), ...config.networks])].map((each) => each.address);
    greet(wire, identity, ours, clock.now());
    await hearAddresses(wire, peer, limits);
    if (!peer.addresses.some((each) => sameAddress(each, address))) {
      const reason = `the system that answered is ${formatAddress(peer.addresses[0] ?? address)}. Check host and port`;
      throw new SessionError(reason, { reply: `You are not ${formatAddress(address)}` });
    }
    const secure = node.password !== undefined;
    const password = passwordFor(node, peer.options);
    const inbox = await this.#prepareInbox(wire, secure);
    wire.send('PWD', password);
    const verdict = await hear(wire, peer, 'OK', limits);
    if (secure && /\bnon-secure\b/i.test(verdict)) {
      const reason =
        "the other system has no password for this board. Ask its sysop, or check the board's address";
      throw new SessionError(reason, { reply: 'This link needs a password' });
    }
    this.#result.secure = secure;
    const isCovered = (other: FtnAddress): boolean => this.#guardOf(other)?.password === node.password;
    if (secure)
      await this.#hold(peer.addresses.filter((each) => !sameAddress(each, address) && isCovered(each)));
    this.#concerns = this.#links.map((link) => link.address);
    return inbox;
  }

  // FTS-1026, section 6.1.2.
  async #admit(wire: Wire, call: PortCall): Promise<Inbox> {
    const { config, identity, clock, limits } = this.#context;
    const peer = this.#peer;
    const challenge = newChallenge();
    wire.send('NUL', `OPT ${offerOf(challenge)}`);
    const ours = [...new Set([config.defaultNetwork, ...config.networks])].map((each) => each.address);
    greet(wire, identity, ours, clock.now());
    await hearAddresses(wire, peer, limits);
    const guarded = peer.addresses.flatMap((address) => {
      const node = this.#guardOf(address);
      return node ? [{ address, node }] : [];
    });
    this.#result.address = guarded[0]?.address ?? peer.addresses[0];
    const given = await hear(wire, peer, 'PWD', limits);
    const covered = guarded
      .filter(({ node }) => proves(given, challenge, node))
      .map(({ address }) => address);
    if (guarded.length > 0 && covered.length === 0) {
      // Not for wildcards, or anyone could fill the outbound with results.
      this.#concerns = guarded.filter(({ node }) => node.address).map(({ address }) => address);
      const nodes = guarded.map(({ node }) => node);
      const fault = describeFailure(given, challenge, nodes);
      // A link whose sysop has yet to enter the password is guessing nothing.
      if (!isNoPassword(given, challenge)) call.failedLogin();
      throw new SessionError(`a caller from ${this.#result.host} gave ${fault}`, { reply: 'Bad password' });
    }
    const secure = covered.length > 0;
    if (secure) {
      call.loggedIn();
      this.#result.address = covered[0];
      await this.#hold(covered);
    }
    this.#result.secure = secure;
    this.#concerns = this.#links.map((link) => link.address);
    const inbox = await this.#prepareInbox(wire, secure);
    wire.send('OK', secure ? 'secure' : 'non-secure');
    return inbox;
  }

  /** The node whose password covers an address. */
  #guardOf(address: FtnAddress): BinkpNode | undefined {
    const withPassword = this.#context.config.binkp.nodes.filter(({ password }) => password !== undefined);
    return bestMatch(withPassword, address);
  }

  /** Takes the busy flags that are free. A session needs at least one. */
  async #hold(addresses: readonly FtnAddress[]): Promise<void> {
    for (const address of addresses) {
      const link = await this.#outbound.tryHold(address);
      if (link) this.#links.push(link);
    }
    if (this.#links.length > 0) return;
    throw new SessionError(FLAG_IS_HELD, { reply: 'All addresses are busy', busy: true });
  }

  async #prepareInbox(wire: Wire, secure: boolean): Promise<Inbox> {
    const { config } = this.#context;
    // The busy flag keeps two sessions out of one partial file.
    const [link] = this.#links;
    const owner = link && `${formatAddress(link.address)} ${secure}`;
    const inbox = new Inbox(
      config.paths[secure ? 'secInbound' : 'inbound'],
      config.binkp.tempDir,
      this.#context,
      owner,
    );
    // In NR mode the peer asks where to start, and does not first send what we have (FTS-1028).
    if (link && (await inbox.hasPartials())) wire.send('NUL', 'OPT NR');
    return inbox;
  }

  async #gatherMail(): Promise<Mail[]> {
    const mail: Mail[] = [];
    for (const link of this.#links) {
      for (const item of await link.waiting()) {
        if (item.problem) this.#result.kept.push({ path: item.path, reason: item.problem });
        else mail.push({ link, item });
      }
    }
    return mail.slice(0, this.#context.limits.files);
  }

  async #transfer(wire: Wire, inbox: Inbox, allowance: Allowance): Promise<void> {
    const { config, limits } = this.#context;
    const { secure, sent, kept, received, refused } = this.#result;
    const { hasBatches, options } = this.#peer;
    const sender = new Sender(wire, {
      mail: await this.#gatherMail(),
      asksOffsets: hasBatches && options.has('NR'),
      onSent: (path: string, size: number): void => void sent.push({ path, size }),
      onKept: (path: string, reason: string): void => void kept.push({ path, reason }),
    });
    const isShutOut = !secure && config.paths.inbound === config.paths.secInbound;
    const receiver = new Receiver(wire, {
      inbox,
      refusal: isShutOut ? (): string => 'the only inbound is the secure one' : allowance,
      maxOffers: OFFERS_FOR_A_FILE * (this.#links.length > 0 ? limits.files : limits.strangerFiles),
      onReceived: (path: string, size: number): void => void received.push({ path, size, secure }),
      onRefused: (name: string, reason: string): void => void refused.push({ name, reason }),
    });
    await transfer(wire, sender, receiver, { hasBatches, partingMs: limits.partingMs });
    for (const link of this.#links) await link.clearPolls();
  }

  async #run(secret: string | undefined, work: () => Promise<void>): Promise<SessionResult> {
    const { config, clock, log } = this.#context;
    const result = this.#result;
    let fault: SessionError | undefined;
    try {
      await work();
    } catch (error) {
      if (!(error instanceof SessionError))
        log.error({ err: toError(error) }, 'A BinkP session met a local fault');
      fault =
        error instanceof SessionError
          ? error
          : new SessionError(toError(error).message, { reply: 'Local error' });
    }
    result.ok = !fault;
    result.busy = fault?.busy ?? false;
    result.system = this.#peer.system;
    // A node that was sent its password in the clear can repeat it in an M_ERR.
    result.reason = secret ? fault?.message.replaceAll(secret, '***') : fault?.message;

    const complain = (error: unknown): void =>
      log.error({ err: toError(error) }, 'Cannot write to the outbound');
    for (const address of this.#concerns) {
      await recordResult(config, address, { at: clock.now(), ok: result.ok, reason: result.reason }).catch(
        complain,
      );
    }
    for (const link of this.#links) await link.release().catch(complain);
    if (fault?.reply) this.#wire?.send(fault.busy ? 'BSY' : 'ERR', fault.reply);
    this.#wire?.hangUp();
    result.durationMs = clock.now() - result.startedAt;
    return result;
  }
}
