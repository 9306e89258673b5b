import type { Part } from '../../engine/import/move.ts';
import { statisticsPart } from '../../features/accounts/import/statistics.ts';
import { usersPart } from '../../features/accounts/import/users.ts';
import { achievementsPart } from '../../features/achievements/import/achievements.ts';
import { bbsListPart } from '../../features/community/import/bbs-list.ts';
import { onelinersPart } from '../../features/community/import/oneliners.ts';
import { filesPart } from '../../features/files/import/files.ts';
import { messagesPart } from '../../features/messages/import/messages.ts';
import { searchIndexPart } from '../../features/messages/import/search-index.ts';

/** In the order they run. Users come first, as the rest refer to them. */
export const PARTS: readonly Part[] = [
  usersPart,
  achievementsPart,
  messagesPart,
  filesPart,
  statisticsPart,
  onelinersPart,
  bbsListPart,
  searchIndexPart,
];
