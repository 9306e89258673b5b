// Files that arrived whole, but whose sender never got to describe them: they hung up, or the board stopped.
import { existsSync } from 'node:fs';
import { join } from 'node:path';
import type { Log } from '../../base/runtime/log.ts';
import { FileError } from './file-entry.ts';
import type { FileView } from './reader-view.ts';
import type { Staging, UploadClaim } from './staging.ts';

/**
 * Adds each file with the description that its sender would have been offered. `view` is the sender's, or undefined
 * if their account is gone. Throws if a file can be neither added nor refused, and then it stays in the folder.
 */
export async function addInterruptedUpload(
  staging: Staging,
  { userId, areaTag, fileName, names }: UploadClaim,
  view: FileView | undefined,
  { log, signal }: { readonly log: Log; readonly signal: AbortSignal },
): Promise<void> {
  for (const name of names.filter((each) => existsSync(join(staging.folder, each)))) {
    const fields = { userId, areaTag, fileName: fileName || name };
    try {
      signal.throwIfAborted();
      if (!view) throw new FileError('access', "The sender's account is gone.");
      await view.accept(areaTag, await staging.inspect(name, signal), { name: fields.fileName });
      log.info(fields, 'Added an upload whose call ended before it was described');
    } catch (error) {
      if (!(error instanceof FileError)) throw error;
      log.warn({ ...fields, reason: error.message }, 'Refused an upload whose call had ended');
    }
  }
}
