import { moment } from '../../../base/runtime/moment.ts';
import type { Schema } from '../../../base/storage/migrations.ts';
import { verbatim } from '../../../base/text/styled.ts';
import type { FormData } from '../../../engine/api.ts';
import { textSetting } from '../../../engine/for-features.ts';
import type { ModDatabase } from '../../../engine/session/board-access.ts';
import { LineWall } from './line-wall.ts';

// Not ENiGMA½'s package name, so that its database beside ours is never written.
export const onelinersSchema: Schema = {
  name: 'lightbar.onelinerz',
  migrations: [
    `CREATE TABLE onelinerz (
     id INTEGER PRIMARY KEY,
     user_id INTEGER NOT NULL,
     user_name TEXT NOT NULL,
     oneliner TEXT NOT NULL,
     written_at INTEGER NOT NULL
   )`,
  ],
};

const KEPT_BY_DEFAULT = 25;

interface Entry {
  readonly user_id: number;
  readonly user_name: string;
  readonly oneliner: string;
  readonly written_at: number;
}

/** A wall of one-line messages. `config.dbSuffix` makes a separate wall. */
export class Onelinerz extends LineWall<Entry> {
  protected override readonly wallName = 'view';

  protected override async store(typed: FormData['value']): Promise<void> {
    const text = String(typed.oneliner ?? '').trim();
    if (!text) return;
    const { user, board } = this.client;
    const database = await this.#database();
    await database.transaction(async (transaction) => {
      await transaction.run(
        'INSERT INTO onelinerz (user_id, user_name, oneliner, written_at) VALUES (?, ?, ?, ?)',
        [user.userId, user.username, text, board.now()],
      );
      await transaction.run(
        'DELETE FROM onelinerz WHERE id NOT IN (SELECT id FROM onelinerz ORDER BY id DESC LIMIT ?)',
        [this.#kept],
      );
    });
  }

  protected override async read(): Promise<readonly Entry[]> {
    const database = await this.#database();
    return database.all<Entry>('SELECT * FROM onelinerz ORDER BY id DESC LIMIT ?', [this.#kept]);
  }

  protected override itemsOf(entries: readonly Entry[], capacity: number): object[] {
    const pattern = textSetting(this, 'timestampFormat') ?? this.getDateTimeFormat();
    return entries
      .slice(0, capacity)
      .reverse()
      .map((entry) => ({
        text: verbatim(entry.oneliner),
        oneliner: verbatim(entry.oneliner),
        userId: entry.user_id,
        userName: verbatim(entry.user_name),
        ts: moment(entry.written_at).format(pattern),
      }));
  }

  #database(): Promise<ModDatabase> {
    const { name, migrations } = onelinersSchema;
    const { dbSuffix } = this.menuConfig.config;
    const suffix = dbSuffix === undefined ? undefined : String(dbSuffix);
    return this.client.board.openDatabase({ name: 'Onelinerz', packageName: name }, migrations, suffix);
  }

  get #kept(): number {
    return Number(this.menuConfig.config.retainCount) || KEPT_BY_DEFAULT;
  }
}
