// A feature's port. It is opened by the same listener as the login servers', and follows the config.
import type { Socket } from 'node:net';
import { SysopError } from '../../base/runtime/errors.ts';
import { Lock } from '../../base/runtime/lock.ts';
import {
  type Call,
  dropAfterFault,
  type Listener,
  type ListenerOptions,
  openListener,
  type Reception,
} from './listener.ts';

export interface Endpoint extends Pick<ListenerOptions, 'address' | 'port' | 'certificate'> {
  /** A trusted proxy begins each connection with a PROXY header. */
  readonly proxyProtocol?: boolean | undefined;
}

/** A connection that bans and limits have let in. */
export interface PortCall {
  /** It stays writable after the caller has finished sending. */
  readonly socket: Socket;
  /** Behind a proxy, the caller's own. */
  readonly remoteAddress: string;
  /** The caller gave a right password. It may outlast `security.loginSeconds`, and is taken off its calls a minute. */
  loggedIn(): void;
  /** Counts towards a ban of the address. */
  failedLogin(): void;
  /** The feature ends this call itself: when it stops, and when a ban calls `hangUp`. Otherwise the line is cut. */
  takeOver(hangUp: (farewell: string) => void): void;
}

export interface Protocol extends Pick<Reception, 'wordRefusal'> {
  /** For the log. In lower case, it is the scheme of the address that `start` prints. */
  readonly name: string;
  /** Asked again after each reload of the config. Undefined keeps the port shut. */
  endpoint(): Endpoint | undefined;
  /** If it throws or rejects, that is logged and costs only this call. */
  answer(call: PortCall): void | Promise<void>;
}

type Shared = Pick<ListenerOptions, 'clock' | 'log' | 'guard'>;

function portCallOf(call: Call): PortCall {
  const { socket, remoteAddress, pass } = call;
  const { guard } = call.server;
  return {
    socket,
    remoteAddress,
    loggedIn() {
      guard?.loggedIn(pass, false);
      guard?.uncount(pass);
    },
    failedLogin: () => guard?.failedLogin(pass),
    takeOver: (hangUp) => call.handOver(() => guard?.onExpel(pass, hangUp)),
  };
}

export class Port {
  /** Undefined while it is shut. */
  listener: Listener | undefined;
  readonly #protocol: Protocol;
  readonly #shared: Shared;
  readonly #updating = new Lock();
  #openedFor: string | undefined;
  #isClosed = false;

  constructor(protocol: Protocol, shared: Shared) {
    this.#protocol = protocol;
    this.#shared = shared;
  }

  /** Opens, moves or shuts it as the config now says. Calls that have been taken over go on. */
  update(): Promise<void> {
    return this.#updating.run(() => this.#follow());
  }

  close(): Promise<void> {
    this.#isClosed = true;
    return this.update();
  }

  async #follow(): Promise<void> {
    const endpoint = this.#isClosed ? undefined : this.#protocol.endpoint();
    const wanted = JSON.stringify(endpoint);
    if (this.listener && wanted === this.#openedFor) return;
    await this.listener?.close();
    this.listener = undefined;
    this.#openedFor = wanted;
    if (endpoint) this.listener = await this.#open(endpoint);
  }

  async #open({ address, port, certificate, proxyProtocol = false }: Endpoint): Promise<Listener> {
    const protocol = this.#protocol;
    const { name, wordRefusal } = protocol;
    const options = { ...this.#shared, address, port, certificate, usesProxyProtocol: () => proxyProtocol };
    const answer = (call: Call): void =>
      void Promise.resolve(protocol.answer(portCallOf(call))).catch((err) => dropAfterFault(call, err));
    try {
      const listener = await openListener(name, options, answer, { wordRefusal, callerSpeaksFirst: true });
      options.log.info({ server: name, address: listener.address, port: listener.port }, 'Listening');
      return listener;
    } catch (error) {
      if (!(error instanceof SysopError)) throw error;
      throw new SysopError(`${error.message} Until then, ${name} calls are not answered.`);
    }
  }
}
