// A user's saved searches. They lie in ENiGMA½'s user properties, in its format.

import { randomUUID } from 'node:crypto';
import { isConfigObject, member } from '../../base/config/tree.ts';
import { tryParseJson } from '../../base/runtime/json.ts';
import { printable } from '../../base/text/width.ts';
import { MAX_SEARCH_TEXT } from '../../base/text/words.ts';
import type { User } from '../../engine/users/user.ts';
import { UserProperty } from '../../engine/users/user-property.ts';
import { FileError } from './file-entry.ts';
import { tagsOf } from './file-text.ts';

/** It serves as a `FileQuery`. */
export interface FileFilter {
  readonly uuid: string;
  readonly name: string;
  /** Empty for every area. */
  readonly areaTag: string;
  readonly terms: string;
  readonly tags: string;
  readonly sort: string;
  readonly order: string;
  /** The one that every user starts with. It cannot be removed. */
  readonly system: boolean;
}

const MAX_FILTERS = 50;

function filterOf(uuid: string, stored: unknown): FileFilter {
  const text = (key: string): string => {
    const value = member(stored, key);
    const isText = typeof value === 'string' || typeof value === 'number';
    return isText ? printable(String(value).slice(0, MAX_SEARCH_TEXT)) : '';
  };
  return {
    uuid,
    name: text('name'),
    areaTag: text('areaTag'),
    terms: text('terms'),
    tags: tagsOf(text('tags')).join(' '),
    sort: text('sort') || 'upload_timestamp',
    order: text('order') || 'descending',
    system: member(stored, 'system') === true,
  };
}

// The uuid is ENiGMA½'s, which imported accounts name as their active filter.
const STANDARD = filterOf('7458b09d-40ab-4f9b-a0d7-0cf866646329', { name: 'Newest first', system: true });

export class SavedFilters {
  readonly #user: User;

  constructor(user: User) {
    this.#user = user;
  }

  /** Never empty. */
  all(): FileFilter[] {
    const stored = tryParseJson(this.#user.getProperty(UserProperty.FileBaseFilters));
    const filters = Object.entries(isConfigObject(stored) ? stored : {});
    return filters.length > 0 ? filters.map(([uuid, each]) => filterOf(uuid, each)) : [STANDARD];
  }

  active(): FileFilter {
    const all = this.all();
    const uuid = this.#user.getProperty(UserProperty.FileBaseFilterActiveUuid);
    return all.find((filter) => filter.uuid === uuid) ?? all[0] ?? STANDARD;
  }

  /** Replaces the filter with this `uuid`, or adds one. */
  async save(fields: Partial<Omit<FileFilter, 'system'>>): Promise<FileFilter> {
    const all = this.all();
    const old = all.find(({ uuid }) => uuid === fields.uuid);
    if (!old && all.length >= MAX_FILTERS)
      throw new FileError('limit', `You can keep ${MAX_FILTERS} filters. Delete one first.`);
    const filter = filterOf(old?.uuid ?? randomUUID(), { ...old, ...fields, system: old?.system });
    await this.#store(old ? all.map((each) => (each === old ? filter : each)) : [...all, filter]);
    return filter;
  }

  async remove(uuid: string): Promise<void> {
    const all = this.all();
    if (all.some((filter) => filter.uuid === uuid && filter.system))
      throw new FileError('invalid', 'This filter cannot be deleted.');
    await this.#store(all.filter((filter) => filter.uuid !== uuid));
  }

  activate(uuid: string): Promise<void> {
    return this.#store(this.all(), uuid);
  }

  #store(filters: readonly FileFilter[], wanted: string = this.active().uuid): Promise<void> {
    const active = filters.find(({ uuid }) => uuid === wanted) ?? filters[0] ?? STANDARD;
    return this.#user.persistProperties({
      [UserProperty.FileBaseFilters]: JSON.stringify(
        Object.fromEntries(filters.map((each) => [each.uuid, each])),
      ),
      [UserProperty.FileBaseFilterActiveUuid]: active.uuid,
    });
  }
}
