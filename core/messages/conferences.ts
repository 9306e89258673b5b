// Conferences and their areas, as the config lists them and as far as a caller may see them.
import { checkAcs } from '../acs/acs.ts';
import type { AcsSubject } from '../acs/subject.ts';
import type { BoardConfig } from '../config/board-config.ts';

type Conferences = BoardConfig['messageConferences'];

export interface Place {
  readonly tag: string;
  readonly name: string;
  readonly desc: string;
  readonly isDefault: boolean;
}

interface PlaceEntry {
  readonly name?: string | undefined;
  readonly desc?: string | undefined;
  readonly sort?: number | string | undefined;
  readonly default?: boolean | undefined;
  readonly acs?: { readonly read?: string | undefined } | undefined;
}

const INTERNAL_CONFERENCE = 'system_internal';
const DEFAULT_READ_ACS = 'GM[users]';

function readable(entries: Readonly<Record<string, PlaceEntry>>, subject: AcsSubject): Place[] {
  const sortKey = ([tag, entry]: [string, PlaceEntry]): string => String(entry.sort ?? entry.name ?? tag);
  return Object.entries(entries)
    .filter(
      ([tag, { acs }]) => tag !== INTERNAL_CONFERENCE && checkAcs(acs?.read ?? DEFAULT_READ_ACS, subject),
    )
    .sort((a, b) => sortKey(a).localeCompare(sortKey(b), 'en', { numeric: true, sensitivity: 'base' }))
    .map(([tag, entry]) => ({
      tag,
      name: entry.name ?? tag,
      desc: entry.desc ?? '',
      isDefault: entry.default === true,
    }));
}

export function readableConferences(conferences: Conferences, subject: AcsSubject): Place[] {
  return readable(conferences, subject);
}

export function readableAreas(conferences: Conferences, conferenceTag: string, subject: AcsSubject): Place[] {
  return readable(conferences[conferenceTag]?.areas ?? {}, subject);
}

/** The place with this tag; failing that the default one, or the first. */
export function choosePlace(places: readonly Place[], tag: unknown): Place | undefined {
  return places.find((place) => place.tag === tag) ?? places.find((place) => place.isDefault) ?? places[0];
}
