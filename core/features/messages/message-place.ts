// Where a caller is in the message base, and what waits for them there when they log in.

import { fitWidth } from '../../base/text/width.ts';
import type { Caller } from '../../engine/session/caller.ts';
import { noteStandIn } from '../../engine/session/stand-ins.ts';
import { UserProperty } from '../../engine/users/user-property.ts';
import {
  type Area,
  type Conference,
  catalogOf,
  choosePlace,
  mayRead,
  PRIVATE_AREA,
  readableAreas,
  readableConferences,
} from './conferences.ts';
import type { MessageBase } from './message-base.ts';

/** Where in the message base a caller is, and where else they could be. */
export interface MessagePlace {
  readonly conferences: readonly Conference[];
  readonly conference: Conference | undefined;
  readonly areas: readonly Area[];
  readonly area: Area | undefined;
}

const { MessageConfTag, MessageAreaTag } = UserProperty;

export function messagePlaceOf(
  { board, user, acsSubject }: Caller,
  conferenceTag: unknown = user.getProperty(MessageConfTag),
): MessagePlace {
  const { messageConferences } = board.config;
  // A board may have thousands, and most who ask want only the caller's own place.
  const conferences = (): Conference[] => readableConferences(messageConferences, acsSubject);
  // An area that no list offers, such as private mail, is still the caller's place while a screen shows it.
  const named = catalogOf(messageConferences).areas.get(user.getProperty(MessageAreaTag) ?? '');
  const area =
    named && named.conference.tag === conferenceTag && mayRead(named, acsSubject) ? named : undefined;
  const conference = area?.conference ?? choosePlace(conferences(), conferenceTag);
  const areas = (): Area[] =>
    conference ? readableAreas(messageConferences, conference.tag, acsSubject) : [];
  return {
    conference,
    area: area ?? choosePlace(areas(), named?.tag),
    get conferences(): Conference[] {
      return conferences();
    },
    get areas(): Area[] {
      return areas();
    },
  };
}

/** Keeps a conference and an area as the caller's own, for later calls too. */
export async function moveToPlace(
  { user }: Caller,
  { conference, area }: Pick<MessagePlace, 'conference' | 'area'>,
): Promise<void> {
  if (!conference) return;
  await user.persistProperties({ [MessageConfTag]: conference.tag, [MessageAreaTag]: area?.tag ?? '' });
}

/** Moves the caller to the next or previous conference or area, wrapping round. */
export function stepMessagePlace(caller: Caller, level: 'conference' | 'area', step: 1 | -1): Promise<void> {
  const neighbour = <Place>(places: readonly Place[], from: Place | undefined): Place | undefined =>
    from && places.at((places.indexOf(from) + step) % places.length);
  const now = messagePlaceOf(caller);
  return moveToPlace(
    caller,
    level === 'area'
      ? { conference: now.conference, area: neighbour(now.areas, now.area) }
      : messagePlaceOf(caller, neighbour(now.conferences, now.conference)?.tag),
  );
}

/** Makes an area the caller's place, without storing that. Returns the way to put them back. */
export function borrowArea({ user: { properties } }: Caller, { tag, conference }: Area): () => void {
  const before = [MessageConfTag, MessageAreaTag].map((name) => [name, properties[name]] as const);
  Object.assign(properties, { [MessageConfTag]: conference.tag, [MessageAreaTag]: tag });
  return (): void => {
    for (const [name, value] of before) {
      if (value === undefined) delete properties[name];
      else properties[name] = value;
    }
  };
}

/** For each login: gives the caller a place, counts what is new to them, and tells them of their drafts. */
export async function arriveInMessages(messages: MessageBase, caller: Caller): Promise<void> {
  const { area } = messagePlaceOf(caller);
  // Mods read the two properties, and expect them to be set.
  const saved = caller.user.getProperty(MessageAreaTag);
  if (area && !saved) borrowArea(caller, area);
  if (saved && saved !== area?.tag) {
    const lost = `The message area "${saved}" is gone, moved or closed to ${caller.user.username}`;
    noteStandIn(caller.board.config, caller.log, area ? `${lost}, so "${area.tag}" stands in` : lost);
  }
  const reader = messages.for(caller);
  await reader.progress.updateNewCounts();
  const drafts = (await reader.drafts.list()).filter(({ areaTag }) => reader.canWrite(areaTag));
  const [newest] = drafts;
  if (!newest) return;
  const lines = [
    drafts.length > 1
      ? `You have ${drafts.length} unfinished messages. The latest is:`
      : 'You have an unfinished message:',
    `  "${fitWidth(newest.subject, 40)}" to ${fitWidth(newest.to, 25)}`,
    `It is offered when you next ${newest.areaTag === PRIVATE_AREA ? 'write mail' : 'post a message'}.`,
  ];
  caller.interrupt({ text: lines.flatMap((line) => [[], [`  ${line}`]]) });
}
