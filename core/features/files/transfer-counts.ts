// The figures that MCI codes, ACS codes and achievements read.

import type { Stats } from '../../engine/stats/stats.ts';
import { SystemStat, UserAction } from '../../engine/stats/system-stat.ts';
import type { Reader } from '../../engine/users/reader.ts';
import { UserProperty } from '../../engine/users/user-property.ts';
import type { FileEntry } from './file-entry.ts';

export interface Transfer {
  readonly direction: 'upload' | 'download';
  readonly reader: Reader;
  readonly entries: readonly FileEntry[];
}

const COUNTERS = {
  upload: {
    action: UserAction.UlFiles,
    user: [UserProperty.FileUlTotalCount, UserProperty.FileUlTotalBytes],
    counts: [SystemStat.FileUlTotalCount, SystemStat.FileUlTodayCount],
    bytes: [SystemStat.FileUlTotalBytes, SystemStat.FileUlTodayBytes],
  },
  download: {
    action: UserAction.DlFiles,
    user: [UserProperty.FileDlTotalCount, UserProperty.FileDlTotalBytes],
    counts: [SystemStat.FileDlTotalCount, SystemStat.FileDlTodayCount],
    bytes: [SystemStat.FileDlTotalBytes, SystemStat.FileDlTodayBytes],
  },
} as const;

export async function countTransfer(stats: Stats, { direction, reader, entries }: Transfer): Promise<void> {
  const names = COUNTERS[direction];
  const bytes = entries.reduce((sum, { byteSize }) => sum + byteSize, 0);
  for (const name of names.counts) await stats.increment(name, entries.length);
  for (const name of names.bytes) await stats.increment(name, bytes);

  const { user, id: sessionId } = reader;
  if (!user.isAuthenticated()) return;
  await stats.incrementUserStat(user, names.user[0], entries.length);
  await stats.incrementUserStat(user, names.user[1], bytes);
  const uploads = user.getPropertyAsNumber(UserProperty.FileUlTotalCount);
  const downloads = user.getPropertyAsNumber(UserProperty.FileDlTotalCount);
  if (uploads > 0 && downloads > 0)
    await stats.setUserStat(user, UserProperty.FileUlDlRatio, Math.trunc((100 * uploads) / downloads));
  if (sessionId !== undefined) await stats.recordUserAction(user, sessionId, names.action, entries.length);
}
