// The requests of `lightbar ban`.
import * as z from 'zod';
import type { Ban } from '../guard/bans.ts';
import type { Host } from './requests.ts';

export interface BanReport {
  readonly address: string;
  readonly reason: string;
  readonly isAutomatic: boolean;
  readonly since: string;
  /** Null for never. */
  readonly until: string | null;
}

const LONGEST_BAN_MINUTES = 100 * 366 * 24 * 60;

function report({ target, reason, isAutomatic, beganAt, endsAt }: Ban): BanReport {
  const until = endsAt === null ? null : new Date(endsAt).toISOString();
  return { address: target, reason, isAutomatic, since: new Date(beganAt).toISOString(), until };
}

const which = z.object({ address: z.string().max(100) });
const terms = which.extend({ minutes: z.int().min(0).max(LONGEST_BAN_MINUTES), reason: z.string().max(200) });

export const BAN_REQUESTS = {
  listBans: {
    fields: z.object({}),
    handle: ({ board }: Host, _fields: object): BanReport[] => board.guard.listBans().map(report),
  },
  addBan: {
    fields: terms,
    handle: async (
      { board }: Host,
      { address, minutes, reason }: z.output<typeof terms>,
    ): Promise<BanReport> => report(await board.guard.ban(address, minutes, reason)),
  },
  removeBan: {
    fields: which,
    handle: async ({ board }: Host, { address }: z.output<typeof which>): Promise<BanReport> =>
      report(await board.guard.unban(address)),
  },
};
