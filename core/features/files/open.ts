import { join } from 'node:path';
import type { FeatureContext } from '../../engine/feature/context.ts';
import { SystemEvents } from '../../engine/session/system-events.ts';
import type { Reader } from '../../engine/users/reader.ts';
import type { FileAccess } from './access.ts';
import { fileAccess } from './facade.ts';
import { FileBase } from './file-base.ts';
import { enigmaFieldsOf } from './file-entry.ts';
import type { Downloads } from './web/downloads.ts';

export interface Files {
  readonly context: FeatureContext;
  readonly base: FileBase;
  /** Made when the first link is followed. */
  downloads?: Downloads;
  /** `board.files` for a reader, or else for the board. */
  accessFor(reader: Reader | undefined): FileAccess;
}

/** The board has just taken its lock, so whatever is half uploaded was left by a crash. */
export async function openFiles(context: FeatureContext): Promise<Files> {
  const { config, isInMemory, events, log } = context;
  const stagingFolder = isInMemory ? undefined : join(config().paths.db, 'staging');
  const base = new FileBase({ ...context, stagingFolder });
  base.onTransfer(({ direction, reader, entries }) =>
    events.publish(direction === 'upload' ? SystemEvents.UserUpload : SystemEvents.UserDownload, () => ({
      user: reader.user,
      sessionId: reader.id,
      files: entries.map(enigmaFieldsOf),
    })),
  );
  await base.maintain().catch((err: unknown) => log.error({ err }, 'Tidying the file base failed'));
  return { context, base, accessFor: (reader) => fileAccess(base, reader) };
}
