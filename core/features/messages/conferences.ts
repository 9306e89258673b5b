// Conferences and their areas, as the config lists them and as far as a caller may see them.

import { checkAcs } from '../../base/acs/acs.ts';
import { type Clearance, UNRESTRICTED } from '../../base/acs/clearance.ts';
import { suggestOr } from '../../base/config/suggest.ts';
import { memoize } from '../../base/runtime/memo.ts';
import { compareNames } from '../../base/text/sort-order.ts';
import type { BoardConfig } from '../../engine/config/board-config.ts';

type Conferences = BoardConfig['messageConferences'];
export type ConferenceEntry = Conferences[string];
export type AreaEntry = ConferenceEntry['areas'][string];
type PlaceEntry = ConferenceEntry | AreaEntry;

export const INTERNAL_CONFERENCE = 'system_internal';
export const PRIVATE_AREA = 'private_mail';
const DEFAULT_ACS = 'GM[users]';

export interface Place {
  readonly tag: string;
  readonly name: string;
  readonly desc: string;
  readonly isDefault: boolean;
}

export interface Conference extends Place {
  readonly config: ConferenceEntry;
  readonly isInternal: boolean;
  readonly areas: readonly Area[];
}

export interface Area extends Place {
  readonly config: AreaEntry;
  readonly conference: Conference;
  readonly isPrivate: boolean;
  readonly realNames: boolean;
  readonly autoSignatures: boolean;
}

/** Every conference and area, in the order shown. */
export interface Catalog {
  readonly conferences: readonly Conference[];
  readonly areas: ReadonlyMap<string, Area>;
}

function sortedPlaces<Entry extends PlaceEntry>(
  entries: Readonly<Record<string, Entry>>,
): (Place & { readonly config: Entry })[] {
  return Object.entries(entries)
    .map(([tag, config]) => ({
      tag,
      name: config.name ?? tag,
      desc: config.desc ?? '',
      isDefault: config.default === true,
      config,
    }))
    .sort((a, b) => compareNames(String(a.config.sort ?? a.name), String(b.config.sort ?? b.name)));
}

function buildCatalog(entries: Conferences): Catalog {
  const conferences = sortedPlaces(entries).map((place) => ({
    ...place,
    isInternal: place.tag === INTERNAL_CONFERENCE,
    areas: [] as Area[],
  }));
  const areas = new Map<string, Area>();
  for (const conference of conferences) {
    for (const place of sortedPlaces(conference.config.areas)) {
      // Messages are stored by area tag, so a second entry for a tag would open the first one's messages.
      if (areas.has(place.tag)) continue;
      const area: Area = {
        ...place,
        conference,
        isPrivate: place.tag === PRIVATE_AREA,
        realNames: place.config.realNames === true,
        autoSignatures: place.config.autoSignatures !== false,
      };
      conference.areas.push(area);
      areas.set(area.tag, area);
    }
  }
  return { conferences, areas };
}

const catalogs = new WeakMap<Conferences, Catalog>();

export function catalogOf(conferences: Conferences): Catalog {
  const known = catalogs.get(conferences);
  if (known) return known;
  const catalog = buildCatalog(conferences);
  catalogs.set(conferences, catalog);
  return catalog;
}

export function unknownAreaText({ areas }: Pick<Catalog, 'areas'>, tag: string): string {
  const shown = String(tag).slice(0, 100);
  const advice = suggestOr(shown, areas.keys(), 'Areas are listed under messageConferences.');
  return `There is no message area ${JSON.stringify(shown)}. ${advice}`;
}

function allows({ config }: Conference | Area, right: 'read' | 'write', clearance: Clearance): boolean {
  return clearance === UNRESTRICTED || checkAcs(config.acs?.[right] ?? DEFAULT_ACS, clearance);
}

export function mayEnter(conference: Conference, clearance: Clearance): boolean {
  return allows(conference, 'read', clearance);
}

export function mayRead(area: Area, clearance: Clearance): boolean {
  return mayEnter(area.conference, clearance) && allows(area, 'read', clearance);
}

/** As `mayRead`, for one pass over many areas: they share a few conditions, and each is checked once. */
export function readTest(clearance: Clearance): (area: Area) => boolean {
  if (clearance === UNRESTRICTED) return () => true;
  const passes = memoize(1000, (acs: string) => checkAcs(acs, clearance));
  return ({ config, conference }) =>
    passes(conference.config.acs?.read ?? DEFAULT_ACS) && passes(config.acs?.read ?? DEFAULT_ACS);
}

export function mayWrite(area: Area, clearance: Clearance): boolean {
  return allows(area.conference, 'write', clearance) && allows(area, 'write', clearance);
}

/** The conferences that a caller can pick from. */
export function readableConferences(conferences: Conferences, clearance: Clearance): Conference[] {
  return catalogOf(conferences).conferences.filter(
    (each) => !each.isInternal && !each.config.hideFromBrowse && allows(each, 'read', clearance),
  );
}

/** The areas of one conference that a caller can pick from. */
export function readableAreas(conferences: Conferences, conferenceTag: string, clearance: Clearance): Area[] {
  const conference = catalogOf(conferences).conferences.find(({ tag }) => tag === conferenceTag);
  const isReadable = readTest(clearance);
  return conference?.areas.filter((area) => !area.config.hideFromBrowse && isReadable(area)) ?? [];
}

/** The place with this tag; failing that the default one, or the first. */
export function choosePlace<Chosen extends Place>(
  places: readonly Chosen[],
  tag: unknown,
): Chosen | undefined {
  return places.find((place) => place.tag === tag) ?? places.find((place) => place.isDefault) ?? places[0];
}

export function publicAmong(headers: readonly { readonly areaTag: string }[]): number {
  return headers.filter(({ areaTag }) => areaTag !== PRIVATE_AREA).length;
}
