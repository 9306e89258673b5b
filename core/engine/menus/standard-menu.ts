import { type MciData, MenuModule } from './menu-module.ts';

/** Runs every menu that names no module. */
export class StandardMenu extends MenuModule {
  override mciReady(mciData: MciData): Promise<void> {
    return this.standardMCIReadyHandler(mciData);
  }
}
