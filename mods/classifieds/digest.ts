import type { EventContext } from 'lightbar-bbs';
import { adsForDigest, headlineOf, markInDigest, removeAdsPlacedBefore, settingsOf } from './ads.ts';

const DAY_MS = 24 * 60 * 60 * 1000;
/** Any more wait for the next night. */
const MOST_IN_DIGEST = 100;

/** The scheduled event that mod.hjson names. It drops old ads, and posts the new ones if there are any. */
export async function postDigest(_args: unknown[], { board }: EventContext): Promise<void> {
  const { daysToKeep, digestArea } = settingsOf(board);
  await removeAdsPlacedBefore(board, board.now() - daysToKeep * DAY_MS);
  const ads = await adsForDigest(board, MOST_IN_DIGEST);
  const last = ads.at(-1);
  if (!last) return;
  await board.messages.post({
    areaTag: digestArea,
    from: 'Classifieds',
    subject: ads.length === 1 ? 'A new classified ad' : `${ads.length} new classified ads`,
    body: ads.map((ad) => `${headlineOf(ad)}, from ${ad.userName}\n${ad.details}`.trim()).join('\n\n'),
    // If the board stops between the post and the mark, the next run does not post the same digest again.
    onceKey: `classifieds:digest:${last.id}:${last.placedAt}`,
  });
  await markInDigest(board, last.id);
}
