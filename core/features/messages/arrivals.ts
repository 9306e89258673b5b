// What the base already holds that bears on a batch of new messages. It is all read in one statement.
import type { Queries } from '../../base/storage/database.ts';
import type { MessageHeader } from './message.ts';
import type { CheckedMessage } from './message-rules.ts';
import type { Parent } from './threads.ts';

/** What the batch asks of one area. An owner of 0 is none. */
interface Questions {
  readonly owners: number[];
  readonly keys: string[];
  readonly parents: string[];
}

interface Answers {
  readonly lastId: number | null;
  readonly folders: readonly [areaTag: string, owner: number, id: number | null][];
  readonly keys: readonly [areaTag: string, key: string, id: number][];
  readonly parents: readonly [
    areaTag: string,
    network: string | null,
    networkId: string,
    id: number,
    threadId: number,
  ][];
  readonly parentsById: readonly [id: number, threadId: number][];
}

// ?1 holds the questions under each area's tag, and ?2 the ids that are replied to.
const asked = (list: keyof Questions): string =>
  `jsonb_each(?1) area CROSS JOIN jsonb_each(area.value, '$.${list}') asked`;
const IS_FOLDER = 'area_tag = area.key AND owner_id IS nullif(asked.value, 0)';
const IN_AREA = 'CROSS JOIN message_folders f ON f.id = folder_id AND area_tag = area.key';
const ANSWERS = `SELECT json_object(
  'lastId', (SELECT seq FROM sqlite_sequence WHERE name = 'messages'),
  'folders', (
    SELECT json_group_array(json_array(area.key, asked.value, (SELECT f.id FROM message_folders f WHERE ${IS_FOLDER})))
    FROM ${asked('owners')}),
  'keys', (
    SELECT json_group_array(json_array(area_tag, k.key, message_id))
    FROM ${asked('keys')} CROSS JOIN message_duplicate_keys k ON area_tag = area.key AND k.key = asked.value),
  'parents', (
    SELECT json_group_array(json_array(area_tag, network, network_id, id, coalesce(thread_id, id)) ORDER BY id)
    FROM (
      SELECT area_tag, network, network_id, m.id, thread_id
      FROM ${asked('parents')} CROSS JOIN messages m ON network_id = asked.value ${IN_AREA}
      UNION ALL SELECT area_tag, other.network, other.network_id, m.id, thread_id
      FROM ${asked('parents')} CROSS JOIN message_other_ids other ON other.network_id = asked.value
      CROSS JOIN messages m ON m.id = message_id ${IN_AREA})),
  'parentsById', (
    SELECT json_group_array(json_array(m.id, coalesce(thread_id, m.id)))
    FROM json_each(?2) CROSS JOIN messages m ON m.id = value)
) AS answers`;
// There is no folder for mail to an account that does not exist.
const MAKE_FOLDERS = `INSERT INTO message_folders (area_tag, owner_id)
  SELECT area.key, nullif(asked.value, 0) FROM ${asked('owners')}
  WHERE NOT EXISTS (SELECT 1 FROM message_folders WHERE ${IS_FOLDER})
    AND (asked.value = 0 OR asked.value IN (SELECT id FROM users))`;

function questionsOf(batch: readonly CheckedMessage[]): Map<string, Questions> {
  const areas = new Map<string, Questions>();
  for (const { areaTag, toUserId = 0, duplicateKey, replyToNetworkId } of batch) {
    let area = areas.get(areaTag);
    if (!area) {
      area = { owners: [], keys: [], parents: [] };
      areas.set(areaTag, area);
    }
    if (!area.owners.includes(toUserId)) area.owners.push(toUserId);
    if (duplicateKey) area.keys.push(duplicateKey);
    if (replyToNetworkId) area.parents.push(replyToNetworkId);
  }
  return areas;
}

/** Two networks may use the same id for different messages. */
const idOn = (network: string | null | undefined, id: string | undefined): string | undefined =>
  id && `${network ?? ''}\0${id}`;

/** Values by area and key. */
class ByArea<Key, Value> {
  readonly #areas = new Map<string, Map<Key, Value>>();

  get(areaTag: string, key: Key | undefined): Value | undefined {
    return key === undefined ? undefined : this.#areas.get(areaTag)?.get(key);
  }

  set(areaTag: string, key: Key | undefined, value: Value): void {
    if (key === undefined) return;
    const area = this.#areas.get(areaTag);
    if (area) area.set(key, value);
    else this.#areas.set(areaTag, new Map([[key, value]]));
  }
}

/** A batch's folders, duplicates and parents: those stored before it, and its own as they are added. */
export class Arrivals {
  lastId: number;
  readonly #folders = new ByArea<number, number | null>();
  readonly #firstIds = new ByArea<string, number>();
  readonly #parents = new ByArea<string, Parent>();
  readonly #parentsById = new Map<number, Parent>();

  private constructor({ lastId, folders, keys, parents, parentsById }: Answers) {
    this.lastId = lastId ?? 0;
    for (const [areaTag, owner, id] of folders) this.#folders.set(areaTag, owner, id);
    for (const [areaTag, key, id] of keys) this.#firstIds.set(areaTag, key, id);
    for (const [areaTag, network, networkId, id, threadId] of parents) {
      this.#parents.set(areaTag, idOn(network, networkId), { id, threadId });
    }
    for (const [id, threadId] of parentsById) this.#parentsById.set(id, { id, threadId });
  }

  /** Makes the folders that are missing. */
  static async load(queries: Queries, batch: readonly CheckedMessage[]): Promise<Arrivals> {
    const questions = JSON.stringify(Object.fromEntries(questionsOf(batch)));
    const parentIds = JSON.stringify(batch.map(({ replyToId }) => replyToId).filter(Boolean));
    const ask = async (): Promise<Answers> => {
      const row = await queries.get<{ answers: string }>(ANSWERS, [questions, parentIds]);
      return JSON.parse(row?.answers ?? '');
    };
    const answers = await ask();
    if (answers.folders.every(([, , id]) => id)) return new Arrivals(answers);
    await queries.run(MAKE_FOLDERS, [questions]);
    return new Arrivals(await ask());
  }

  folderOf({ areaTag, toUserId = 0 }: CheckedMessage): number | undefined {
    return this.#folders.get(areaTag, toUserId) ?? undefined;
  }

  /** The message that this one is a duplicate of. */
  firstIdOf({ areaTag, duplicateKey }: CheckedMessage): number | undefined {
    return this.#firstIds.get(areaTag, duplicateKey);
  }

  parentOf({ areaTag, network, replyToId, replyToNetworkId }: CheckedMessage): Parent | undefined {
    // Replies to a message that is gone still make one thread.
    if (replyToId) return this.#parentsById.get(replyToId) ?? { id: replyToId, threadId: replyToId };
    return this.#parents.get(areaTag, idOn(network, replyToNetworkId));
  }

  add({ areaTag, duplicateKey, network, networkId }: CheckedMessage, header: MessageHeader): void {
    this.lastId = header.id;
    this.#firstIds.set(areaTag, duplicateKey, header.id);
    this.#parents.set(areaTag, idOn(network, networkId), header);
    this.#parentsById.set(header.id, header);
  }
}
