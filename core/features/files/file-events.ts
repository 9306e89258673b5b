// What a board does for its file base: the statistics event, and the events that mods hear.
import type { ConfigObject } from '../../base/config/tree.ts';
import type { Services } from '../../engine/session/services.ts';
import { SystemEvents } from '../../engine/session/system-events.ts';
import { enigmaFieldsOf } from './file-entry.ts';

type FileParts = Pick<Services, 'files' | 'events' | 'log'>;

const UPDATE_STATS = 'core/file_base_area.js:updateAreaStatsScheduledEvent';

async function maintainFiles({ files }: FileParts): Promise<void> {
  await files.updateTotals();
  await files.tidy();
}

/** By `path:name`. */
export const FILE_METHODS: ReadonlyMap<string, typeof maintainFiles> = new Map([
  [UPDATE_STATS, maintainFiles],
]);

export const FILE_EVENTS: ConfigObject = {
  updateFileAreaStats: { schedule: 'every 1 hours', action: `@method:${UPDATE_STATS}` },
};

/** For a board that has just taken its lock, so whatever is half uploaded was left by a crash. */
export async function startFiles(board: FileParts): Promise<void> {
  board.files.onTransfer(({ direction, reader, entries }) =>
    board.events.publish(
      direction === 'upload' ? SystemEvents.UserUpload : SystemEvents.UserDownload,
      () => ({
        user: reader.user,
        sessionId: reader.id,
        files: entries.map(enigmaFieldsOf),
      }),
    ),
  );
  await maintainFiles(board).catch((err: unknown) =>
    board.log.error({ err }, 'Tidying the file base failed'),
  );
}
