// Reply links. A message's parent is named by its id, or by the id that a network gave it.
import type { Queries } from '../storage/database.ts';
import type { MessageHeader } from './message.ts';
import type { CheckedMessage } from './message-rules.ts';
import { EACH } from './rows.ts';

export type Parent = Pick<MessageHeader, 'id' | 'threadId' | 'areaTag' | 'networkId'>;

export const keyInArea = (areaTag: string, key: string): string => `${areaTag}\0${key}`;

/** The messages that a batch replies to: those stored before it, and its own as they are added. */
export class Parents {
  readonly #byId = new Map<number, Parent>();
  readonly #byNetworkId = new Map<string, Parent>();

  static async load(queries: Queries, batch: readonly CheckedMessage[]): Promise<Parents> {
    const parents = new Parents();
    const ids = batch.flatMap(({ replyToId }) => replyToId ?? []);
    const networkIds = batch.flatMap(({ replyToNetworkId }) => replyToNetworkId ?? []);
    if (ids.length + networkIds.length === 0) return parents;
    const rows = await queries.all<Parent>(
      `SELECT m.id, coalesce(thread_id, m.id) AS threadId, area_tag AS areaTag, network_id AS networkId
       FROM messages m CROSS JOIN message_folders f ON f.id = folder_id
       WHERE m.id IN (SELECT value FROM json_each(?) UNION SELECT id FROM messages WHERE network_id IN ${EACH})
       ORDER BY m.id`,
      [JSON.stringify(ids), JSON.stringify(networkIds)],
    );
    for (const row of rows) parents.add(row);
    return parents;
  }

  add(message: Parent): void {
    this.#byId.set(message.id, message);
    if (message.networkId) this.#byNetworkId.set(keyInArea(message.areaTag, message.networkId), message);
  }

  of({ areaTag, replyToId, replyToNetworkId }: CheckedMessage): Pick<Parent, 'id' | 'threadId'> | undefined {
    // Replies to a message that is gone still make one thread.
    if (replyToId) return this.#byId.get(replyToId) ?? { id: replyToId, threadId: replyToId };
    return replyToNetworkId ? this.#byNetworkId.get(keyInArea(areaTag, replyToNetworkId)) : undefined;
  }
}

/** Links the replies that arrived before these messages, each with the thread that it has gathered since. */
export async function adoptEarlyReplies(queries: Queries, arrived: readonly Parent[]): Promise<void> {
  const ids = arrived.filter(({ networkId }) => networkId).map(({ id }) => id);
  if (ids.length === 0) return;
  const links = await queries.all<{ replyId: number; parentId: number }>(
    `SELECT reply.id AS replyId, min(parent.id) AS parentId
     FROM messages parent CROSS JOIN messages reply ON reply.awaited_network_id = parent.network_id
     WHERE parent.id IN ${EACH} AND (SELECT area_tag FROM message_folders WHERE id = reply.folder_id)
       = (SELECT area_tag FROM message_folders WHERE id = parent.folder_id)
     GROUP BY reply.id`,
    [JSON.stringify(ids)],
  );
  for (const { replyId, parentId } of links) {
    // A parent that is already in the reply's own thread would close a loop.
    await queries.run(
      `WITH root AS MATERIALIZED (SELECT coalesce(thread_id, id) AS id FROM messages WHERE id = ?2)
       UPDATE messages SET thread_id = (SELECT id FROM root), reply_to_id = iif(id = ?1, ?2, reply_to_id),
         awaited_network_id = NULL
       WHERE (id = ?1 OR thread_id = ?1) AND (SELECT id FROM root) <> ?1`,
      [replyId, parentId],
    );
  }
}
