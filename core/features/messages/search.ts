import type { Queries } from '../../base/storage/database.ts';
import { EACH, selectIds } from '../../base/storage/rows.ts';
import { phrasesOf } from '../../base/text/words.ts';
import { IdList, type MessageList } from './lists.ts';
import type { ReaderScope } from './reader-scope.ts';
import { folderLabel, nameLabels, queryOf } from './search-words.ts';

/** A message must meet every part that is given. An empty part counts as not given. */
export interface Search {
  /** Words of the subject or the body. Words between double quotes must stand together. */
  readonly text?: string | undefined;
  readonly conferenceTag?: string | undefined;
  readonly areaTag?: string | undefined;
  /** Words of the name. */
  readonly from?: string | undefined;
  readonly to?: string | undefined;
}

const MAX_SEARCH_RESULTS = 500;

// One more than is shown tells whether the list is cut.
const WANTED = MAX_SEARCH_RESULTS + 1;
const FEW_FOLDERS = 8;
const SIFTING_ROUNDS = [1000, 3000, 4000];
const NEWEST_MATCHES = `SELECT rowid AS id FROM message_words
  WHERE message_words MATCH ? AND rowid < CAST(? AS INTEGER) ORDER BY rowid DESC LIMIT ?`;

/** The ids that lie in these folders. The index narrows a search, but this decides what is shown. */
export function inFolders(
  queries: Queries,
  ids: readonly number[],
  folders: readonly number[],
): Promise<number[]> {
  return selectIds(queries, `SELECT id FROM messages WHERE id IN ${EACH} AND +folder_id IN ${EACH}`, [
    JSON.stringify(ids),
    JSON.stringify(folders),
  ]);
}

/**
 * The index walks from the newest match and stops at the limit, so plentiful matches cost little.
 * It can skip other folders by their labels, but pays for each label. So among many folders, matches
 * are first sifted afterwards, and labels are used only if that finds too few.
 */
async function newestMatches(queries: Queries, query: string, folders: number[]): Promise<number[]> {
  let found: number[] = [];
  let below = Number.MAX_SAFE_INTEGER;
  const walk = async (match: string, limit: number): Promise<void> => {
    if (below === 0 || found.length >= WANTED) return;
    const ids = await selectIds(queries, NEWEST_MATCHES, [match, below, limit]);
    found = [...(await inFolders(queries, ids, folders)), ...found];
    below = ids.length < limit ? 0 : (ids[0] as number);
  };
  if (query && folders.length > FEW_FOLDERS) {
    for (const candidates of SIFTING_ROUNDS) await walk(query, candidates);
  }
  const anyFolder = `(${folders.map((id) => `"${folderLabel(id)}"`).join(' OR ')})`;
  await walk(query ? `${query} AND ${anyFolder}` : anyFolder, WANTED - found.length);
  return found;
}

/** The newest matches, oldest first. */
export async function searchMessages(scope: ReaderScope, search: Search): Promise<MessageList> {
  const { text = '', from = '', to = '', conferenceTag, areaTag } = search;
  const [phrases, senders, addressees] = [phrasesOf(text), nameLabels('from', from), nameLabels('to', to)];
  const parts = [
    { typed: text, terms: phrases },
    { typed: from, terms: senders },
    { typed: to, terms: addressees },
  ].filter(({ typed }) => /\S/.test(typed));
  const asksForNothing = parts.length === 0 && !conferenceTag && !areaTag;
  if (asksForNothing || parts.some(({ terms }) => terms.length === 0)) return new IdList(scope, []);

  const areas = scope
    .areas()
    .filter(
      ({ tag, conference }) =>
        (areaTag || tag) === tag && (conferenceTag || conference.tag) === conference.tag,
    );
  const folders = await scope.folders(areas.map(({ tag }) => tag));
  if (folders.length === 0) return new IdList(scope, []);
  const query = queryOf(phrases, [...senders, ...addressees]);
  const ids = await scope.database.readAside((queries) => newestMatches(queries, query, folders));
  return IdList.newest(scope, ids, MAX_SEARCH_RESULTS);
}
