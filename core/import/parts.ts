import type { Part } from './move.ts';
import { achievementsPart } from './parts/achievements.ts';
import { bbsListPart } from './parts/bbs-list.ts';
import { filesPart } from './parts/files.ts';
import { messagesPart } from './parts/messages.ts';
import { onelinersPart } from './parts/oneliners.ts';
import { searchIndexPart } from './parts/search-index.ts';
import { statisticsPart } from './parts/statistics.ts';
import { usersPart } from './parts/users.ts';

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
