import { choosePlace, type Place, readableAreas, readableConferences } from '../messages/conferences.ts';
import { UserProperty } from '../users/user-property.ts';
import type { Session } from './session.ts';

/** Where in the message base a caller is, and where else they could be. */
export interface MessagePlace {
  readonly conferences: readonly Place[];
  readonly conference: Place | undefined;
  readonly areas: readonly Place[];
  readonly area: Place | undefined;
}

export function messagePlaceOf(
  { services, user, acsSubject }: Session,
  conferenceTag: unknown = user.getProperty(UserProperty.MessageConfTag),
): MessagePlace {
  const { messageConferences } = services.setup.config;
  const conferences = readableConferences(messageConferences, acsSubject);
  const conference = choosePlace(conferences, conferenceTag);
  const areas = conference ? readableAreas(messageConferences, conference.tag, acsSubject) : [];
  return {
    conferences,
    conference,
    areas,
    area: choosePlace(areas, user.getProperty(UserProperty.MessageAreaTag)),
  };
}

/** Moves the caller to the next or previous conference or area, wrapping round. */
export async function stepMessagePlace(
  session: Session,
  level: 'conference' | 'area',
  step: 1 | -1,
): Promise<void> {
  const neighbour = (places: readonly Place[], from: Place | undefined): Place | undefined =>
    from && places.at((places.indexOf(from) + step) % places.length);
  const now = messagePlaceOf(session);
  const { conference, area } =
    level === 'area'
      ? { conference: now.conference, area: neighbour(now.areas, now.area) }
      : messagePlaceOf(session, neighbour(now.conferences, now.conference)?.tag);
  if (!conference) return;
  await session.user.persistProperties({
    [UserProperty.MessageConfTag]: conference.tag,
    [UserProperty.MessageAreaTag]: area?.tag ?? '',
  });
}
