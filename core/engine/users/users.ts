import type { Clock } from '../../base/runtime/clock.ts';
import { type Log, silentLog } from '../../base/runtime/log.ts';
import type { Database, Queries, RunResult } from '../../base/storage/database.ts';
import { AccountError } from './account-error.ts';
import {
  emailFormProblem,
  nameFormProblem,
  nameKey,
  passwordProblem,
  type UserSettings,
} from './account-rules.ts';
import type { Requester } from './hash-queue.ts';
import { judgeLogin, type LoginRefusal } from './lock-out.ts';
import type { StoredHash } from './password-hashes.ts';
import { type PasswordCost, Passwords, type Verification } from './passwords.ts';
import { applyChanges, type PropertyInput, toChanges, writeProperties } from './properties.ts';
import { credentialsOf, idByNameOrRealName, loadUsers, sampleHashes, userIdsMatching } from './rows.ts';
import { SYSOP_USER_ID, type User, type UserServices } from './user.ts';
import { AccountStatus, UserProperty } from './user-property.ts';

export interface UsersOptions {
  readonly database: Database;
  readonly clock: Clock;
  /** Asked each time, as the config can be reloaded. */
  readonly settings: () => UserSettings;
  readonly log?: Log;
  readonly passwordCost?: PasswordCost;
  /** How many passwords may wait to be hashed. */
  readonly passwordQueueMax?: number;
}

export interface NewAccount {
  readonly username: string;
  readonly password: string;
  readonly properties?: Readonly<Record<string, PropertyInput>>;
  /** Puts the account in `sysops`. The first account is there anyway. */
  readonly sysop?: boolean;
  /** The request comes from loopback or the command line. Only such a one may make a sysop. */
  readonly trusted: boolean;
}

export type Authentication =
  | { readonly ok: true; readonly user: User }
  | { readonly ok: false; readonly reason: LoginRefusal | 'busy' | 'gone' };

/** Where a login comes from. */
export interface LoginOrigin extends Omit<Requester, 'isUrgent'> {
  /** Not from this machine. Wrong passwords from there never lock a sysop's account. */
  readonly isRemote?: boolean;
  /** From where sysops call. A sysop's password from there does not wait behind others. */
  readonly isKnown?: boolean;
}

const NAME_TAKEN = 'That name is taken';

function storeHash(queries: Queries, userId: number, hash: string): Promise<RunResult> {
  return queries.run('UPDATE users SET password_hash = ? WHERE id = ?', [hash, userId]);
}

/** The board's accounts. Each look-up gives a new `User`. */
export class Users {
  readonly #database: Database;
  readonly #settings: () => UserSettings;
  readonly #services: UserServices;
  readonly #passwords: Passwords;
  #olderKinds: Promise<readonly StoredHash[]> | undefined;

  constructor({ database, clock, settings, log = silentLog, passwordCost, passwordQueueMax }: UsersOptions) {
    this.#database = database;
    this.#settings = settings;
    this.#services = { database, clock, log };
    this.#passwords = new Passwords(passwordCost, passwordQueueMax);
  }

  async byId(userId: number): Promise<User | undefined> {
    return (await this.byIds([userId])).get(userId);
  }

  /** Ids that have no account are left out. */
  byIds(userIds: Iterable<number>): Promise<Map<number, User>> {
    return loadUsers(this.#database, [...userIds], this.#services);
  }

  async byName(name: string): Promise<User | undefined> {
    const credentials = await credentialsOf(this.#database, name);
    return credentials && this.byId(credentials.id);
  }

  /** A user name wins over a real name. Of several equal real names, the oldest account wins. */
  async byNameOrRealName(name: string): Promise<User | undefined> {
    const userId = await idByNameOrRealName(this.#database, name);
    return userId === undefined ? undefined : this.byId(userId);
  }

  /** Those with the text in their name or real name, in the order of their names. */
  async search(text: string, offset: number, limit: number): Promise<User[]> {
    const ids = await userIdsMatching(this.#database, text, offset, limit);
    const found = await this.byIds(ids);
    return ids.flatMap((id) => found.get(id) ?? []);
  }

  async count(): Promise<number> {
    return (await this.#database.get<{ count: number }>('SELECT count(*) AS count FROM users'))?.count ?? 0;
  }

  async #isEmailTaken(email: string, exceptUserId: number = 0): Promise<boolean> {
    const owner = await this.#database.get(
      `SELECT 1 FROM user_properties INDEXED BY user_emails
       WHERE name = 'email_address' AND value = ? COLLATE NOCASE AND user_id <> ? LIMIT 1`,
      [email, exceptUserId],
    );
    return owner !== undefined;
  }

  /** Someone's real name counts as taken, because mail can be addressed to it. */
  async nameProblem(name: string): Promise<string | undefined> {
    return (
      nameFormProblem(name, this.#settings()) ??
      ((await idByNameOrRealName(this.#database, name)) === undefined ? undefined : NAME_TAKEN)
    );
  }

  passwordProblem(password: string): Promise<string | undefined> {
    return passwordProblem(password, this.#settings(), this.#services.log);
  }

  /** An empty address is fine. */
  async emailProblem(email: string, exceptUserId?: number): Promise<string | undefined> {
    if (email === '') return undefined;
    return (
      emailFormProblem(email, this.#settings()) ??
      ((await this.#isEmailTaken(email, exceptUserId)) ? 'Another account has that email' : undefined)
    );
  }

  /** Throws `AccountError` to refuse. */
  async create(
    { username, password, properties, sysop = false, trusted }: NewAccount,
    requester: Requester = {},
  ): Promise<User> {
    const problem = await this.nameProblem(username);
    if (problem) throw new AccountError('name', problem);
    const hash = await this.#hashNewPassword(password, requester);

    return this.#database.transaction(async (transaction) => {
      // Asked again under the write lock: another caller or process may have been quicker.
      if ((await idByNameOrRealName(transaction, username)) !== undefined) {
        throw new AccountError('name', NAME_TAKEN);
      }
      const { lastId: userId } = await transaction.run(
        'INSERT INTO users (name, name_key, password_hash) VALUES (?, ?, ?)',
        [username.normalize('NFC'), nameKey(username), hash],
      );
      const isStaff = sysop || userId === SYSOP_USER_ID;
      if (isStaff && !trusted) throw new AccountError('untrusted', 'The sysop must apply locally');

      const { defaultGroups, requireActivation } = this.#settings();
      for (const group of new Set(isStaff ? ['users', 'sysops', ...defaultGroups] : defaultGroups)) {
        await transaction.run('INSERT INTO user_groups (user_id, name) VALUES (?, ?)', [userId, group]);
      }
      const changes = toChanges({
        ...properties,
        [UserProperty.AccountCreated]: new Date(this.#services.clock.now()).toISOString(),
        [UserProperty.AccountStatus]: AccountStatus[requireActivation && !isStaff ? 'inactive' : 'active'],
      });
      await writeProperties(transaction, userId, changes);
      return this.#loadExisting(transaction, userId);
    });
  }

  /** Throws `AccountError` to refuse. */
  async setPassword(userId: number, password: string, requester: Requester = {}): Promise<void> {
    const hash = await this.#hashNewPassword(password, requester);
    const { changes } = await storeHash(this.#database, userId, hash);
    if (changes === 0) throw new AccountError('missing', 'There is no such account');
  }

  /** Only the right password learns that an account is locked, disabled or inactive. */
  async authenticate(username: string, password: string, origin: LoginOrigin = {}): Promise<Authentication> {
    const [olderKinds, credentials] = await Promise.all([
      this.#findOlderKinds(),
      credentialsOf(this.#database, username),
    ]);
    const isUrgent = Boolean(origin.isKnown && credentials?.isStaff);
    let verification: Verification;
    try {
      verification = await this.#passwords.verify(password, credentials?.hash, olderKinds, {
        ...origin,
        isUrgent,
      });
    } catch (error) {
      if (error instanceof AccountError)
        return { ok: false, reason: error.reason === 'gone' ? 'gone' : 'busy' };
      throw error;
    }

    const { passed, newHash } = verification;
    const settle = async (queries: Queries, mayWrite: boolean): Promise<Authentication | undefined> => {
      const current = await credentialsOf(queries, username);
      // The password may have been changed while this attempt waited to be hashed.
      if (!current || current.hash !== credentials?.hash) return undefined;
      if (!passed && origin.isRemote && current.isStaff) return { ok: false, reason: 'invalid' };
      if (newHash && mayWrite) await storeHash(queries, current.id, newHash);
      return this.#settleLogin(queries, current.id, passed, mayWrite);
    };
    const outcome = await this.#database
      .transaction((transaction) => settle(transaction, true))
      .catch((err: unknown) => {
        // On a full disk, failing here would keep the user out, and show a guesser which names exist.
        this.#services.log.error({ err }, 'Could not store the outcome of a login');
        return settle(this.#database, false);
      });
    if (outcome) return outcome;
    // Or another login has only rehashed it.
    if (this.#passwords.olderKindsAmong([credentials?.hash]).length > 0)
      return this.authenticate(username, password, origin);
    return { ok: false, reason: 'invalid' };
  }

  /** Looked up once: accounts move in before the board opens, and never later. */
  #findOlderKinds(): Promise<readonly StoredHash[]> {
    this.#olderKinds ??= sampleHashes(this.#database).then(
      (hashes) => this.#passwords.olderKindsAmong(hashes),
      (error: unknown) => {
        this.#olderKinds = undefined;
        throw error;
      },
    );
    return this.#olderKinds;
  }

  async #settleLogin(
    queries: Queries,
    userId: number,
    passed: boolean,
    mayWrite: boolean,
  ): Promise<Authentication> {
    const user = await this.#loadExisting(queries, userId);
    const { clock } = this.#services;
    const { refusal, changes } = judgeLogin(user, passed, this.#settings().failedLogin, clock.now());
    if (mayWrite) await writeProperties(queries, userId, toChanges(changes));
    applyChanges(user.properties, toChanges(changes));
    return refusal ? { ok: false, reason: refusal } : { ok: true, user };
  }

  async #hashNewPassword(password: string, requester: Requester): Promise<string> {
    const problem = await this.passwordProblem(password);
    if (problem) throw new AccountError('password', problem);
    return this.#passwords.hash(password, requester);
  }

  async #loadExisting(queries: Queries, userId: number): Promise<User> {
    const user = (await loadUsers(queries, [userId], this.#services)).get(userId);
    if (!user) throw new Error(`Account ${userId} has vanished`);
    return user;
  }
}
