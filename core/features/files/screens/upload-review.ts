// What follows an upload's transfer: each file is checked, described by its sender, and added.

import { basename } from 'node:path';
import { member } from '../../../base/config/tree.ts';
import { format } from '../../../base/text/format.ts';
import { toMarkup } from '../../../base/text/markup.ts';
import { counted } from '../../../base/text/plural.ts';
import { verbatim } from '../../../base/text/styled.ts';
import { FIRST_INFO_VIEW, ListView, MultiLineView, showOnlyForm, type Values } from '../../../engine/api.ts';
import { type FileEntry, FileError } from '../file-entry.ts';
import { descriptionFromName, safeFileName } from '../file-text.ts';
import type { StagedFile } from '../staging.ts';
import type { HeldUpload } from './call-staging.ts';
import { entryFields } from './entry-fields.ts';
import { type FileScreen, isAnsi, showDescription } from './file-screen.ts';
import { UPLOAD_FORMS } from './form-ids.ts';

const PROCESSING_VIEW = { indicators: [1, 2, 3], log: 4 } as const;
const DETAILS_VIEW = { description: 1, tags: 2, year: 3 } as const;
const DUPES_LIST = 1;

export class UploadReview {
  /** One line for each file that was not added, or could not be looked into, with the reason. */
  readonly #refusals: string[] = [];
  readonly #screen: FileScreen;
  readonly #upload: HeldUpload;
  readonly #leaving = new AbortController();
  readonly #fresh: StagedFile[] = [];
  #position = 0;
  #offeredDescription = '';
  /** Files that the board itself failed to store. It keeps them, and tries again. */
  readonly #delayed = new Set<string>();
  #hasShownOutcome = false;
  #isClosed = false;

  constructor(screen: FileScreen, upload: HeldUpload) {
    this.#screen = screen;
    this.#upload = upload;
  }

  /** Inspects the files that are not yet added, and shows those that the board has already. */
  async check(): Promise<void> {
    await this.#upload.adding;
    const paths = this.#upload.paths.filter((path) => !this.#upload.added.has(path));
    const screen = this.#screen;
    const copies: Values[] = [];
    await showOnlyForm(screen, 'processing', UPLOAD_FORMS.processing);
    for (const [index, path] of paths.entries()) {
      const name = safeFileName(this.#upload.fileName || basename(path));
      const fields = { fileName: verbatim(name), currentFileNum: index + 1, totalFileNum: paths.length };
      this.#progress(fields, `Checking ${name}`, false);
      await this.#unlessRefused(path, name, async () => {
        const staged = { ...(await this.#upload.staging.inspect(path, this.#leaving.signal)), name };
        const [copy] = await screen.reader.duplicatesOf(staged);
        if (copy) copies.push(this.#copyFields(name, copy));
        else this.#fresh.push(staged);
      });
      if (screen.ui.hasEnded) return;
      this.#progress(fields, `Checked ${name}`, true);
    }
    if (copies.length > 0) await this.#showCopies(copies);
  }

  /** Asks about the next file. False when none is left. */
  async describeNext(): Promise<boolean> {
    const screen = this.#screen;
    const staged = this.#fresh[this.#position];
    if (!staged) return false;
    const form = await showOnlyForm(screen, 'fileDetails', UPLOAD_FORMS.fileDetails);
    const description = form.getView(DETAILS_VIEW.description);
    await showDescription(description, staged.desc || descriptionFromName(staged.name));
    this.#offeredDescription = String(description?.getData() ?? '');
    screen.setViewText(
      'fileDetails',
      DETAILS_VIEW.tags,
      screen.reader.area(this.#upload.areaTag)?.tags.join(' ') ?? '',
    );
    screen.setViewText('fileDetails', DETAILS_VIEW.year, staged.year || '');
    screen.updateCustomViewTextsWithFilter('fileDetails', FIRST_INFO_VIEW, {
      fileName: verbatim(staged.name),
      byteSize: staged.byteSize,
      areaTag: this.#upload.areaTag,
      currentFileNum: this.#position + 1,
      totalFileNum: this.#fresh.length,
    });
    // A picture is kept as it came.
    const isPicture = description !== undefined && isAnsi(staged.desc);
    if (isPicture) description.acceptsFocus = false;
    form.switchFocus(isPicture ? DETAILS_VIEW.tags : DETAILS_VIEW.description);
    return true;
  }

  /** Adds the file that the form is about. */
  async accept(): Promise<void> {
    const screen = this.#screen;
    const staged = this.#fresh[this.#position++];
    if (!staged) return;
    const typed = (id: number): string => String(screen.getView('fileDetails', id)?.getData() ?? '');
    const desc = typed(DETAILS_VIEW.description);
    const accepting = this.#unlessRefused(staged.path, staged.name, async () => {
      await screen.reader.accept(this.#upload.areaTag, staged, {
        desc: desc === this.#offeredDescription ? undefined : desc,
        tags: typed(DETAILS_VIEW.tags),
        year: Number(typed(DETAILS_VIEW.year)),
      });
      this.#upload.added.add(staged.path);
      this.#refusals.push(...staged.problems.map((problem) => `${staged.name} was added, but ${problem}.`));
    });
    this.#upload.adding = accepting;
    await accepting;
  }

  /** Says what was added and what was not, and waits for a key. */
  async showOutcome(): Promise<void> {
    const screen = this.#screen;
    const added = this.#upload.added.size;
    this.#hasShownOutcome = true;
    const outcome = `Added ${counted(added, 'file')}.${added > 0 ? ' Thank you.' : ''}`;
    const form = await showOnlyForm(screen, 'processing', UPLOAD_FORMS.processing);
    const log = form.getView(PROCESSING_VIEW.log);
    if (!(log instanceof MultiLineView)) return screen.ui.notice([outcome, ...this.#refusals].join(' '));
    const count = this.#fresh.length;
    this.#progress({ fileName: '', currentFileNum: count, totalFileNum: count }, 'Finished', true);
    log.setLines([outcome, ...this.#refusals, '', 'Press any key.'].map(verbatim), { scrollMode: 'start' });
    screen.ui.screen.showCursor(false);
    await screen.readKey();
  }

  /** The caller has been moved. The upload waits for them to come back, or for the call to end. */
  suspend(): void {
    this.#leaving.abort();
  }

  /** Drops all that has not been added. A file that is on its way into the area gets there first. */
  async close(): Promise<void> {
    if (this.#isClosed) return;
    this.#isClosed = true;
    this.suspend();
    const { caller } = this.#screen;
    const { staging, paths, added, areaTag, fileName } = this.#upload;
    await this.#upload.adding;
    const dropped = paths.length - added.size - this.#delayed.size;
    if (dropped > 0 && !this.#hasShownOutcome)
      caller.interrupt({
        text: `You left the upload, so the board did not add ${counted(dropped, 'file')}.`,
      });
    if (this.#delayed.size === 0) return this.#upload.end('drop');
    const names = [...this.#delayed].map((path) => basename(path));
    await staging.claim({ userId: caller.user.userId, areaTag, fileName, names });
    await this.#upload.end('leave');
  }

  /** Never rejects. */
  async #unlessRefused(path: string, name: string, work: () => Promise<void>): Promise<void> {
    try {
      await work();
    } catch (err) {
      if (err instanceof FileError) this.#refusals.push(`${name}: ${err.message}`);
      else if (!this.#leaving.signal.aborted) {
        this.#screen.caller.log.error({ err, fileName: name }, 'Could not store an upload');
        this.#refusals.push(`${name}: It cannot be stored just now. The board will add it later.`);
        this.#delayed.add(path);
      }
    }
  }

  #progress(fields: Values, step: string, isDone: boolean): void {
    const screen = this.#screen;
    const mark = isDone ? (screen.textSetting('indicatorFinished') ?? '√') : '-';
    for (const id of PROCESSING_VIEW.indicators) screen.setViewText('processing', id, mark);
    screen.updateCustomViewTextsWithFilter('processing', FIRST_INFO_VIEW, {
      ...fields,
      stepIndicatorText: verbatim(step),
    });
    const log = screen.getView('processing', PROCESSING_VIEW.log);
    if (!isDone && log instanceof MultiLineView) log.addText(verbatim(step), { scrollMode: 'end' });
  }

  #copyFields(name: string, copy: FileEntry): Values {
    return { ...entryFields(this.#screen, copy), uploadedName: verbatim(name) };
  }

  async #showCopies(copies: readonly Values[]): Promise<void> {
    const screen = this.#screen;
    if (member(screen.menuConfig.config.art, 'dupes') === undefined) {
      this.#refusals.push(
        ...copies.map(({ uploadedName }) => `${uploadedName}: The board already has this file.`),
      );
      return;
    }
    const template = screen.textSetting('dupeInfoFormat') ?? '{fileName} @ {areaName}';
    const lines = copies.map((fields) => toMarkup(format(template, fields)));
    const view = (await showOnlyForm(screen, 'dupes', UPLOAD_FORMS.dupes)).getView(DUPES_LIST);
    if (view instanceof ListView) view.setItems(lines);
    else if (view instanceof MultiLineView) view.setLines(lines);
    view?.redraw();
    await screen.readKey();
  }
}
