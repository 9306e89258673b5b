// The ads and the settings. This knows of no screen, so the menu, the digest and the web page can all use it.
import type { BoardAccess, ModDatabase, ModuleInfo } from 'lightbar-bbs';

export const moduleInfo: ModuleInfo = {
  name: 'Classified ads',
  desc: 'Things for sale, with replies by private mail',
  author: 'Lightbar',
  packageName: 'lightbar.classifieds',
};

/** As mod.hjson declares them. */
interface Settings {
  adsPerUser: number;
  daysToKeep: number;
  digestArea: string;
  isOnWeb: boolean;
}

export interface Ad {
  id: number;
  userId: number;
  userName: string;
  title: string;
  price: string;
  details: string;
  placedAt: number;
}

// AUTOINCREMENT never gives an id twice, so a key pressed on an old screen cannot reach a newer ad.
const MIGRATIONS = [
  `CREATE TABLE ads (
     id INTEGER PRIMARY KEY AUTOINCREMENT,
     userId INTEGER NOT NULL,
     userName TEXT NOT NULL,
     title TEXT NOT NULL,
     price TEXT NOT NULL,
     details TEXT NOT NULL,
     placedAt INTEGER NOT NULL,
     isInDigest INTEGER NOT NULL DEFAULT 0
   )`,
];

const open = (board: BoardAccess): Promise<ModDatabase> => board.openDatabase(moduleInfo, MIGRATIONS);

export const settingsOf = (board: BoardAccess): Settings => board.modSettings<Settings>('classifieds');

/** Everyone's, or else one user's. */
export async function countAds(board: BoardAccess, userId?: number): Promise<number> {
  const sql = 'SELECT count(*) AS count FROM ads WHERE userId = coalesce(?, userId)';
  return (await (await open(board)).get<{ count: number }>(sql, [userId ?? null]))?.count ?? 0;
}

/** Newest first. */
export async function readAds(board: BoardAccess, offset: number, limit: number): Promise<Ad[]> {
  return (await open(board)).all<Ad>('SELECT * FROM ads ORDER BY id DESC LIMIT ? OFFSET ?', [limit, offset]);
}

export async function hasAd(board: BoardAccess, id: number): Promise<boolean> {
  return Boolean(await (await open(board)).get('SELECT 1 FROM ads WHERE id = ?', [id]));
}

export async function placeAd(board: BoardAccess, ad: Omit<Ad, 'id' | 'placedAt'>): Promise<void> {
  const sql = 'INSERT INTO ads (userId, userName, title, price, details, placedAt) VALUES (?, ?, ?, ?, ?, ?)';
  await (await open(board)).run(sql, [ad.userId, ad.userName, ad.title, ad.price, ad.details, board.now()]);
}

export async function removeAd(board: BoardAccess, id: number): Promise<void> {
  await (await open(board)).run('DELETE FROM ads WHERE id = ?', [id]);
}

export async function removeAdsPlacedBefore(board: BoardAccess, time: number): Promise<void> {
  await (await open(board)).run('DELETE FROM ads WHERE placedAt < ?', [time]);
}

/** Oldest first. */
export async function adsForDigest(board: BoardAccess, limit: number): Promise<Ad[]> {
  return (await open(board)).all<Ad>('SELECT * FROM ads WHERE NOT isInDigest ORDER BY id LIMIT ?', [limit]);
}

export async function markInDigest(board: BoardAccess, lastId: number): Promise<void> {
  await (await open(board)).run('UPDATE ads SET isInDigest = 1 WHERE id <= ?', [lastId]);
}

export const headlineOf = ({ title, price }: Ad): string => (price ? `${title} (${price})` : title);
