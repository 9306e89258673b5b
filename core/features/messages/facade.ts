import { z } from 'zod';
import { suggestOr } from '../../base/config/suggest.ts';
import { checkArgument } from '../../base/runtime/arguments.ts';
import { BOARD_READER, type Reader } from '../../engine/users/reader.ts';
import type { MessageAccess, MessageArea } from './access.ts';
import { type Area, mayEnter } from './conferences.ts';
import { MessageError } from './message.ts';
import type { Messages } from './open.ts';
import { post, sendMail } from './sending.ts';

const ID = z.int();
const IDS = z.array(ID);
const ID_OR_UUID = z
  .union([ID, z.string()], 'expected an id or a uuid')
  .refine(
    (key) => typeof key === 'number' || !/^\d+$/.test(key),
    'expected an id as a number, received string',
  );
const TAG = z.string("expected an area's tag");
const TAGS = z.array(TAG);
const TEXT = z.string().optional();
const LIST_OPTIONS = z.strictObject({ since: z.number().optional() });
const SEARCH = z.strictObject({ text: TEXT, conferenceTag: TEXT, areaTag: TEXT, from: TEXT, to: TEXT });

function areaOf({ tag, name, desc, conference }: Area): MessageArea {
  return { tag, name, desc, conferenceTag: conference.tag, conferenceName: conference.name };
}

/** Without a reader, it acts for the board. */
export function messageAccess(messages: Messages, reader: Reader | undefined): MessageAccess {
  const { base } = messages;
  const view = base.for(reader ?? BOARD_READER);
  const checked = <Schema extends z.ZodType>(
    call: string,
    schema: Schema,
    value: unknown,
  ): z.output<Schema> => checkArgument(`board.messages.${call}`, schema, value);

  const known = (call: string, areaTag: string): Area => view.requireKnown(checked(call, TAG, areaTag));

  function requireConference(tag: string): void {
    const { acsSubject } = reader ?? BOARD_READER;
    const tags = base.catalog.conferences.flatMap((each) => (mayEnter(each, acsSubject) ? each.tag : []));
    if (tags.includes(tag)) return;
    const shown = tag.slice(0, 100);
    const advice = suggestOr(shown, tags, 'Conferences are listed under messageConferences.');
    throw new MessageError('area', `There is no conference ${JSON.stringify(shown)}. ${advice}`);
  }

  return {
    areas: () => view.areas().flatMap((area) => (area.isPrivate ? [] : areaOf(area))),
    area: (areaTag) => (view.canRead(areaTag) ? areaOf(known('area', areaTag)) : undefined),
    canPost: (areaTag) => (reader ? view.canWrite(areaTag) : base.catalog.areas.has(areaTag)),
    async counts(areaTags) {
      const areas = areaTags && view.requireAllKnown(checked('counts', TAGS, areaTags));
      return (await view.progress.counts(areas)).map(({ area, ...counts }) => ({
        areaTag: area.tag,
        ...counts,
      }));
    },
    list: async (areaTag, options = {}) =>
      view.list(known('list', areaTag).tag, checked('list', LIST_OPTIONS, options).since),
    listNew: async (areaTag) => view.progress.newIn(known('listNew', areaTag).tag),
    listOf: async (ids) => view.listOf(checked('listOf', IDS, ids)),
    listPersonal: () => view.addressedToReader(),
    thread: async (id) => view.thread(checked('thread', ID, id)),
    async search(search) {
      const { areaTag, conferenceTag } = checked('search', SEARCH, search);
      if (conferenceTag) requireConference(conferenceTag);
      if (areaTag) known('search', areaTag);
      return view.search(search);
    },
    get: async (idOrUuid) => view.get(checked('get', ID_OR_UUID, idOrUuid)),
    read: async (id) => view.read(checked('read', ID, id)),
    post: (message) => post(messages, reader, message),
    sendMail: (mail) => sendMail(messages, reader, mail),
    compose: async (contents = {}) => (await import('./compose.ts')).compose(messages, reader, contents),
    canDelete: (message) => view.canDelete(message),
    delete: async (id) => view.delete(checked('delete', ID, id)),
  };
}
