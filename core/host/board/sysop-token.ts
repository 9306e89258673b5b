import { createHash, randomBytes, timingSafeEqual } from 'node:crypto';
import type { Users } from '../../engine/users/users.ts';

const digest = (text: string): Buffer => createHash('sha256').update(text).digest();

/** Lets a web caller, who is never local, make the first application. It lives only in memory. */
export class SysopToken {
  readonly #users: Users;
  #secret: string | undefined = randomBytes(18).toString('base64url');

  constructor(users: Users) {
    this.#users = users;
  }

  /** Undefined for good once there is an account, whichever way it was made. */
  async unspent(): Promise<string | undefined> {
    if (this.#secret !== undefined && (await this.#users.count()) > 0) this.#secret = undefined;
    return this.#secret;
  }

  async accepts(offered: string): Promise<boolean> {
    const secret = await this.unspent();
    return secret !== undefined && timingSafeEqual(digest(offered), digest(secret));
  }
}
