import { member } from '../../../base/config/tree.ts';
import { type MciData, TextView, type Values } from '../../../engine/api.ts';
import type { BuiltInOptions } from '../../../engine/feature/built-in-module.ts';
import type { Messages } from '../open.ts';
import { MessageScreen } from './message-screen.ts';

/** Something new, and the menu that shows it. */
interface Find {
  /** Tells it from every other find, so that one scan stops there once. */
  readonly key: string;
  readonly menu: string;
  readonly extraArgs: Values;
  readonly fields: Values;
}

/** Looks in one part of the board. */
type Scanner = (screen: MessageScreen) => Promise<readonly Find[]>;

const messageMenuOf = (screen: MessageScreen): string =>
  screen.textSetting('newScanMessageList') ?? screen.textSetting('messageListMenu') ?? 'newScanMessageList';

async function scanMessages(screen: MessageScreen): Promise<Find[]> {
  const omitted = new Set([screen.setting('omitMessageAreaTags')].flat());
  return (await screen.reader.progress.scan())
    .filter(({ area }) => !omitted.has(area.tag))
    .map(({ area: { tag, name, desc, conference }, newCount: count }) => ({
      key: `messages ${tag}`,
      menu: messageMenuOf(screen),
      extraArgs: { messageAreaTag: tag },
      fields: { confName: conference.name, confDesc: conference.desc, areaName: name, areaDesc: desc, count },
    }));
}

/** The files count as seen from here on, as a caller who leaves the list does not want them again. */
async function scanFiles(screen: MessageScreen): Promise<Find[]> {
  const named = screen.textSetting('newScanFileBaseList');
  const menu = named ?? 'newScanFileBaseList';
  const { ui } = screen;
  // A board that has its own list of new messages, and none of new files, has left files out of its scan.
  const takesDefault = named !== undefined || !ui.hasMenu(messageMenuOf(screen));
  if (!(takesDefault ? ui.canOpen(menu) : ui.hasMenu(menu))) return [];
  const files = screen.feature.context.needs.files.base.for(screen.caller);
  const fileList = await files.newFiles([screen.setting('omitFileAreaTags') ?? []].flat().map(String));
  const [newest] = await fileList.slice(fileList.length - 1, 1);
  if (!newest) return [];
  await files.markSeen(newest.id);
  const fields = {
    confName: 'Files',
    confDesc: '',
    areaName: 'All areas',
    areaDesc: '',
    count: fileList.length,
  };
  return [{ key: `files ${newest.id}`, menu, extraArgs: { fileList }, fields }];
}

/** In the order that a scan takes them, by the names that `config.scan` can pick from. */
const SCANNERS: Readonly<Record<string, Scanner>> = { messages: scanMessages, files: scanFiles };
const STATUS_VIEW = 1;

/** Takes the caller to each place that has something new. It is built afresh each time that they come back. */
export class NewScan extends MessageScreen {
  readonly #wasCalledOff: boolean;
  #visited: readonly string[] = [];

  constructor(options: BuiltInOptions<Messages>) {
    super(options);
    this.#wasCalledOff = member(options.lastMenuResult, 'fullExit') === true;
  }

  override async mciReady(mciData: MciData): Promise<void> {
    if (this.#wasCalledOff) return this.nextMenu();
    await this.prepViewController('allViews', 0, mciData.menu);
    const parts = [this.setting('scan') ?? Object.keys(SCANNERS)].flat();
    const visited = new Set(this.#visited);
    for (const [part, scan] of Object.entries(SCANNERS)) {
      if (!parts.includes(part)) continue;
      const find = (await scan(this)).find(({ key }) => !visited.has(key));
      if (!find) continue;
      this.#visited = [...this.#visited, find.key];
      this.#say('scanStartFmt', 'Scanning {confName} - {areaName}...', find.fields);
      return this.gotoMenu(find.menu, { extraArgs: find.extraArgs });
    }
    if (this.#visited.length > 0) this.#say('scanCompleteMsg', 'Finished newscan');
    else this.#say('scanFinishNoneFmt', 'Nothing new');
    // Mail that a command has stored beside the running board is first seen here.
    await this.reader.progress.updateNewCounts();
  }

  override getSaveState(): readonly string[] {
    return this.#visited;
  }

  override restoreSavedState(visited: readonly string[]): void {
    this.#visited = visited;
  }

  #say(setting: string, customary: string, fields: Values = {}): void {
    const view = this.getView('allViews', STATUS_VIEW);
    const template = this.textSetting(setting) ?? customary;
    if (view instanceof TextView) view.setStyledText(this.ui.format(template, fields));
  }
}
