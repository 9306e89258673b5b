import { verbatim } from '../../../base/text/styled.ts';
import { FIRST_INFO_VIEW, ListView, showOnlyForm, type ValidationError } from '../../../engine/api.ts';
import type { BuiltInOptions } from '../../../engine/feature/built-in-module.ts';
import { safeFileName } from '../file-text.ts';
import type { Files } from '../open.ts';
import { heldUploadOf } from './call-staging.ts';
import { FileScreen } from './file-screen.ts';
import { UPLOAD_FORMS } from './form-ids.ts';
import type { TransferResult } from './transfer-screens.ts';
import { UploadReview } from './upload-review.ts';

const FORM = 'options';
const VIEW = { area: 1, kind: 2, fileName: 3, error: 5 } as const;

/** Asks where an upload goes, sends the caller to the transfer, and takes the files in when they come back. */
export class Upload extends FileScreen {
  override menuMethods = {
    optionsNavContinue: (): Promise<void> | undefined => {
      const fileName = this.#isNamed ? String(this.getView(FORM, VIEW.fileName)?.getData() ?? '').trim() : '';
      if (this.#isNamed && fileName === '')
        return void this.viewControllers[FORM]?.switchFocus(VIEW.fileName);
      const areaTag = String(this.getView(FORM, VIEW.area)?.getData() ?? this.files.areas('write')[0]?.tag);
      return this.chooseProtocol({ direction: 'recv', recvFileName: fileName, uploadAreaTag: areaTag });
    },
    validateNonBlindFileName: (typed: string): void => {
      const name = typed.trim();
      if (!this.#isNamed) return;
      if (name === '') throw new Error('Give the file a name.');
      if (safeFileName(name) !== name) throw new Error(`That name cannot be used. Try ${safeFileName(name)}`);
    },
    viewValidationListener: (error: ValidationError | null): void =>
      this.setViewText(FORM, VIEW.error, verbatim(error?.friendlyText)),
    fileDetailsContinue: async (): Promise<void> => {
      await this.#review?.accept();
      await this.#goOn();
    },
  };

  readonly #received: TransferResult | undefined;
  #review: UploadReview | undefined;
  #isGoingBack = false;

  constructor(options: BuiltInOptions<Files>) {
    super(options);
    this.#received = options.lastMenuResult as TransferResult | undefined;
  }

  override async initSequence(): Promise<void> {
    const held = heldUploadOf(this.caller);
    if (!held) {
      await this.#received?.staging?.discard();
      if (!this.#received?.staging) return this.#received?.recvFilePaths ? this.prevMenu() : this.#askWhere();
      return this.turnAway('The files were not added, because you may no longer upload to that area.');
    }
    this.#review = new UploadReview(this, held);
    await this.#review.check();
    await this.#goOn();
  }

  /** Asked for only when the caller goes back by their own choice, and not when they are called away or cut off. */
  override getMenuResult(): undefined {
    this.#isGoingBack = true;
  }

  override leave(): void {
    if (this.#isGoingBack) void this.#review?.close();
    else this.#review?.suspend();
    super.leave();
  }

  get #isNamed(): boolean {
    return this.getView(FORM, VIEW.kind)?.getData() === 1;
  }

  async #askWhere(): Promise<void> {
    const areas = this.files.areas('write');
    if (areas.length === 0)
      return this.showNothing(
        'noUploadAreasAvailMenu',
        'fileBaseNoUploadAreasAvail',
        'No area takes your uploads.',
      );
    if (this.offers('receiveNamed').length === 0) return this.refuseTransfer();
    const form = await showOnlyForm(this, FORM, UPLOAD_FORMS.options);
    const list = form.getView(VIEW.area);
    if (list instanceof ListView) {
      list.setItems(areas.map(({ tag, name, desc }) => ({ text: name, data: tag, name, desc })));
      list.redraw();
    }
    const { fileBytes, batchBytes, files } = this.feature.base.config.uploadLimits;
    const limits = { maxFileBytes: fileBytes, maxBatchBytes: batchBytes, maxFiles: files };
    this.updateCustomViewTextsWithFilter(FORM, FIRST_INFO_VIEW, limits);
    const offerName = (): void => {
      const field = form.getView(VIEW.fileName);
      if (field) field.acceptsFocus = this.#isNamed;
      const unused = this.textSetting('blindFileNameText') ?? '(as your terminal names it)';
      this.setViewText(FORM, VIEW.fileName, this.#isNamed ? '' : unused);
      this.setViewText(FORM, VIEW.error, '');
    };
    form.getView(VIEW.kind)?.on('index update', offerName);
    offerName();
  }

  async #goOn(): Promise<void> {
    const review = this.#review;
    if (!review || this.ui.hasEnded || (await review.describeNext())) return;
    await review.showOutcome();
    await review.close();
    await this.prevMenu();
  }
}
