import type { Algorithms, Connection as Client, Server, ServerConfig, Session } from 'ssh2';
import {
  type AdmittedConnection,
  type Call,
  type Listener,
  type ListenerOptions,
  openListener,
} from './listener.ts';
import { chooseAlgorithms, type SshAlgorithms } from './ssh-algorithms.ts';
import { type Shell, SshConnection } from './ssh-connection.ts';
import { type HostKeyOptions, loadHostKeys } from './ssh-host-keys.ts';
import { type SshGate, SshLogin } from './ssh-login.ts';
import { answerEveryRequest } from './ssh-requests.ts';

export type { SshGate, SshVerdict } from './ssh-login.ts';

export interface SshServerOptions<Account> extends ListenerOptions {
  readonly hostKeys: HostKeyOptions;
  readonly algorithms?: SshAlgorithms;
  /** One for all calls, or what makes each call's own. */
  readonly gate: SshGate<Account> | ((call: Call) => SshGate<Account>);
  /** Called when the caller's shell opens. Without an account, the caller came to apply. */
  onCall(connection: AdmittedConnection, account: Account | undefined): void;
}

/** From connecting until the shell is open, which includes reading a fingerprint and typing a password. */
const LOGIN_TIME_LIMIT_MS = 120_000;
const MAX_BYTES_BEFORE_SHELL = 128 * 1024;
/** Each key exchange costs CPU. A caller gets this many, and one more for each second on the line. */
const FREE_KEY_EXCHANGES = 10;
/** ssh2 cuts output to the packet size that the client names, and with 0 it would never finish. */
const MIN_PACKET_SIZE = 256;
/** Some BBS terminals ignore ssh2's pings and would be dropped. They cannot be turned off, only put off. */
const MAX_PING_INTERVAL_MS = 2 ** 31 - 1;

export async function startSshServer<Account>(options: SshServerOptions<Account>): Promise<Listener> {
  const { default: ssh2 } = await import('ssh2');
  const algorithms = chooseAlgorithms(ssh2.Server, options.algorithms ?? {}, options.log);
  const keys = await loadHostKeys(ssh2.utils, options.hostKeys, algorithms.serverHostKey, options.log);
  const config: ServerConfig = {
    hostKeys: keys.map((key) => ({ key })),
    algorithms: algorithms as Algorithms,
    keepaliveInterval: MAX_PING_INTERVAL_MS,
  };
  // An ssh2 server does not say which socket a client came from, so each call gets its own. They are cheap.
  return openListener('SSH', options, (call) => answer(call, new ssh2.Server(config), options));
}

function answer<Account>(call: Call, server: Server, options: SshServerOptions<Account>): void {
  server.on('connection', (client, { header }) => {
    client.on('error', (error) => drop(call, error.message));
    limitKeyExchanges(call, client);
    answerEveryRequest(client);
    const { gate } = options;
    const login = new SshLogin(call, client, typeof gate === 'function' ? gate(call) : gate);
    // ssh2 refuses whatever has no listener: more sessions, commands, subsystems and forwarding.
    client.once('session', (accept) =>
      awaitShell(client, header.identRaw, accept(), (shell) => {
        const { packetSize } = shell.channel.outgoing as { packetSize: number };
        if (packetSize < MIN_PACKET_SIZE) return drop(call, 'packet size too small');
        liftLoginLimits();
        new SshConnection(call, shell).handOver((connection) => options.onCall(connection, login.account));
      }),
    );
  });
  server.injectSocket(call.socket);
  const liftLoginLimits = limitLogin(call);
}

function drop({ socket, remoteAddress, server }: Call, reason: string): void {
  if (socket.destroyed) return;
  // The reason can be the client's own text.
  server.log.debug({ remoteAddress, reason: reason.slice(0, 200) }, 'Dropped an SSH caller');
  socket.destroy();
}

/** Bounds the time and the bytes that a caller may spend without a shell. Returns what lifts both. */
function limitLogin(call: Call): () => void {
  const { socket } = call;
  const timer = call.server.clock.after(LOGIN_TIME_LIMIT_MS, () => drop(call, 'no login in time'));
  const countBytes = (): void => {
    if (socket.bytesRead > MAX_BYTES_BEFORE_SHELL) drop(call, 'too much data before login');
  };
  // After an error ssh2 closes only its own half, and goes on parsing.
  const closeFully = (): void => void socket.destroy();
  const lift = (): void => {
    timer.cancel();
    socket.off('data', countBytes).off('finish', closeFully).off('close', lift);
  };
  socket.on('data', countBytes).on('finish', closeFully).on('close', lift);
  return lift;
}

function limitKeyExchanges(call: Call, client: Client): void {
  const { clock } = call.server;
  const connectedAt = clock.elapsed();
  let count = 0;
  client.on('rekey', () => {
    const allowed = FREE_KEY_EXCHANGES + (clock.elapsed() - connectedAt) / 1000;
    if (++count > allowed) drop(call, 'too many key exchanges');
  });
}

/**
 * cryptlib asks for 80x48 whatever the screen is, and NetRunner uses it as it comes. So the terminal is asked instead.
 * SyncTERM's copy, `cryptlib(SBBS)`, sends the true size.
 */
function claimsFixedSize(ident: string, cols: number, rows: number): boolean {
  return /^SSH-2\.0-cryptlib(?!\(SBBS\))/.test(ident) && cols === 80 && rows === 48;
}

/** RFC 4254, section 6. `accept` is missing when the client wants no reply. */
function awaitShell(client: Client, ident: string, session: Session, onShell: (shell: Shell) => void): void {
  let terminal: Shell['terminal'] = { term: '', cols: 0, rows: 0 };
  session.on('pty', (accept, _reject, { term, cols, rows }) => {
    terminal = claimsFixedSize(ident, cols, rows) ? { term, cols: 0, rows: 0 } : { term, cols, rows };
    accept?.();
  });
  session.on('window-change', (accept, _reject, { cols, rows }) => {
    terminal = { ...terminal, cols, rows };
    accept?.();
  });
  session.once('shell', (accept) => onShell({ client, session, channel: accept(), terminal }));
}
