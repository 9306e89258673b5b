import moment from 'moment';
import type { ModDatabase, ModuleInfo } from '../menus/board-access.ts';
import type { FormData } from '../menus/form-data.ts';
import { MenuModule } from '../menus/menu-module.ts';
import type { Schema } from '../storage/migrations.ts';
import { verbatim } from '../text/styled.ts';
import type { ListView } from '../views/list-view.ts';
import { previewTyping, requireList, showOnlyForm, textSetting } from './list-screen.ts';

// Not ENiGMA½'s package name, so that its database beside ours is never written.
const PACKAGE_NAME = 'lightbar.onelinerz';
const moduleInfo: ModuleInfo = { name: 'Onelinerz', packageName: PACKAGE_NAME };

const MIGRATIONS = [
  `CREATE TABLE onelinerz (
     id INTEGER PRIMARY KEY,
     user_id INTEGER NOT NULL,
     user_name TEXT NOT NULL,
     oneliner TEXT NOT NULL,
     written_at INTEGER NOT NULL
   )`,
];

export const onelinersSchema: Schema = { name: PACKAGE_NAME, migrations: MIGRATIONS };

const FORM = { view: 0, add: 1 } as const;
const VIEW = { entries: 1, addOrExit: 2 } as const;
const ADD = { text: 1, preview: 2, addOrCancel: 3 } as const;
const KEPT_BY_DEFAULT = 25;

interface Entry {
  readonly user_id: number;
  readonly user_name: string;
  readonly oneliner: string;
  readonly written_at: number;
}

/** A wall of one-line messages. `config.dbSuffix` makes a separate wall. */
export class Onelinerz extends MenuModule {
  override menuMethods = {
    viewAddScreen: (): Promise<void> => this.#showAddForm(),
    addEntry: async ({ value }: FormData): Promise<void> => {
      const text = String(value.oneliner ?? '').trim();
      if (text) await this.#store(text);
      await this.#showWall();
    },
    cancelAdd: (): Promise<void> => this.#showWall(),
  };

  override async initSequence(): Promise<void> {
    await this.displayQueuedInterruptions();
    await this.#showWall(this.cls);
  }

  #database(): Promise<ModDatabase> {
    const { dbSuffix } = this.menuConfig.config;
    return this.client.board.openDatabase(
      moduleInfo,
      MIGRATIONS,
      dbSuffix === undefined ? undefined : String(dbSuffix),
    );
  }

  get #kept(): number {
    return Number(this.menuConfig.config.retainCount) || KEPT_BY_DEFAULT;
  }

  async #showWall(clearScreen = true): Promise<void> {
    const database = await this.#database();
    const entries = await database.all<Entry>('SELECT * FROM onelinerz ORDER BY id DESC LIMIT ?', [
      this.#kept,
    ]);
    const form = await showOnlyForm(this, 'view', FORM.view, clearScreen);
    const list = requireList(this, 'view', VIEW.entries);
    const pattern = textSetting(this, 'timestampFormat') ?? this.getDateTimeFormat();
    list.setItems(
      entries
        .slice(0, list.capacity)
        .reverse()
        .map((entry) => ({
          text: verbatim(entry.oneliner),
          oneliner: verbatim(entry.oneliner),
          userId: entry.user_id,
          userName: verbatim(entry.user_name),
          ts: moment(entry.written_at).format(pattern),
        })),
    );
    list.redraw();
    form.getView<ListView>(VIEW.addOrExit)?.setFocusItemIndex?.(1);
  }

  async #showAddForm(): Promise<void> {
    await showOnlyForm(this, 'add', FORM.add);
    await this.validateMCIByViewIds('add', ADD.text);
    previewTyping(this, 'add', ADD.text, ADD.preview);
  }

  async #store(text: string): Promise<void> {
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
}
