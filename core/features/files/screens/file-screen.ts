import { verbatim } from '../../../base/text/styled.ts';
import { isWideDrawing } from '../../../base/text/wide-drawing.ts';
import { type GotoOptions, type Key, MultiLineView, type Values, type View } from '../../../engine/api.ts';
import type { BoardConfig } from '../../../engine/config/board-config.ts';
import type { BuiltInOptions } from '../../../engine/feature/built-in-module.ts';
import { FeatureScreen } from '../../../engine/for-features.ts';
import { PageConnection } from '../../../engine/servers/web/web-connection.ts';
import type { FileAccess } from '../access.ts';
import { FileError } from '../file-entry.ts';
import type { Files } from '../open.ts';
import type { FileView } from '../reader-view.ts';
import { type Job, type Offer, offersFor } from '../transfer/protocols.ts';

const SCROLLING_KEYS = ['up arrow', 'down arrow', 'page up', 'page down'];

/** Lets the keys that mean nothing to a bar of commands move another view. */
export function scrollWith(view: View | undefined, key: Key | undefined): void {
  if (key && SCROLLING_KEYS.includes(key.name)) view?.onKeyPress(undefined, key);
}

export const isAnsi = (description: string): boolean => description.includes('\x1b');

/** ANSI is acted out inside the view. Anything else is text, whatever codes it holds. */
export async function showDescription(view: View | undefined, description: string): Promise<void> {
  if (!(view instanceof MultiLineView)) return;
  const isDrawing = !view.isEditMode() && isWideDrawing(description, view.getWidth());
  if (isAnsi(description) || isDrawing) await view.loadAnsi(description);
  else await view.loadText([verbatim(description)], { scrollMode: view.isEditMode() ? 'end' : 'start' });
}

/** What the file modules share: the caller's view of the file base, and the ways to the other file menus. */
export class FileScreen extends FeatureScreen<Files> {
  constructor(options: BuiltInOptions<Files>) {
    super(options);
    this.files = this.board.files;
    this.reader = options.feature.base.for(this.caller);
  }

  readonly files: FileAccess;
  /** For what only these screens keep: the queue, filters, links and transfers. */
  readonly reader: FileView;

  get boardConfig(): BoardConfig {
    return this.board.config;
  }

  protected get isInBrowser(): boolean {
    return this.caller.connection instanceof PageConnection;
  }

  /** The protocols that this caller can use. One that names its files also serves a caller who gave a name. */
  protected offers(job: Job): Offer[] {
    if (this.isInBrowser) return [];
    const own = offersFor(this.boardConfig, job);
    const others = job === 'receiveNamed' ? offersFor(this.boardConfig, 'receive') : [];
    return [...own, ...others.filter(({ tag }) => !own.some((offer) => offer.tag === tag))];
  }

  protected refuseTransfer(): Promise<void> {
    return this.turnAway(
      this.isInBrowser
        ? 'The browser terminal cannot do this. Call with a terminal that has ZMODEM.'
        : 'The board has no transfer program for this.',
    );
  }

  protected chooseProtocol(extraArgs: Values): Promise<void> {
    const menu = this.textSetting('fileTransferProtocolSelection') ?? 'fileTransferProtocolSelection';
    return this.gotoMenu(menu, { extraArgs });
  }

  protected showList(filterCriteria: object, options: GotoOptions = {}): Promise<void> {
    const menu = this.textSetting('fileBaseListEntriesMenu') ?? 'fileBaseListEntries';
    return this.gotoMenu(menu, { ...options, extraArgs: { filterCriteria } });
  }

  /** Runs `work`, and tells the caller if the file base refuses it. */
  protected async attempt(work: () => Promise<unknown>): Promise<void> {
    try {
      await work();
    } catch (error) {
      if (!(error instanceof FileError)) throw error;
      this.tell(error.message);
    }
  }
}
