import { z } from 'zod';
import { checkArgument } from '../../base/runtime/arguments.ts';
import { BOARD_READER, type Reader } from '../../engine/users/reader.ts';
import type { FileAccess, FileAreaInfo } from './access.ts';
import { type FileArea, unknownFileAreaText } from './areas.ts';
import type { FileBase } from './file-base.ts';
import { FileError } from './file-entry.ts';
import { FILE_ORDERS, FILE_SORTS } from './query.ts';

const ID = z.int();
const IDS = z.array(ID);
const RIGHT = z.enum(['read', 'write', 'download']).optional();
const ONE_OR_MORE = z.union([z.string(), z.array(z.string())], 'expected text or a list of texts').optional();
const QUERY = z.strictObject({
  areaTag: ONE_OR_MORE,
  terms: z.string().optional(),
  tags: ONE_OR_MORE,
  fileName: z.string().optional(),
  newerThanFileId: ID.optional(),
  newerThanTimestamp: z.union([z.number(), z.string()], 'expected a time as a number or ISO text').optional(),
  sort: z.enum(FILE_SORTS).optional(),
  order: z.enum(FILE_ORDERS).optional(),
});

const infoOf = ({ tag, name, desc }: FileArea): FileAreaInfo => ({ tag, name, desc });

/** Without a reader, it acts for the board. */
export function fileAccess(base: FileBase, reader: Reader | undefined): FileAccess {
  const view = base.for(reader ?? BOARD_READER);
  const checked = <Schema extends z.ZodType>(
    call: string,
    schema: Schema,
    value: unknown,
  ): z.output<Schema> => checkArgument(`board.files.${call}`, schema, value);

  return {
    areas: (right) => view.areas(checked('areas', RIGHT, right)).map(infoOf),
    area(areaTag, right) {
      const area = view.area(areaTag, checked('area', RIGHT, right));
      return area && infoOf(area);
    },
    totals: () => view.totals(),
    async list(query = {}) {
      const areas = new Map(view.areas().map((area) => [area.tag, area]));
      const unknown = [checked('list', QUERY, query).areaTag || []].flat().find((tag) => !areas.has(tag));
      if (unknown !== undefined) throw new FileError('missing', unknownFileAreaText(areas, unknown));
      return view.list(query);
    },
    listOf: async (ids) => view.listOf(checked('listOf', IDS, ids)),
    get: async (id) => view.get(checked('get', ID, id)),
    descLong: async (id) => view.descLong(checked('descLong', ID, id)),
    listing: async (id) => view.listing(checked('listing', ID, id)),
    pathOf: async (id) => (await view.download(checked('pathOf', ID, id))).path,
    rate: async (id, rating) => view.rate(checked('rate', ID, id), rating),
  };
}
