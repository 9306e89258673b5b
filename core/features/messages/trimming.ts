import { member } from '../../base/config/tree.ts';
import { DAY } from '../../base/runtime/durations.ts';
import type { Queries } from '../../base/storage/database.ts';
import { letOthersWrite, selectNumber } from '../../base/storage/rows.ts';
import type { BoardConfig } from '../../engine/config/board-config.ts';
import { type Area, catalogOf } from './conferences.ts';
import type { MessageNetwork } from './network.ts';

export interface TrimOptions {
  readonly database: Queries;
  readonly config: BoardConfig;
  readonly networks: readonly MessageNetwork[];
  readonly now: number;
  /** Stops after the batch under way. */
  readonly signal?: AbortSignal | undefined;
}

const DUPLICATE_KEY_DAYS = 3 * 365;
/** How long an unsent message is kept for a network that no longer lists its area. */
const LEFT_NETWORK_DAYS = 30;

const MESSAGES_PER_BATCH = 100;
const KEYS_PER_BATCH = 2000;

/** Infinity for anything but a positive number. */
const limitOf = (value: unknown): number => (Number(value) > 0 ? Number(value) : Number.POSITIVE_INFINITY);

function limitsOf(area: Area, config: BoardConfig, isOutbox: boolean): { count: number; days: number } {
  // Mail goes only by limits that were written for it.
  const defaults = area.isPrivate ? undefined : member(config, 'messageAreaDefaults');
  const limit = (key: string): number => limitOf(member(area.config, key) ?? member(defaults, key));
  const sentDays = isOutbox ? limit('maxExternalSentAgeDays') : Number.POSITIVE_INFINITY;
  return { count: limit('maxMessages'), days: Math.min(limit('maxAgeDays'), sentDays) };
}

/** The highest id that no network is still waiting for. */
async function lastTrimmableId(
  { database, config, networks, now }: TrimOptions,
  area: Area,
): Promise<number> {
  if (area.isPrivate) return Number.MAX_SAFE_INTEGER;
  const rows = await database.all<{ network: string; id: number }>(
    'SELECT network, message_id AS id FROM message_export_marks WHERE area_tag = ?',
    [area.tag],
  );
  const marks = new Map(rows.map(({ network, id }) => [network, id]));
  let lastId = Number.MAX_SAFE_INTEGER;
  for (const network of networks) {
    if (!network.areas(config).some((tag) => tag.toLowerCase() === area.tag.toLowerCase())) continue;
    lastId = Math.min(lastId, marks.get(network.name) ?? 0);
    marks.delete(network.name);
  }
  if (marks.size === 0) return lastId;
  // The marks left are of networks that the area has dropped out of, perhaps by a slip in the config.
  const firstRecentId = await selectNumber(
    database,
    `SELECT min(+m.id) FROM message_folders f CROSS JOIN messages m ON folder_id = f.id
     WHERE area_tag = ? AND owner_id IS NULL AND stored_at >= ?`,
    [area.tag, now - LEFT_NETWORK_DAYS * DAY],
  );
  if (firstRecentId === 0) return lastId;
  return Math.min(lastId, Math.max(firstRecentId - 1, Math.min(...marks.values())));
}

async function removeInBatches(
  { database, signal }: TrimOptions,
  where: string,
  params: readonly number[],
): Promise<number> {
  let removed = 0;
  while (!signal?.aborted) {
    const { changes } = await database.run(
      `DELETE FROM messages WHERE id IN (
         SELECT id FROM messages WHERE NOT is_pending AND ${where} LIMIT ${MESSAGES_PER_BATCH})`,
      params,
    );
    removed += changes;
    if (changes < MESSAGES_PER_BATCH) break;
    await letOthersWrite();
  }
  return removed;
}

async function trimArea(options: TrimOptions, area: Area): Promise<number> {
  const { database, config, now } = options;
  const lastId = await lastTrimmableId(options, area);
  const folders = await database.all<{ id: number; ownerId: number | null; total: number }>(
    'SELECT id, owner_id AS ownerId, message_count AS total FROM message_folders WHERE area_tag = ? AND total > 0',
    [area.tag],
  );
  let removed = 0;
  for (const { id, ownerId, total } of folders) {
    const { count, days } = limitsOf(area, config, area.isPrivate && ownerId === null);
    if (total > count) {
      const newestExtra = await selectNumber(
        database,
        'SELECT id FROM messages WHERE folder_id = ? ORDER BY id DESC LIMIT 1 OFFSET ?',
        [id, Math.ceil(count)],
      );
      removed += await removeInBatches(options, 'folder_id = ? AND id <= ?', [
        id,
        Math.min(newestExtra, lastId),
      ]);
    }
    if (Number.isFinite(days)) {
      const params = [id, now - days * DAY, lastId];
      removed += await removeInBatches(options, 'folder_id = ? AND stored_at < ? AND +id <= ?', params);
    }
  }
  return removed;
}

/** Walks the keys in stretches, which spares every toss an index on their age. */
async function forgetOldKeys({ database, now, signal }: TrimOptions): Promise<void> {
  let after = ['', ''];
  while (!signal?.aborted) {
    const last = await database.get<{ tag: string; key: string }>(
      `SELECT area_tag AS tag, key FROM (
         SELECT area_tag, key FROM message_duplicate_keys WHERE (area_tag, key) > (?, ?)
         ORDER BY area_tag, key LIMIT ${KEYS_PER_BATCH})
       ORDER BY area_tag DESC, key DESC LIMIT 1`,
      after,
    );
    if (!last) return;
    await database.run(
      `DELETE FROM message_duplicate_keys WHERE (area_tag, key) > (?, ?) AND (area_tag, key) <= (?, ?)
       AND seen_at < ? AND NOT EXISTS (SELECT 1 FROM messages WHERE id = message_id)`,
      [...after, last.tag, last.key, now - DUPLICATE_KEY_DAYS * DAY],
    );
    after = [last.tag, last.key];
    await letOthersWrite();
  }
}

/** Gives how many messages each area lost, leaving out those that lost none. */
export async function trimMessages(options: TrimOptions): Promise<Map<string, number>> {
  const removed = new Map<string, number>();
  for (const area of catalogOf(options.config.messageConferences).areas.values()) {
    const count = await trimArea(options, area);
    if (count > 0) removed.set(area.tag, count);
  }
  await forgetOldKeys(options);
  return removed;
}
