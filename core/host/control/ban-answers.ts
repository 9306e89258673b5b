// The answers to `lightbar ban`.

import * as z from 'zod';
import { answer } from '../../engine/commands/request.ts';
import type { Ban } from '../../engine/guard/bans.ts';
import type { Host } from './host.ts';

export interface BanReport {
  readonly address: string;
  readonly reason: string;
  readonly isAutomatic: boolean;
  readonly since: string;
  /** Null for never. */
  readonly until: string | null;
}

const MAX_BAN_MINUTES = 100 * 366 * 24 * 60;

function report({ target, reason, isAutomatic, beganAt, endsAt }: Ban): BanReport {
  const until = endsAt === null ? null : new Date(endsAt).toISOString();
  return { address: target, reason, isAutomatic, since: new Date(beganAt).toISOString(), until };
}

const address = z.string().max(100);
const terms = { address, minutes: z.int().min(0).max(MAX_BAN_MINUTES), reason: z.string().max(200) };

export const listBans = answer(z.object({}), ({ board }: Host) => board.guard.listBans().map(report));

export const addBan = answer(z.object(terms), async ({ board }: Host, ban) =>
  report(await board.guard.ban(ban.address, ban.minutes, ban.reason)),
);

export const removeBan = answer(z.object({ address }), async ({ board }: Host, ban) =>
  report(await board.guard.unban(ban.address)),
);
