// The smallest kind of mod: one screen, and one method for a key to call.
import { type MciData, MenuModule } from 'lightbar-bbs';

export const moduleInfo = { name: 'Dice', desc: 'Rolls two dice', author: 'Lightbar' };

export default class Dice extends MenuModule {
  override menuMethods = { roll: (): void => this.roll() };

  override async mciReady(mciData: MciData): Promise<void> {
    await this.prepViewController('table', 0, mciData.menu);
    this.roll();
  }

  roll(): void {
    const [first, second] = [1, 2].map(() => 1 + Math.floor(Math.random() * 6));
    this.setViewText('table', 1, `[ ${first} ]   [ ${second} ]`);
    this.setViewText('table', 2, first === second ? 'A double, |UN!' : 'Try for a double.');
  }
}
