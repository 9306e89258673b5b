// The tosser's own records: the queue for the outbound, serial numbers, and what has left.
import { createHash } from 'node:crypto';
import type { Queries } from '../../../base/storage/database.ts';
import { EACH, insertRows, insertTextRows, selectNumber } from '../../../base/storage/rows.ts';
import { type FtnAddress, formatAddress } from '../address.ts';
import type { MessageParts } from '../packet/control-lines.ts';
import { type PackedMessage, packMessage } from '../packet/packet.ts';
import { DEPARTED_KEPT_MS } from './limits.ts';

/** One message for one link. */
export interface OutgoingCopy {
  readonly link: FtnAddress;
  readonly sender: FtnAddress;
  readonly isNetmail: boolean;
  readonly message: PackedMessage;
}

const COPIES_PER_STATEMENT = 500;

export async function enqueue(
  transaction: Queries,
  copies: readonly OutgoingCopy[],
  now: number,
): Promise<void> {
  for (let start = 0; start < copies.length; start += COPIES_PER_STATEMENT) {
    const rows = copies
      .slice(start, start + COPIES_PER_STATEMENT)
      .map(({ link, sender, isNetmail, message }) => {
        return [formatAddress(link), formatAddress(sender), isNetmail, now, packMessage(message)];
      });
    await insertTextRows(
      transaction,
      'INSERT INTO ftn_queue (link, sender, is_netmail, queued_at, message)',
      rows,
    );
  }
}

// At this rate 32 bits last over four years, and FTS-0009 asks for three.
const SERIALS_A_SECOND = 32;

/**
 * Reserves `count` serial numbers, and gives a way to draw each as eight hex digits. They follow the clock, so
 * that a new or restored database does not repeat old ones, and never go back when the clock does.
 */
export async function reserveSerials(queries: Queries, count: number, now: number): Promise<() => string> {
  const byClock = Math.floor((now * SERIALS_A_SECOND) / 1000);
  const sql = 'UPDATE ftn_serial SET next = max(next, ?) + ? RETURNING next';
  let next = (await selectNumber(queries, sql, [byClock, count])) - count;
  return (): string => (next++ % 2 ** 32).toString(16).padStart(8, '0');
}

/** Stands for what an author wrote, which is the same by whichever path the message comes. */
export function digestOf(
  { from, to, subject, date }: PackedMessage,
  parts: MessageParts,
  scope: string,
): string {
  const written = [scope, from, to, subject, date, parts.body].join('\0');
  return createHash('sha256').update(written, 'latin1').digest('base64').slice(0, 22);
}

export async function departedAmong(queries: Queries, digests: readonly string[]): Promise<Set<string>> {
  if (digests.length === 0) return new Set();
  const rows = await queries.all<{ digest: string }>(
    `SELECT digest FROM ftn_departed WHERE digest IN ${EACH}`,
    [JSON.stringify(digests)],
  );
  return new Set(rows.map(({ digest }) => digest));
}

export async function recordDeparted(
  transaction: Queries,
  digests: readonly string[],
  now: number,
): Promise<void> {
  if (digests.length === 0) return;
  await transaction.run('DELETE FROM ftn_departed WHERE departed_at < ?', [now - DEPARTED_KEPT_MS]);
  await insertRows(
    transaction,
    'REPLACE INTO ftn_departed',
    digests.map((digest) => [digest, now]),
  );
}
