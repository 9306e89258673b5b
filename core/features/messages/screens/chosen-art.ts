import { member } from '../../../base/config/tree.ts';
import type { MciData } from '../../../engine/api.ts';
import { configValueAt } from '../../../engine/for-features.ts';
import type { Area } from '../conferences.ts';
import { MessageScreen } from './message-screen.ts';

/** A plain menu whose art is chosen by the menu before it. */
export class ChosenArt extends MessageScreen {
  override enter(): void | Promise<void> {
    const art = this.#chooseArt() ?? this.menuConfig.art;
    this.menuConfig = { ...this.menuConfig, art: art as string | undefined };
    return super.enter();
  }

  override mciReady(mciData: MciData): Promise<void> {
    if (mciData.menu) return this.standardMCIReadyHandler(mciData);
    if (this.menuConfig.config.optional !== false) return this.nextMenu();
    this.caller.log.warn({ menu: this.menuName }, 'There is no art to show');
    return this.prevMenu();
  }

  #chooseArt(): unknown {
    const { method, key } = this.menuConfig.config;
    const given = (customaryKey: string): unknown => configValueAt(this.args, String(key ?? customaryKey));
    const readable = (matches: (area: Area) => boolean): Area | undefined =>
      this.reader.areas().find(matches);
    if (method === 'messageArea') return readable(({ tag }) => tag === given('areaTag'))?.config.art;
    if (method === 'messageConf')
      return readable(({ conference }) => conference.tag === given('confTag'))?.conference.config.art;
    if (method === 'fileBaseArea') {
      const area = this.board.files.area(String(given('areaTag')));
      return area && ['fileBase', 'areas', area.tag, 'art'].reduce<unknown>(member, this.client.board.config);
    }
    if (method !== 'extraArgs') return undefined;
    if (Buffer.isBuffer(this.args.artData)) return this.args.artData;
    // A form's values become extraArgs, so the name may be a caller's, and a path could name any file.
    const name = given('art');
    return typeof name === 'string' && !/[/\\]/.test(name) ? name : undefined;
  }
}
