import { reasonOf } from '../../base/runtime/disk-faults.ts';
import { REFUSALS } from '../../engine/guard/refusals.ts';
import { GuardedStack } from '../../engine/menus/guarded-stack.ts';
import { LOGIN_REFUSALS } from '../../engine/menus/login.ts';
import type { ModuleSource } from '../../engine/menus/module-source.ts';
import type { AdmittedConnection, Listener } from '../../engine/servers/listener.ts';
import { Port, type Protocol } from '../../engine/servers/port.ts';
import { startSshServer } from '../../engine/servers/ssh-server.ts';
import { startTelnetServer } from '../../engine/servers/telnet-server.ts';
import type { Routes } from '../../engine/servers/web/routes.ts';
import type { WebCaller, WebServerOptions } from '../../engine/servers/web/web-server.ts';
import type { Connection } from '../../engine/session/connection.ts';
import type { Services } from '../../engine/session/services.ts';
import { type CallTerms, Session } from '../../engine/session/session.ts';
import type { User } from '../../engine/users/user.ts';
import { recheckAccount, sshGate } from './ssh-gate.ts';
import { SysopToken } from './sysop-token.ts';

/** A port given here also turns its server on. */
export interface PortOverrides {
  readonly telnetPort?: number | undefined;
  readonly sshPort?: number | undefined;
  readonly webPort?: number | undefined;
}

/** Every port of a board: the login servers, whose calls become sessions, and the features' own. */
export class Listeners {
  readonly loginServers: Listener[] = [];
  readonly sysopToken: SysopToken;
  readonly #services: Services & { readonly routes: Routes };
  readonly #modules: ModuleSource;
  readonly #ports: Port[] = [];

  constructor(services: Services & { readonly routes: Routes }, modules: ModuleSource) {
    this.#services = services;
    this.#modules = modules;
    this.sysopToken = new SysopToken(services.users);
  }

  /** Those that are open. */
  get all(): Listener[] {
    return [...this.loginServers, ...this.#ports.flatMap(({ listener }) => listener ?? [])];
  }

  add(protocol: Protocol): Promise<void> {
    const { clock, log, guard } = this.#services;
    const port = new Port(protocol, { clock, log, guard });
    this.#ports.push(port);
    return port.update();
  }

  /** Has the features' ports follow the config. The login servers' need a restart. */
  async reload(): Promise<void> {
    for (const port of this.#ports)
      await port.update().catch((error: unknown) => this.#services.log.error(reasonOf(error)));
  }

  async listen({ telnetPort, sshPort, webPort }: PortOverrides): Promise<void> {
    const { clock, log, guard } = this.#services;
    const common = { clock, log, guard };
    const { loginServers, paths } = this.#services.setup.config;
    const { telnet, ssh } = loginServers;
    const current = (): typeof loginServers => this.#services.setup.config.loginServers;
    if (telnet.enabled || telnetPort !== undefined) {
      const server = await startTelnetServer({
        address: telnet.address,
        port: telnetPort ?? telnet.port,
        ...common,
        usesProxyProtocol: () => current().telnet.proxyProtocol,
        onCall: (connection) =>
          void this.answer(connection, current().telnet.firstMenu, undefined, { pass: connection.pass }),
      });
      this.loginServers.push(server);
    }
    if (ssh.enabled || sshPort !== undefined) {
      const server = await startSshServer<User>({
        address: ssh.address,
        port: sshPort ?? ssh.port,
        ...common,
        usesProxyProtocol: () => current().ssh.proxyProtocol,
        hostKeys: {
          folder: paths.security,
          privateKeyPem: ssh.privateKeyPem,
          privateKeyPass: ssh.privateKeyPass,
        },
        algorithms: ssh.algorithms,
        gate: (call) => sshGate(this.#services, call),
        onCall: (connection, user) => void this.#answerSsh(connection, user),
      });
      this.loginServers.push(server);
    }
    const { ws, wss } = loginServers.webSocket;
    if (ws.enabled || webPort !== undefined)
      await this.#listenOnWeb({ address: ws.address, port: webPort ?? ws.port });
    const certificate = { ...wss, setting: 'loginServers.webSocket.wss' };
    if (wss.enabled) await this.#listenOnWeb({ address: wss.address, port: wss.port, certificate });
  }

  /** Starts a session, for `user` if the server has checked their password or key. Never rejects. */
  async answer(
    connection: Connection,
    firstMenu: string,
    user?: User,
    terms?: CallTerms,
  ): Promise<Session | undefined> {
    const { log, guard } = this.#services;
    const { remoteAddress: address, serverName: server, terminalType: terminal } = connection;
    let session: Session | undefined;
    try {
      session = new Session(connection, this.#services, terms);
      log.info({ node: session.node, server, address, terminal }, 'Connected');
      if (session.pass) guard.seat(session.pass, session.end.bind(session));
      if (!this.#findRoom(session, user)) session.end(REFUSALS.full);
      else if (!(await new GuardedStack(session, this.#modules, firstMenu).run(user)))
        session.end(LOGIN_REFUSALS.tooNodeMenu);
    } catch (err) {
      log.error({ err, address }, 'Could not answer a call');
      session?.end();
      connection.close();
    }
    return session;
  }

  async close(farewell: string): Promise<void> {
    await Promise.all(
      [...this.loginServers.splice(0), ...this.#ports.splice(0)].map((server) => server.close()),
    );
    for (const session of this.#services.nodes.all()) session.end(farewell);
    this.#services.guard.close();
  }

  /** Holds callers to `general.maxConnections`, in such a way that strangers cannot keep the sysop out. */
  #findRoom({ pass }: Session, user: User | undefined): boolean {
    const { nodes, guard, setup } = this.#services;
    const { maxConnections } = setup.config.general;
    if (maxConnections === 0 || nodes.size <= maxConnections || user?.isGroupMember('sysops')) return true;
    if (pass && guard.freeNodeFor(pass)) return true;
    return nodes.size === maxConnections + 1 && guard.isFromSysopAddress(pass);
  }

  async #listenOnWeb(where: Pick<WebServerOptions, 'address' | 'port' | 'certificate'>): Promise<void> {
    const services = this.#services;
    const { startWebServer } = await import('../../engine/servers/web/web-server.ts');
    const server = await startWebServer({
      ...where,
      routes: services.routes,
      clock: services.clock,
      log: services.log,
      guard: services.guard,
      usesProxyProtocol: () => services.setup.config.loginServers.webSocket.proxyProtocol,
      isProxied(address: string): boolean {
        const { loginServers, security } = services.setup.config;
        if (!loginServers.webSocket.proxied) return false;
        return security.trustedProxies.length === 0 || services.guard.isTrustedProxy(address);
      },
      boardName: () => services.setup.config.general.boardName,
      onCall: (connection, caller) => this.#answerWeb(connection, caller),
    });
    this.loginServers.push(server);
  }

  #answerWeb(connection: AdmittedConnection, { isPage, token }: WebCaller): void {
    const { webSocket, telnet } = this.#services.setup.config.loginServers;
    void this.answer(connection, webSocket.firstMenu ?? telnet.firstMenu, undefined, {
      pass: connection.pass,
      encoding: isPage ? 'utf8' : undefined,
      holdsSysopToken: async () => token !== undefined && this.sysopToken.accepts(token),
    });
  }

  async #answerSsh(connection: AdmittedConnection, user: User | undefined): Promise<void> {
    const { log, setup } = this.#services;
    const { firstMenu, firstMenuNewUser } = setup.config.loginServers.ssh;
    const { remoteAddress: address, pass } = connection;
    try {
      const verdict = user && (await recheckAccount(this.#services, user, address));
      if (!verdict) await this.answer(connection, firstMenuNewUser, undefined, { pass });
      else if (verdict.ok) await this.answer(connection, firstMenu, verdict.account, { pass });
      else {
        connection.write(Buffer.from(`${verdict.message}\r\n`));
        connection.close();
      }
    } catch (err) {
      log.error({ err, address }, 'Could not answer a call');
      connection.close();
    }
  }
}
