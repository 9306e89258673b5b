import { type MciData, MenuModule, type ModDatabase, type ModuleInfo, verbatim } from 'lightbar-bbs';

export const moduleInfo: ModuleInfo = {
  name: 'New mod',
  desc: 'Counts how often its bell is rung',
  author: 'You',
  // Names the mod's database. Make it your own before you share the mod.
  packageName: 'com.example.new-mod',
};

// Each runs once, in order. To change the tables later, add another.
const MIGRATIONS = ['CREATE TABLE rings (user_name TEXT NOT NULL)'];

export default class NewModMenu extends MenuModule {
  // What `@method:ring` in mod.hjson calls.
  override menuMethods = { ring: (): Promise<void> => this.ring() };

  // The art is on the screen: make its views, and fill them.
  override async mciReady(mciData: MciData): Promise<void> {
    await this.prepViewController('main', 0, mciData.menu);
    await this.showRings();
  }

  async ring(): Promise<void> {
    const database = await this.database();
    await database.run('INSERT INTO rings VALUES (?)', [this.client.user.username]);
    await this.showRings();
  }

  async showRings(): Promise<void> {
    const database = await this.database();
    const last = await database.get<{ count: number; user_name: string }>(
      'SELECT rowid AS count, user_name FROM rings ORDER BY rowid DESC LIMIT 1',
    );
    this.setViewText('main', 1, `Rings so far: ${last?.count ?? 0}`);
    // Whatever a caller wrote goes through `verbatim`, so that no code in it is run.
    this.setViewText('main', 2, verbatim(last ? `Last rung by ${last.user_name}` : ''));
  }

  database(): Promise<ModDatabase> {
    return this.client.board.openDatabase(moduleInfo, MIGRATIONS);
  }
}
