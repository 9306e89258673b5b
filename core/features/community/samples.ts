import type { SampleCall } from '../../engine/feature/samples.ts';
import { parseAssetSpec } from '../../engine/for-features.ts';
import type { BoardAccess } from '../../engine/session/board-access.ts';
import { SystemLogName } from '../../engine/stats/system-stat.ts';
import { UserProperty } from '../../engine/users/user-property.ts';
import { bbsListSchema, insertBbs } from './bbs-store.ts';
import type { Community } from './open.ts';
import { onelinersSchema } from './screens/onelinerz.ts';

async function listOwnBbs(board: BoardAccess, { user }: SampleCall): Promise<void> {
  const { name: packageName, migrations } = bbsListSchema;
  const host = `bbs${user.userId}.example.com`;
  await insertBbs(await board.openDatabase({ name: 'BBS list', packageName }, migrations), {
    name: `${user.username}'s Place`,
    sysop: user.username,
    telnet: host,
    www: `https://${host}`,
    location: user.getProperty(UserProperty.Location) ?? '',
    software: 'Lightbar',
    notes: '',
    submitterId: user.userId,
  });
}

async function writeOnWalls(board: BoardAccess, { user, says, menus }: SampleCall): Promise<void> {
  const { name: packageName, migrations } = onelinersSchema;
  const walls = menus.filter(({ module = '' }) => parseAssetSpec(module).name === 'onelinerz');
  for (const suffix of new Set(walls.map(({ config }) => config.dbSuffix?.toString()))) {
    // A wall that cannot be opened says why when it is previewed.
    const wall = await board
      .openDatabase({ name: 'Onelinerz', packageName }, migrations, suffix)
      .catch(() => undefined);
    await wall?.run('INSERT INTO onelinerz (user_id, user_name, oneliner, written_at) VALUES (?, ?, ?, ?)', [
      user.userId,
      user.username,
      says,
      board.now(),
    ]);
  }
}

/** Each caller lists a BBS, writes on each of the board's oneliner walls, and starts a rumour. */
export async function writeSamples(
  { context: { board, stats } }: Community,
  call: SampleCall,
): Promise<void> {
  await listOwnBbs(board, call);
  await writeOnWalls(board, call);
  await stats.appendLog(SystemLogName.UserAddedRumorz, call.says);
}
