import { randomUUID } from 'node:crypto';
import type { AcsSubject } from '../../base/acs/subject.ts';
import type { Timer } from '../../base/runtime/clock.ts';
import type { Log } from '../../base/runtime/log.ts';
import { Pen } from '../../screen/terminal/pen.ts';
import type { Screen } from '../../screen/terminal/screen.ts';
import type { Pass } from '../guard/pass.ts';
import type { Theme } from '../themes/themes.ts';
import { hasSecondFactor } from '../users/second-factor.ts';
import { User } from '../users/user.ts';
import { UserProperty } from '../users/user-property.ts';
import { type BoardAccess, boardAccessFor } from './board-access.ts';
import type { Caller } from './caller.ts';
import type { Connection, WindowSize } from './connection.ts';
import { type Interruption, MAX_INTERRUPTIONS } from './interruption.ts';
import { Line, type LineOwner } from './line.ts';
import { restoreSavedHeight } from './saved-height.ts';
import type { Services } from './services.ts';
import { noteStandIn } from './stand-ins.ts';
import { type CallEvent, SystemEvents } from './system-events.ts';
import { guessEncoding, TerminalProbe } from './terminal-probe.ts';

/** What runs on a session: its menus. */
export interface SessionProgram {
  /** The caller, as system events show them to mods. */
  readonly client: CallEvent['client'];
  /** The terminal is known, and the screen is clear. */
  start(): void;
  /** The caller has been idle too long. The line is cut shortly after, whatever this does. */
  idle(): void;
  /** An interruption has joined the queue. */
  interrupted(): void;
  cursorReport(row: number, col: number): void;
  /** May be called more than once. */
  stop(): void;
}

/** What a server knows of a call beyond its connection. */
export interface CallTerms {
  /** The only one that the terminal can show, whatever the config forces on others. */
  readonly encoding?: 'utf8' | undefined;
  readonly pass?: Pass | undefined;
  holdsSysopToken?(): Promise<boolean>;
}

const IDLE_FAREWELL_MS = 10_000;
// With no idle limit, look again now and then in case a reload has set one.
const IDLE_RECHECK_MS = 3_600_000;

/** One caller, from connection to hang-up. */
export class Session implements Caller, LineOwner {
  readonly services: Services;
  readonly connection: Connection;
  readonly node: number;
  readonly line: Line;
  readonly connectedAt: number;
  readonly interruptions: Interruption[] = [];
  user: User = User.anonymous();
  /** The `desc` of the menu that the caller is on. */
  activity = '';
  isAvailable = true;
  isVisible = true;
  failedLogins = 0;
  #themeId: string;
  #id: string | undefined;
  #log: Log | undefined;
  #board: BoardAccess | undefined;
  #program: SessionProgram | undefined;
  #loggedInAt: number | undefined;
  #idleTimer: Timer | undefined;
  #hasEnded = false;
  readonly #terms: CallTerms;
  readonly #probe = new TerminalProbe();

  constructor(connection: Connection, services: Services, terms: CallTerms = {}) {
    const { config, themes } = services.setup;
    this.services = services;
    this.connection = connection;
    this.#terms = terms;
    this.connectedAt = services.clock.now();
    this.#themeId = themes.get(config.theme.preLogin).id;
    this.line = new Line(
      connection,
      terms.encoding ?? guessEncoding(connection.terminalType, config.term),
      services.clock,
      this,
    );
    this.node = services.nodes.add(this);
  }

  get id(): string {
    this.#id ??= randomUUID();
    return this.#id;
  }

  get log(): Log {
    this.#log ??= this.services.log.child({ node: this.node });
    return this.#log;
  }

  get board(): BoardAccess {
    this.#board ??= boardAccessFor(this.services, this);
    return this.#board;
  }

  get size(): WindowSize {
    const { width, height } = this.screen;
    return { width, height };
  }

  get idleMs(): number {
    return this.services.clock.elapsed() - this.line.lastInputAt;
  }

  get pass(): Pass | undefined {
    return this.#terms.pass;
  }

  get screen(): Screen {
    return this.line.screen;
  }

  get theme(): Theme {
    const chosen = this.user.getProperty(UserProperty.ThemeId);
    const { setup } = this.services;
    const id = chosen && chosen !== '*' ? String(chosen) : this.#themeId;
    const theme = setup.themes.get(id);
    // A board without themes has one with no id.
    if (theme.id !== id && id !== '' && (theme.file || id !== setup.config.theme.default)) {
      const whose = this.user.userId > 0 ? ` for ${this.user.username}` : '';
      const standIn = theme.file ? `"${theme.id}"` : 'the general art';
      noteStandIn(
        setup.config,
        this.log,
        `The theme "${id}" is gone or turned off, so ${standIn} stands in${whose}`,
      );
    }
    return theme;
  }

  get program(): SessionProgram | undefined {
    return this.#program;
  }

  get hasEnded(): boolean {
    return this.#hasEnded;
  }

  get traffic(): LineOwner['traffic'] {
    return this.services.nodes.traffic;
  }

  get acsSubject(): AcsSubject {
    const { connection, screen, services } = this;
    const isLoggedIn = this.user.isAuthenticated();
    return {
      user: isLoggedIn ? this.user : undefined,
      // An account with a second factor becomes the session's user only by passing it.
      authFactor: isLoggedIn ? (hasSecondFactor(this.user) ? 2 : 1) : 0,
      node: this.node,
      isLocal: connection.isLocal,
      isSecure: connection.isSecure,
      encoding: screen.profile.encoding.name,
      terminalType: connection.terminalType,
      termWidth: screen.width,
      termHeight: screen.height,
      themeId: this.theme.id,
      now: services.clock.now(),
      isServiceEnabled: (name: string): boolean =>
        (name === 'telnet' || name === 'ssh') && services.setup.config.loginServers[name].enabled,
    };
  }

  /** Starts the program, as `user` if the server has checked who is calling. False if that user is on another node. */
  async run(program: SessionProgram, user?: User): Promise<boolean> {
    const { clock, setup } = this.services;
    this.#program = program;
    this.#publishCall(SystemEvents.ClientConnected);
    if (user && !(await this.logIn(user))) return false;
    if (this.#hasEnded) return true;
    this.#watchIdle();
    const { term } = setup.config;
    const forceOutputEncoding = this.#terms.encoding ?? term.forceOutputEncoding;
    this.#probe.ask(this.connection, this.line, { ...term, forceOutputEncoding }, clock, () => {
      this.screen.clear();
      this.#publishCall(SystemEvents.TermDetected);
      program.start();
    });
    return true;
  }

  /** Takes on a user whose password has been checked. False when that user is on another node. */
  async logIn(user: User): Promise<boolean> {
    const { nodes, stats, clock, setup } = this.services;
    if (this.#hasEnded || !nodes.claimUser(user.userId, this)) return false;
    this.#recordLogoff();
    this.user = user;
    this.services.guard.loggedIn(this.pass, user.isGroupMember('sysops'));
    this.#themeId = setup.themes.get(setup.config.theme.default).id;
    restoreSavedHeight(this);
    this.#loggedInAt = clock.elapsed();
    this.#watchIdle();
    this.log.info({ username: user.username, userId: user.userId }, 'Logged in');
    // A full disk must not keep the sysop out.
    await stats
      .refreshAccounts()
      .then(() => stats.recordLogin(user, { sessionId: this.id }))
      .catch((err: unknown) => this.log.error({ err }, 'Could not record the login'));
    await this.services.features.login(this);
    this.services.events.publish(SystemEvents.UserLogin, () => ({ user, sessionId: this.id }));
    return true;
  }

  /** Whether this caller may make the first account, which is the sysop's. */
  async mayBecomeSysop(): Promise<boolean> {
    return this.connection.isLocal || ((await this.#terms.holdsSysopToken?.()) ?? false);
  }

  interrupt(given: Interruption): void {
    // Mods in JavaScript pass bare text, which would show as a blank screen.
    const interruption = typeof given === 'string' ? { text: given } : given;
    if (this.interruptions.push(interruption) > MAX_INTERRUPTIONS) this.interruptions.shift();
    this.#program?.interrupted();
  }

  withdraw(interruption: Interruption): void {
    const index = this.interruptions.indexOf(interruption);
    if (index >= 0) this.interruptions.splice(index, 1);
  }

  keepAlive(): void {
    this.line.lastInputAt = this.services.clock.elapsed();
  }

  ringBell(): void {
    this.screen.send('\x07');
  }

  /** A mod may log a caller, and the rest leads to the config and its secrets. */
  toJSON(): object {
    return { node: this.node, userId: this.user.userId, username: this.user.username };
  }

  end(farewell?: string): void {
    if (this.#hasEnded) return;
    const { screen } = this;
    this.#program?.stop();
    if (farewell !== undefined) {
      screen.clear();
      screen.paint(1, 1, farewell, Pen.DEFAULT);
      screen.newLine();
    }
    this.line.hangUp();
  }

  cursorReport(row: number, col: number): void {
    if (!this.#probe.answer(row, col)) this.#program?.cursorReport(row, col);
  }

  closed(): void {
    this.#hasEnded = true;
    this.#idleTimer?.cancel();
    this.#probe.cancel();
    this.#program?.stop();
    this.services.nodes.remove(this);
    this.services.features.hangUp(this);
    this.#recordLogoff();
    this.#publishCall(SystemEvents.ClientDisconnected);
    this.services.log.info({ node: this.node, username: this.user.username || undefined }, 'Disconnected');
  }

  #publishCall(name: (typeof SystemEvents)['ClientConnected' | 'TermDetected' | 'ClientDisconnected']): void {
    const { events, nodes } = this.services;
    const program = this.#program;
    if (program) events.publish(name, () => ({ client: program.client, connectionCount: nodes.size }));
  }

  #recordLogoff(): void {
    if (this.#loggedInAt === undefined) return;
    const { stats, clock } = this.services;
    const minutes = Math.round((clock.elapsed() - this.#loggedInAt) / 60_000);
    this.#loggedInAt = undefined;
    this.services.events.publish(SystemEvents.UserLogoff, () => ({
      user: this.user,
      sessionId: this.id,
      minutesOnline: minutes,
    }));
    stats.recordLogoff(this.user, minutes).catch((err: unknown) => {
      this.log.error({ err }, 'Could not record the time online');
    });
  }

  // Keys only note the time. The one timer finds out, when it fires, how much longer to wait.
  #watchIdle(): void {
    const { clock, setup } = this.services;
    const { idleLogoutSeconds, preAuthIdleLogoutSeconds } = setup.config.users;
    const limitMs = 1000 * (this.user.isAuthenticated() ? idleLogoutSeconds : preAuthIdleLogoutSeconds);
    const leftMs = limitMs > 0 ? this.line.lastInputAt + limitMs - clock.elapsed() : IDLE_RECHECK_MS;
    this.#idleTimer?.cancel();
    if (leftMs > 0) {
      this.#idleTimer = clock.after(leftMs, () => this.#watchIdle());
      return;
    }
    this.log.info('Idle for too long');
    this.#idleTimer = clock.after(IDLE_FAREWELL_MS, () => this.end());
    this.#program?.idle();
  }
}

export function sessionOf(caller: Caller): Session {
  if (caller instanceof Session) return caller;
  throw new TypeError('Expected a caller, as client.caller or board.callers gives one.');
}
