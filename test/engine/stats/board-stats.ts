import { silentLog } from '../../../core/base/runtime/log.ts';
import { Stats } from '../../../core/engine/stats/stats.ts';
import { openAccounts } from '../users/accounts.ts';

/** Accounts with their statistics. `reopen` gives what a restart would read. */
export async function openStats({ log = silentLog, ...options } = {}) {
  const accounts = await openAccounts(options);
  const reopen = () => Stats.open({ ...accounts, log });
  return { ...accounts, log, stats: await reopen(), reopen };
}
