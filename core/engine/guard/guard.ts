import type { Clock } from '../../base/runtime/clock.ts';
import { MINUTE } from '../../base/runtime/durations.ts';
import { SysopError } from '../../base/runtime/errors.ts';
import type { Log } from '../../base/runtime/log.ts';
import type { Database } from '../../base/storage/database.ts';
import { AddressList, banTargetOf, canonical, isLoopback, RANGE_FORMS, sourceOf } from './addresses.ts';
import { type Ban, Bans } from './bans.ts';
import { HeldPasses, type Origin, type Pass } from './pass.ts';
import { REFUSALS, type Refusal, RefusalLog } from './refusals.ts';
import { SysopSources } from './sysop-sources.ts';
import { Tally } from './tally.ts';

/** The `security` section of the config. A limit of 0 is no limit. */
export interface GuardSettings {
  readonly exemptLoopback: boolean;
  readonly allow: readonly string[];
  readonly deny: readonly string[];
  readonly trustedProxies: readonly string[];
  readonly loginSeconds: number;
  readonly banMinutes: number;
  readonly perAddress: {
    readonly connections: number;
    readonly connectionsPerMinute: number;
    readonly failedLoginsPerHour: number;
    readonly applicationsPerDay: number;
  };
  readonly inAll: { readonly connections: number; readonly connectionsPerSecond: number };
}

export interface GuardOptions {
  readonly database: Database;
  readonly clock: Clock;
  readonly log: Log;
  /** Asked each time, as the config can be reloaded. */
  readonly settings: () => GuardSettings;
}

const EVERYONE = '*';

const hasReached = (count: number, limit: number): boolean => limit > 0 && count >= limit;

function requireTarget(text: string): string {
  const target = banTargetOf(text);
  if (!target) throw new SysopError(`${JSON.stringify(text)} is not ${RANGE_FORMS}.`);
  return target;
}

/** Decides who may connect and how much they may do. Without a pass, as on the console, nothing is counted. */
export class Guard {
  readonly #clock: Clock;
  readonly #log: Log;
  readonly #settings: () => GuardSettings;
  readonly #bans: Bans;
  readonly #sysopSources: SysopSources;
  readonly #refusals: RefusalLog;
  readonly #held = new HeldPasses();
  readonly #lists = new WeakMap<readonly string[], AddressList>();
  readonly #calls: Tally;
  readonly #allCalls: Tally;
  readonly #failures: Tally;
  readonly #applications: Tally;

  private constructor({ database, clock, log, settings }: GuardOptions) {
    this.#clock = clock;
    this.#log = log;
    this.#settings = settings;
    this.#bans = new Bans(database, clock);
    this.#sysopSources = new SysopSources(database);
    this.#refusals = new RefusalLog(clock, log);
    this.#calls = new Tally(clock, MINUTE);
    this.#allCalls = new Tally(clock, 1000);
    this.#failures = new Tally(clock, 60 * MINUTE);
    this.#applications = new Tally(clock, 24 * 60 * MINUTE);
  }

  static async open(options: GuardOptions): Promise<Guard> {
    const guard = new Guard(options);
    await Promise.all([guard.#bans.load(), guard.#sysopSources.load()]);
    return guard;
  }

  close(): void {
    this.#refusals.close();
  }

  isTrustedProxy(address: string): boolean {
    return this.#isListed(this.#settings().trustedProxies, address);
  }

  /** A pass, which must be released when its connection closes, or why there is none. */
  admit(origin: Origin, hangUp: () => void): Pass | Refusal {
    const { address } = origin;
    const [source, isExempt] = [sourceOf(address), this.#isExempt(origin)];
    const pass: Pass = { address, source, isExempt, stage: 'connecting', hangUp, loginTimer: undefined };
    if (isExempt) return pass;
    const refusal = this.#refusalOf(pass);
    if (refusal) {
      this.noteRefusal(refusal, address);
      return refusal;
    }
    this.#held.add(pass);
    const { loginSeconds } = this.#settings();
    if (loginSeconds > 0)
      pass.loginTimer = this.#clock.after(loginSeconds * 1000, () => this.#expel(pass, 'tooSlow'));
    return pass;
  }

  release(pass: Pass): void {
    pass.loginTimer?.cancel();
    this.#held.delete(pass);
  }

  noteRefusal(refusal: Refusal, address: string): void {
    this.#refusals.note(refusal, address);
  }

  /** The caller has a session now, through which a farewell can be shown. */
  seat(pass: Pass, hangUp: Pass['hangUp']): void {
    pass.stage = 'on a node';
    pass.hangUp = hangUp;
  }

  /** For a caller on no node, whose protocol has a farewell of its own. */
  onExpel(pass: Pass | undefined, hangUp: Pass['hangUp']): void {
    if (pass) pass.hangUp = hangUp;
  }

  /** Takes a call off its address's calls a minute, as a busy hub may make many. */
  uncount(pass: Pass | undefined): void {
    if (pass && !pass.isExempt) this.#calls.add(pass.source, -1);
  }

  /** Frees a node for `pass`, if another address holds more than its share without logging in. */
  freeNodeFor(pass: Pass): boolean {
    return this.#makeRoom(pass.source, (other) => other !== pass && other.stage === 'on a node');
  }

  isFromSysopAddress(pass: Pass | undefined): boolean {
    return pass !== undefined && this.#sysopSources.has(pass.source);
  }

  loggedIn(pass: Pass | undefined, isSysop: boolean): void {
    if (!pass) return;
    pass.stage = 'logged in';
    pass.loginTimer?.cancel();
    if (isSysop) this.#store(this.#sysopSources.add(pass.source), "the sysop's address");
  }

  /** A login does not clear this count, or a guesser would log in to an account of their own now and then. */
  failedLogin(pass: Pass | undefined): void {
    if (!pass || pass.isExempt || this.#bans.covers(pass.address, pass.source)) return;
    const { perAddress, banMinutes } = this.#settings();
    if (!hasReached(this.#failures.add(pass.source), perAddress.failedLoginsPerHour)) return;
    this.#failures.forget(pass.source);
    this.#store(this.#addBan(pass.source, banMinutes, 'too many failed logins', true), 'a ban');
    for (const other of this.#held.of(pass.source)) {
      if (other.stage !== 'logged in') this.#expel(other, 'banned');
    }
  }

  mayApply(pass: Pass | undefined): boolean {
    const limit = this.#settings().perAddress.applicationsPerDay;
    return !pass || pass.isExempt || !hasReached(this.#applications.of(pass.source), limit);
  }

  /** Counts an application while it is made, so that many at once cannot pass the limit. Undefined if over it. */
  async countApplication<Account>(
    pass: Pass | undefined,
    apply: () => Promise<Account>,
  ): Promise<Account | undefined> {
    if (!pass || pass.isExempt) return apply();
    if (!this.mayApply(pass)) return undefined;
    this.#applications.add(pass.source);
    try {
      return await apply();
    } catch (error) {
      this.#applications.add(pass.source, -1);
      throw error;
    }
  }

  listBans(): Ban[] {
    return this.#bans.list();
  }

  /** Bans an address or a range, and hangs up on its callers. 0 minutes is for good. */
  async ban(text: string, minutes: number, reason: string): Promise<Ban> {
    const target = requireTarget(text);
    if (!text.includes('/') && this.#isExempt({ address: canonical(text), isProxied: false }))
      throw new SysopError(
        `A ban would not hold: security.allow or security.exemptLoopback exempts ${text}.`,
      );
    try {
      return await this.#addBan(target, minutes, reason, false);
    } finally {
      for (const pass of this.#held.all()) {
        if (this.#bans.covers(pass.address, pass.source)) this.#expel(pass, 'banned');
      }
    }
  }

  async unban(text: string): Promise<Ban> {
    const target = requireTarget(text);
    const ban = await this.#bans.remove(target);
    if (!ban)
      throw new SysopError(`There is no ban of ${target} itself. "lightbar ban list" shows them all.`);
    this.#failures.forget(target);
    this.#log.info({ target }, 'Lifted a ban');
    return ban;
  }

  async #addBan(target: string, minutes: number, reason: string, isAutomatic: boolean): Promise<Ban> {
    const beganAt = this.#clock.now();
    const endsAt = minutes > 0 ? beganAt + minutes * MINUTE : null;
    const ban = { target, reason, isAutomatic, beganAt, endsAt };
    await this.#bans.add(ban);
    this.#log.warn({ target, reason, minutes }, 'Banned');
    return ban;
  }

  #store(work: Promise<unknown>, what: string): void {
    work.catch((err: unknown) => this.#log.error({ err }, `Could not store ${what}`));
  }

  #isListed(ranges: readonly string[], address: string): boolean {
    const list = this.#lists.get(ranges) ?? new AddressList(ranges);
    this.#lists.set(ranges, list);
    return list.has(address);
  }

  #isExempt({ address, isProxied }: Origin): boolean {
    const { exemptLoopback, allow } = this.#settings();
    return (exemptLoopback && !isProxied && isLoopback(address)) || this.#isListed(allow, address);
  }

  // An address's own limits come first, so that what it is refused uses up nothing of everyone's.
  #refusalOf({ address, source }: Pass): Refusal | undefined {
    const { deny, perAddress, inAll } = this.#settings();
    if (this.#isListed(deny, address)) return 'denied';
    if (this.#bans.covers(address, source)) return 'banned';
    if (hasReached(this.#held.of(source).length, perAddress.connections)) return 'tooMany';
    if (hasReached(this.#calls.of(source), perAddress.connectionsPerMinute)) return 'tooFast';
    if (!this.#sysopSources.has(source)) {
      if (hasReached(this.#allCalls.of(EVERYONE), inAll.connectionsPerSecond)) return 'flood';
      this.#allCalls.add(EVERYONE);
    }
    this.#calls.add(source);
    if (this.#sysopSources.has(source) || !hasReached(this.#held.size, inAll.connections)) return undefined;
    return this.#makeRoom(source, ({ stage }) => stage !== 'logged in') ? undefined : 'full';
  }

  #makeRoom(source: string, isWaiting: (pass: Pass) => boolean): boolean {
    const share = this.#held.of(source).filter(isWaiting).length + 1;
    const surplus = this.#held.greediest(share, (pass) => isWaiting(pass) && !this.isFromSysopAddress(pass));
    if (surplus) this.#expel(surplus, 'tooMany');
    return surplus !== undefined;
  }

  #expel(pass: Pass, refusal: Refusal): void {
    this.release(pass);
    this.noteRefusal(refusal, pass.address);
    pass.hangUp(REFUSALS[refusal]);
  }
}
