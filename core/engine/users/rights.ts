import { SysopError } from '../../base/runtime/errors.ts';
import type { Reader } from './reader.ts';

/** The caller may not do this. Its message is fit to show to them. */
export class AccessError extends SysopError {
  override readonly name: string = 'AccessError';
  readonly reason = 'access';
}

/** True for a member of `sysops`, and for the board's own work, which has no reader. */
export function hasSysopRights(reader: Reader | undefined): boolean {
  return reader === undefined || reader.user.isGroupMember('sysops');
}

export function requireSysopRights(reader: Reader | undefined, deed: string): void {
  if (!hasSysopRights(reader)) throw new AccessError(`Only a sysop may ${deed}`);
}
