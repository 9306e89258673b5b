import { SysopError } from '../../base/runtime/errors.ts';

export type AccountRefusal = 'name' | 'password' | 'untrusted' | 'busy' | 'gone' | 'missing';

/** A refusal to make or change an account. Its message is fit to show to a caller. */
export class AccountError extends SysopError {
  override readonly name: string = 'AccountError';
  readonly reason: AccountRefusal;

  constructor(reason: AccountRefusal, message: string) {
    super(message);
    this.reason = reason;
  }
}
