// Reply links. A message's parent is named by its id, or by the id that a network gave it.
import type { Queries } from '../../base/storage/database.ts';
import type { MessageHeader } from './message.ts';

export type Parent = Pick<MessageHeader, 'id' | 'threadId'>;

/** Links the replies that arrived before the messages from `firstId` on, each with the thread that it has gathered. */
export async function adoptEarlyReplies(queries: Queries, firstId: number): Promise<void> {
  const links = await queries.all<{ replyId: number; parentId: number }>(
    `SELECT reply.id AS replyId, min(parent.id) AS parentId
     FROM messages parent NOT INDEXED CROSS JOIN messages reply ON reply.awaited_network_id = parent.network_id
     WHERE parent.id >= ? AND reply.network IS parent.network
       AND (SELECT area_tag FROM message_folders WHERE id = reply.folder_id)
       = (SELECT area_tag FROM message_folders WHERE id = parent.folder_id)
     GROUP BY reply.id`,
    [firstId],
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
