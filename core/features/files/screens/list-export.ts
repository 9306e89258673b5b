import { createReadStream, createWriteStream } from 'node:fs';
import { appendFile, stat, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { pipeline } from 'node:stream/promises';
import { verbatim } from '../../../base/text/styled.ts';
import { FIRST_INFO_VIEW, type MciData } from '../../../engine/api.ts';
import type { FileQuery } from '../query.ts';
import type { Staging } from '../staging.ts';
import { discardAtHangUp } from './call-staging.ts';
import { queryOf } from './file-browser.ts';
import { FileScreen } from './file-screen.ts';
import { entryText, fillTemplate, loadTemplate, timeText } from './list-text.ts';

const FORM = 'main';
const VIEW = { status: 1, progress: 2 } as const;
/** A few milliseconds of work, and other callers are served in between. */
const FILES_AT_ONCE = 100;
const COMPRESS_FROM_BYTES = 1_440_000;
const LIST_NAME = 'files.txt';

/** Writes a list of files as text, and sends it. */
export class ListExport extends FileScreen {
  #staging: Staging | undefined;
  #path: string | undefined;

  override async initSequence(): Promise<void> {
    // Back from the transfer.
    if (this.#staging) return this.prevMenu();
    return this.offers('send').length > 0 ? super.initSequence() : this.refuseTransfer();
  }

  override async mciReady(mciData: MciData): Promise<void> {
    const query = queryOf(this);
    const ids = await this.reader.ids(query);
    if (ids.length === 0)
      return this.showNothing('noResultsMenu', 'fileBaseExportListNoResults', 'There are no such files.');
    await this.prepViewController(FORM, 0, mciData.menu);
    this.setViewText(FORM, VIEW.status, 'Making the list. Escape stops.');
    const staging = await this.feature.base.stage();
    let path: string | undefined;
    try {
      path = await this.#write(staging.folder, query, ids);
    } finally {
      if (!path || this.ui.hasEnded) await staging.discard();
    }
    if (!path || this.ui.hasEnded) return this.prevMenu();
    [this.#staging, this.#path] = [discardAtHangUp(this.caller, staging), path];
    this.setViewText(FORM, VIEW.status, 'The list is ready to download.');
  }

  override async finishedLoading(): Promise<void> {
    if (this.#path) await this.chooseProtocol({ direction: 'send', sendQueue: [{ path: this.#path }] });
  }

  override leave(): void {
    void this.#staging?.discard();
    super.leave();
  }

  /** The folder now belongs to the visit that comes back from the transfer. */
  override getSaveState(): Staging | undefined {
    const staging = this.#staging;
    this.#staging = undefined;
    return staging;
  }

  override restoreSavedState(staging: Staging): void {
    this.#staging = staging;
  }

  /** Undefined if the caller stopped it. */
  async #write(folder: string, query: FileQuery, ids: readonly number[]): Promise<string | undefined> {
    const [body, path] = [join(folder, 'entries'), join(folder, LIST_NAME)];
    const template = await loadTemplate(this, 'entry');
    let [isStopped, totalFileSize] = [false, 0];
    const stopListening = this.ui.takeKeys(({ key }) => {
      isStopped = key?.name === 'escape';
      if (isStopped) stopListening();
    });
    for (let done = 0; done < ids.length && !isStopped && !this.ui.hasEnded; done += FILES_AT_ONCE) {
      const list = await this.files.listOf(ids.slice(done, done + FILES_AT_ONCE));
      const entries = await list.slice(0, FILES_AT_ONCE);
      for (const { byteSize } of entries) totalFileSize += byteSize;
      await appendFile(body, entries.map((entry) => entryText(this, template, entry)).join(''));
      this.#showProgress(Math.min(done + FILES_AT_ONCE, ids.length), ids.length);
    }
    stopListening();
    if (isStopped || this.ui.hasEnded) return undefined;
    const header = {
      boardName: this.boardConfig.general.boardName,
      nowTs: timeText(this, this.board.now()),
      totalFileCount: ids.length,
      totalFileSize,
      filterAreaName: this.files.area(String(query.areaTag))?.name ?? '-ALL-',
      filterTerms: verbatim(query.terms || '(none)'),
      filterHashTags: verbatim(query.tags || '(none)'),
    };
    await writeFile(path, fillTemplate(await loadTemplate(this, 'header'), header));
    await pipeline(createReadStream(body), createWriteStream(path, { flags: 'a' }));
    if ((await stat(path)).size < Number(this.setting('compressThreshold') ?? COMPRESS_FROM_BYTES))
      return path;
    const zip = new (await import('yazl')).ZipFile();
    const archive = join(folder, 'files.zip');
    zip.addReadStream(createReadStream(path), LIST_NAME);
    zip.end();
    await pipeline(zip.outputStream, createWriteStream(archive));
    return archive;
  }

  #showProgress(currentFile: number, totalFileCount: number): void {
    const share = currentFile / totalFileCount;
    const width = this.getView(FORM, VIEW.progress)?.getWidth() ?? 0;
    this.setViewText(FORM, VIEW.progress, (this.textSetting('progBarChar') ?? '▒').repeat(share * width));
    const fields = { currentFile, totalFileCount, progress: Math.floor(100 * share) };
    this.updateCustomViewTextsWithFilter(FORM, FIRST_INFO_VIEW, fields);
  }
}
