// The BinkP mailer: answers calls, makes them, and says what came of each.

import { connect, type Socket } from 'node:net';
import type { Clock } from '../../../base/runtime/clock.ts';
import { toError } from '../../../base/runtime/errors.ts';
import { Lock } from '../../../base/runtime/lock.ts';
import type { Log } from '../../../base/runtime/log.ts';
import type { Refusal } from '../../../engine/guard/refusals.ts';
import type { PortCall, Protocol } from '../../../engine/servers/port.ts';
import { type FtnAddress, formatAddress, sameAddress } from '../address.ts';
import type { BinkpNode } from '../binkp-config.ts';
import type { FtnConfig } from '../ftn-config.ts';
import { Outbound } from '../outbound/outbound.ts';
import { StrangerBudget } from './allowance.ts';
import { commandFrame } from './frames.ts';
import type { Identity } from './greeting.ts';
import { sweepPartials } from './inbox.ts';
import { LIMITS, type Limits } from './limits.ts';
import { Session } from './session.ts';
import { blankResult, FLAG_IS_HELD, type ReceivedFile, type SessionResult } from './session-result.ts';

export interface MailerOptions {
  /** Read afresh for each session. Without a config the mailer does nothing. */
  config(): FtnConfig | undefined;
  identity(): Identity;
  readonly clock: Clock;
  readonly log: Log;
  /** After a session that brought files, even a failed one, once its busy flags are released. Not awaited. */
  onReceived?(files: readonly ReceivedFile[]): unknown;
  /** After every session. Not awaited. */
  onSession?(result: SessionResult): unknown;
  readonly limits?: Partial<Limits>;
}

/** Half open, so that a peer that has finished sending still gets our M_GOT. */
const SOCKET_OPTIONS = { allowHalfOpen: true, noDelay: true } as const;

/** M_BSY has the caller try again soon, which would not help against a ban. */
const wordRefusal = (text: string, refusal: Refusal): Buffer =>
  commandFrame(['denied', 'banned', 'badProxyHeader'].includes(refusal) ? 'ERR' : 'BSY', text);

function closingOf(socket: Socket): Promise<unknown> {
  return new Promise((closed) => socket.on('close', closed));
}

function callableNode(config: FtnConfig, address: FtnAddress): BinkpNode | undefined {
  return config.binkp.nodes.find((node) => node.host && node.address && sameAddress(node.address, address));
}

export class Mailer {
  readonly #options: MailerOptions;
  readonly #limits: Limits;
  readonly #strangers: StrangerBudget;
  readonly #sessions = new Map<Session, Promise<unknown>>();
  /** Each open socket, with the host that called on it. */
  readonly #sockets = new Map<Socket, string | undefined>();
  /** One for each host and port that we call. */
  readonly #locks = new Map<string, Lock>();
  readonly #hangUps = new Map<string, Promise<unknown>>();
  #swept: Promise<void> = Promise.resolve();
  #isClosed = false;

  constructor(options: MailerOptions) {
    this.#options = options;
    this.#limits = { ...LIMITS, ...options.limits };
    this.#strangers = new StrangerBudget(this.#limits, options.clock);
  }

  /** For `context.listen`. */
  readonly protocol: Protocol = {
    name: 'BinkP',
    endpoint: () => {
      const inbound = this.#options.config()?.binkp.inbound;
      return inbound?.enabled ? inbound : undefined;
    },
    wordRefusal,
    answer: (call) => this.#answer(call),
  };

  /** Ends every session and releases its flags. Unfinished files are resumed in a later one. */
  async close(): Promise<void> {
    this.#isClosed = true;
    for (const session of this.#sessions.keys()) session.abort();
    await Promise.allSettled(this.#sessions.values());
    await Promise.all([...this.#sockets.keys()].map((socket) => closingOf(socket.destroy())));
    await Promise.all([...this.#locks.values()].map((lock) => lock.settled()));
  }

  /** Calls a node. A call that fails, or cannot be made, is a result and not an exception. */
  async poll(address: FtnAddress, signal?: AbortSignal): Promise<SessionResult> {
    const { clock } = this.#options;
    const config = this.#options.config();
    const node = config && callableNode(config, address);
    const notCalled = (reason: string): SessionResult => ({
      ...blankResult('called', node?.host ?? '', clock.now()),
      address,
      reason,
    });
    if (!node) return notCalled('it has no host to call in scannerTossers.ftn_bso.binkp.nodes');
    return (
      (await this.#call(config, address, node, undefined, signal)) ?? {
        ...notCalled('the mailer was shut down'),
        busy: true,
      }
    );
  }

  /** Calls the pulled nodes. */
  pollAll(): Promise<SessionResult[]> {
    const nodes = this.#options.config()?.binkp.nodes ?? [];
    return Promise.all(nodes.flatMap(({ pull, address }) => (pull && address ? [this.poll(address)] : [])));
  }

  /** Calls the nodes that have a host, and mail that is not on hold. It waits for `ownWork`, which may hold their flags. */
  async deliverWaiting(ownWork?: () => Promise<void>): Promise<SessionResult[]> {
    const { clock, log } = this.#options;
    const config = this.#options.config();
    if (!config) return [];
    const outbound = new Outbound({ config, clock, log });
    const calls = config.binkp.nodes.map(async (node) => {
      const { address, host } = node;
      if (!address || !host) return undefined;
      // Asked when its turn comes, since an earlier call may have taken the mail.
      const call = (): Promise<SessionResult | undefined> =>
        this.#call(config, address, node, async () => (await outbound.status(address)).wantsCall);
      await ownWork?.();
      const result = await call();
      return ownWork && result?.reason === FLAG_IS_HELD ? ownWork().then(call) : result;
    });
    return (await Promise.all(calls)).filter((result) => result !== undefined);
  }

  #inTurn<T>(line: string, work: () => Promise<T>): Promise<T> {
    const lock = this.#locks.get(line) ?? new Lock();
    this.#locks.set(line, lock);
    return lock.run(work);
  }

  #call(
    config: FtnConfig,
    address: FtnAddress,
    node: BinkpNode,
    isWanted?: () => Promise<boolean>,
    signal?: AbortSignal,
  ): Promise<SessionResult | undefined> {
    const { host = '', port } = node;
    const line = `${host}:${port}`;
    const dial = (): Socket => {
      const socket = this.#track(connect({ ...SOCKET_OPTIONS, host, port }));
      this.#hangUps.set(line, closingOf(socket));
      return socket;
    };
    // Until a system has hung up on one call, it would answer the next with M_BSY.
    return this.#inTurn(line, async () => {
      await this.#hangUps.get(line);
      if ((await isWanted?.()) === false || this.#isClosed || signal?.aborted) return undefined;
      return this.#runSession(config, 'called', host, (session) => {
        if (signal?.aborted) session.abort();
        signal?.addEventListener('abort', () => session.abort());
        return session.call(address, node, dial);
      });
    });
  }

  async #answer(call: PortCall): Promise<void> {
    const { log } = this.#options;
    const { socket, remoteAddress: host } = call;
    const config = this.#options.config();
    const callers = [...this.#sockets.values()].filter((each) => each !== undefined);
    const isFull =
      callers.length >= this.#limits.calls ||
      callers.filter((each) => each === host).length >= this.#limits.callsFromOneHost;
    if (!config || isFull || this.#isClosed) {
      log.debug({ host }, 'Turned away a BinkP call');
      socket.resume().end(commandFrame('BSY', 'Too many sessions'), () => socket.destroy());
      return;
    }
    this.#track(socket, host);
    let answering: Session | undefined;
    // A session that is still waiting for its turn has said nothing yet.
    call.takeOver((farewell) => (answering ? answering.expel(farewell) : socket.destroy()));
    await this.#runSession(config, 'answered', host, (session) => {
      answering = session;
      return session.answer(call);
    });
  }

  #track(socket: Socket, caller?: string): Socket {
    this.#sockets.set(socket, caller);
    return socket.on('close', () => this.#sockets.delete(socket));
  }

  async #runSession(
    config: FtnConfig,
    direction: SessionResult['direction'],
    host: string,
    start: (session: Session) => Promise<SessionResult>,
  ): Promise<SessionResult> {
    const { clock, log, identity } = this.#options;
    const context = {
      config,
      identity: identity(),
      clock,
      log,
      limits: this.#limits,
      strangers: this.#strangers,
    };
    const session = new Session(context, direction, host);
    // Only while no session of ours is writing to one.
    if (this.#sessions.size === 0) {
      this.#swept = sweepPartials(config.binkp, clock.now(), log).catch((error: unknown) =>
        log.warn({ err: toError(error) }, 'Could not clear old partial files'),
      );
    }
    const running = this.#swept.then(() => start(session));
    this.#sessions.set(session, running);
    const result = await running.finally(() => this.#sessions.delete(session));
    this.#report(result);
    return result;
  }

  #report(result: SessionResult): void {
    const { log, onReceived, onSession } = this.#options;
    const { address, direction, host, system, secure, reason, sent, received, kept, refused } = result;
    const fields = { link: address && formatAddress(address), direction, host, system, secure };
    const counts = { sent: sent.length, received: received.length };
    if (result.ok) log.info({ ...fields, ...counts }, 'BinkP session done');
    // A port scan is no news.
    else
      log[address && !result.busy ? 'warn' : 'debug'](
        { ...fields, ...counts, reason },
        'BinkP session failed',
      );
    if (kept.length + refused.length > 0) {
      log.warn(
        { ...fields, kept: kept.slice(0, 10), refused: refused.slice(0, 10) },
        'BinkP left files unsent',
      );
    }
    const tell = async (listener: () => unknown): Promise<void> => {
      try {
        await listener();
      } catch (error) {
        log.error({ err: toError(error) }, 'What follows a BinkP session failed');
      }
    };
    if (received.length > 0) void tell(() => onReceived?.(received));
    void tell(() => onSession?.(result));
  }
}
