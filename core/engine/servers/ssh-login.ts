// Who an SSH caller is: RFC 4252, and RFC 4256 for keyboard-interactive.

import type {
  AuthContext,
  AuthenticationType,
  Connection as Client,
  KeyboardAuthContext,
  PublicKeyAuthContext,
} from 'ssh2';
import { Lock } from '../../base/runtime/lock.ts';
import { type Call, contain, cutOffSoon, dropAfterFault } from './listener.ts';

export type SshVerdict<Account> =
  | { readonly ok: true; readonly account: Account }
  | { readonly ok: false; readonly message: string; readonly hangUp: boolean };

/** The board's side of a login by public key. A key is its bytes on the wire. */
export interface SshKeyGate<Account> {
  isKeyOf(username: string, key: Buffer): Promise<boolean>;
  /** For a caller who has proved that they hold the key. */
  authenticate(username: string, key: Buffer, remoteAddress: string): Promise<SshVerdict<Account>>;
}

/** The board's side of an SSH login. */
export interface SshGate<Account> {
  /** True for a name such as `new`, which gets in with any password or none. */
  isApplicant(username: string): boolean;
  authenticate(username: string, password: string, remoteAddress: string): Promise<SshVerdict<Account>>;
  /** Without it, every key is refused. */
  readonly keys?: SshKeyGate<Account>;
  /** Wrong passwords that end a call; 0 for no limit. */
  maxAttempts(): number;
  /** Shown above the keyboard-interactive prompt. A banner would reach more clients, but breaks EtherTerm. */
  hint(): string;
}

const METHODS: AuthenticationType[] = ['publickey', 'keyboard-interactive', 'password'];

/** RFC 4252, section 7. */
async function isSigned({ key, blob, signature, hashAlgo }: PublicKeyAuthContext): Promise<boolean> {
  const { default: ssh2 } = await import('ssh2');
  const parsed = ssh2.utils.parseKey(key.data);
  if (parsed instanceof Error || parsed.type !== key.algo || !blob || !signature) return false;
  // For a signature that it cannot read, `verify` returns an Error, which is truthy.
  return parsed.verify(blob, signature, hashAlgo) === true;
}

export class SshLogin<Account> {
  /** Once the client is authenticated, undefined means an applicant. */
  account: Account | undefined;

  readonly #call: Call;
  readonly #client: Client;
  readonly #gate: SshGate<Account>;
  /** A new request replaces one that is still being answered (RFC 4252, section 5.1). */
  #request: AuthContext | undefined;
  /** Passwords are checked one at a time, so that sending many at once does not get round the limit. */
  readonly #checks = new Lock();
  #failures = 0;
  #lastFailure = '';
  #isRefused = false;

  constructor(call: Call, client: Client, gate: SshGate<Account>) {
    this.#call = call;
    this.#client = client;
    this.#gate = gate;
    client.on('authentication', (request) => contain(call, () => this.#answer(request)));
    // The request holds the password.
    client.on('ready', () => {
      this.#request = undefined;
    });
  }

  #answer(request: AuthContext): void {
    this.#request = request;
    if (this.#isRefused) this.#client.end();
    else if (request.method === 'publickey') this.#inTurn(() => this.#checkKey(request));
    else if (request.method === 'hostbased') request.reject(METHODS);
    else if (this.#gate.isApplicant(request.username)) request.accept();
    else if (request.method === 'password') this.#enqueue(request, request.password);
    else if (request.method === 'keyboard-interactive') this.#prompt(request);
    else request.reject(METHODS);
  }

  #prompt(request: KeyboardAuthContext): void {
    const instructions = [this.#lastFailure, this.#gate.hint()].filter(Boolean).join('\r\n');
    // ssh2 passes an Error in place of the answers when the request is replaced.
    request.prompt([{ prompt: 'Password: ', echo: false }], '', instructions, (answers: unknown) => {
      if (Array.isArray(answers)) this.#enqueue(request, answers[0]);
    });
  }

  /** `password` is no string when a client asks to change it, or sends no answer. */
  #enqueue(request: AuthContext, password: unknown): void {
    if (typeof password !== 'string') request.reject(METHODS);
    else this.#inTurn(() => this.#check(request, password));
  }

  #inTurn(check: () => Promise<void>): void {
    this.#checks.run(check).catch((error: unknown) => dropAfterFault(this.#call, error));
  }

  #awaitsAnswer(request: AuthContext): boolean {
    return request === this.#request && this.#call.socket.writable;
  }

  async #check(request: AuthContext, password: string): Promise<void> {
    if (this.#isRefused || !this.#awaitsAnswer(request)) return;
    const verdict = await this.#gate.authenticate(request.username, password, this.#call.remoteAddress);
    if (verdict.ok) {
      if (!this.#awaitsAnswer(request)) return;
      this.account = verdict.account;
      request.accept();
      return;
    }
    const limit = this.#gate.maxAttempts();
    this.#failures++;
    this.#lastFailure = verdict.message;
    if (verdict.hangUp || (limit > 0 && this.#failures >= limit)) this.#refuse(request);
    else if (this.#awaitsAnswer(request)) request.reject(METHODS);
  }

  /** Clients offer every key that they have, so a refused one is not a failed login. */
  async #checkKey(request: PublicKeyAuthContext): Promise<void> {
    if (this.#isRefused || !this.#awaitsAnswer(request)) return;
    const { keys } = this.#gate;
    const { username, key, signature } = request;
    const isKnown = (await keys?.isKeyOf(username, key.data)) ?? false;
    const isProven = isKnown && (await isSigned(request));
    const verdict = isProven
      ? await keys?.authenticate(username, key.data, this.#call.remoteAddress)
      : undefined;
    if (!this.#awaitsAnswer(request)) return;
    // Without a signature the client only asks whether the key is worth signing with.
    if (isKnown && !signature) return request.accept();
    if (verdict?.ok) {
      this.account = verdict.account;
      return request.accept();
    }
    // This method has no way to show a reason, but the password prompt that follows it has.
    if (verdict) this.#lastFailure = verdict.message;
    request.reject(METHODS);
  }

  #refuse(request: AuthContext): void {
    this.#isRefused = true;
    cutOffSoon(this.#call);
    if (request.method === 'keyboard-interactive' && this.#awaitsAnswer(request)) {
      // A request without prompts only shows its text (RFC 4256, section 3.2).
      request.prompt([], '', this.#lastFailure, () => this.#client.end());
      return;
    }
    // With no method left, a client reports a refused login instead of a lost line.
    if (this.#awaitsAnswer(request)) request.reject([]);
    this.#client.end();
  }
}
