// How a search or a filter becomes SQL. A caller's text only ever goes in as a value.

import type { SqlValue } from '../../base/storage/database.ts';
import { EACH } from '../../base/storage/rows.ts';
import { MAX_SEARCH_TEXT, MAX_SEARCH_WORDS, phrasesOf } from '../../base/text/words.ts';
import { tagsOf } from './file-text.ts';
import { labelOf } from './rows.ts';

// In ENiGMA½'s order, because its menus pick one by position.
const SORT_COLUMNS = {
  upload_timestamp: 'uploaded_at',
  upload_by_username: 'uploader_name',
  dl_count: 'download_count',
  user_rating: 'rating',
  est_release_year: 'year',
  byte_size: 'byte_size',
  file_name: 'name',
} as const;

export type FileSort = keyof typeof SORT_COLUMNS;
export const FILE_SORTS = Object.keys(SORT_COLUMNS) as readonly FileSort[];
export const FILE_ORDERS = ['descending', 'ascending'] as const;

/** The keys are those of ENiGMA½'s `filterCriteria`. One that is empty narrows nothing, except a list of areas. */
export interface FileQuery {
  readonly areaTag?: string | readonly string[] | undefined;
  /** Words that must all be there, and patterns such as `*.zip` that the name must fit. */
  readonly terms?: string | undefined;
  /** Any one of these will do. */
  readonly tags?: string | readonly string[] | undefined;
  /** The whole name, in any letter case. */
  readonly fileName?: string | undefined;
  readonly newerThanFileId?: number | undefined;
  /** In milliseconds since the epoch, or ISO text. */
  readonly newerThanTimestamp?: number | string | undefined;
  /** One of `FILE_SORTS`. Otherwise, the order of arrival. */
  readonly sort?: string | undefined;
  /** `ascending`. Otherwise, descending. */
  readonly order?: string | undefined;
}

export interface Selection {
  /** Tables that include `files f`, and the conditions on them. */
  readonly from: string;
  readonly where: string;
  readonly params: readonly SqlValue[];
  /** It names more than areas and a starting point. */
  readonly isSearch: boolean;
  readonly newestFirst: string;
}

export interface Ordering {
  readonly column: string;
  /** The column as its index compares it. */
  readonly key: string;
  readonly isAscending: boolean;
}

export function orderingOf({ sort = '', order }: FileQuery): Ordering {
  const column = Object.hasOwn(SORT_COLUMNS, sort) ? SORT_COLUMNS[sort as FileSort] : 'id';
  const key = `f.${column}${column.endsWith('name') ? ' COLLATE NOCASE' : ''}`;
  return { column, key, isAscending: order === 'ascending' };
}

export function orderSql({ key, isAscending }: Ordering): string {
  return isAscending ? `ORDER BY ${key}, f.id` : `ORDER BY ${key} DESC, f.id DESC`;
}

function parseTerms(terms: string): { phrases: string[]; namePatterns: string[] } {
  const phrases: string[] = [];
  const namePatterns: string[] = [];
  const parts = terms.slice(0, MAX_SEARCH_TEXT).match(/"[^"]*"|[^\s"]+/g) ?? [];
  for (const part of parts.slice(0, MAX_SEARCH_WORDS)) {
    if (/^[\p{L}\p{N}]{3,}\*$/u.test(part)) phrases.push(`"${part.slice(0, -1)}"*`);
    else if (part.startsWith('"') || !/[*?]/.test(part))
      phrases.push(...phrasesOf(part).map((each) => `"${each}"`));
    else if (!/^\*+(\.\*)?$/.test(part)) {
      const pattern = part.replace(/[\\%_]/g, '\\$&').replace(/\*+/g, '%');
      namePatterns.push(pattern.replaceAll('?', '_'));
    }
  }
  return { phrases, namePatterns };
}

/** `areaTags` are the areas to look in. With `isEveryArea`, no other area holds a file. */
export function selectionOf(query: FileQuery, areaTags: readonly string[], isEveryArea: boolean): Selection {
  const conditions: [sql: string, value: SqlValue][] = [[`f.area_tag IN ${EACH}`, JSON.stringify(areaTags)]];
  const { newerThanFileId: afterId, newerThanTimestamp: after } = query;
  if (afterId) conditions.push(['f.id > ?', Number(afterId)]);
  if (after) conditions.push(['f.uploaded_at > ?', new Date(after).getTime() || 0]);
  const plainConditions = conditions.length;

  // A menu file may give a number for any of these.
  const { phrases, namePatterns } = parseTerms(String(query.terms ?? ''));
  const tags = tagsOf([query.tags ?? []].flat().map(String));
  if (query.fileName) conditions.push(['f.name = ? COLLATE NOCASE', String(query.fileName)]);
  // No index helps a pattern. One pass over the table, testing it first, is three times quicker than by area.
  const table = namePatterns.length > 0 ? 'files f NOT INDEXED' : 'files f';
  for (const pattern of namePatterns) conditions.unshift(["f.name LIKE ? ESCAPE '\\'", pattern]);
  const anyOf = (kind: 'area' | 'tag', texts: readonly string[]): string =>
    `labels : (${texts.map((text) => labelOf(kind, text)).join(' OR ')})`;
  const match = phrases.map((phrase) => `words : ${phrase}`);
  if (tags.length > 0) match.push(anyOf('tag', tags));
  const usesIndex = match.length > 0;
  if (usesIndex && !isEveryArea && areaTags.length > 0) match.push(anyOf('area', areaTags));
  if (usesIndex) conditions.push(['file_words MATCH ?', match.join(' AND ')]);

  return {
    from: usesIndex ? 'file_words CROSS JOIN files f ON f.id = file_words.rowid' : table,
    where: conditions.map(([sql]) => sql).join(' AND '),
    params: conditions.map(([, value]) => value),
    isSearch: conditions.length > plainConditions,
    newestFirst: `ORDER BY ${usesIndex ? 'file_words.rowid' : 'f.id'} DESC`,
  };
}
