// The choice of a protocol, and the transfer itself.

import { constants, copyFile } from 'node:fs/promises';
import { basename, join } from 'node:path';
import { member } from '../../../base/config/tree.ts';
import { hasErrorCode } from '../../../base/runtime/errors.ts';
import { counted } from '../../../base/text/plural.ts';
import { verbatim } from '../../../base/text/styled.ts';
import { type MciData, type RawLine, requireList } from '../../../engine/api.ts';
import type { BuiltInOptions } from '../../../engine/feature/built-in-module.ts';
import { paintNotice } from '../../../engine/for-features.ts';
import { FileError } from '../file-entry.ts';
import { safeFileName } from '../file-text.ts';
import type { Files } from '../open.ts';
import type { Staging } from '../staging.ts';
import type { Job, Offer } from '../transfer/protocols.ts';
import {
  DiskFullError,
  type Reception,
  RefusedUploadError,
  receiveFiles,
} from '../transfer/receive-files.ts';
import { sendFiles } from '../transfer/send-files.ts';
import { discardAtHangUp, holdUpload } from './call-staging.ts';
import { FileScreen } from './file-screen.ts';

/** What a transfer gives the menu that asked for it. */
export interface TransferResult {
  readonly sentFileIds?: readonly number[];
  readonly recvFilePaths?: readonly string[];
  /** Holds `recvFilePaths`, unless the menu named a `recvDirectory` or an `uploadAreaTag`. */
  readonly staging?: Staging;
}

type Report = [outcome: string, trouble?: string | undefined];

/** Kept while the caller is called away, so that they come back to the outcome and not to a new transfer. */
interface Progress {
  report?: Promise<Report>;
  result: TransferResult;
}

const FORM = 'main';
const VIEW = { list: 1, status: 1, hint: 2 } as const;
const BROKE_OFF = 'The transfer was cancelled, or broke off.';
/** A terminal needs a moment to leave its transfer, and a cancelled sender to fall silent. */
export const QUIET_MS = 500;
/** How long the outcome stays. A fault stays longer. */
const OUTCOME_MS = { good: 2000, bad: 15_000 } as const;

abstract class TransferScreen extends FileScreen {
  protected get job(): Job {
    if (this.textSetting('direction') !== 'recv') return 'send';
    return this.textSetting('recvFileName') ? 'receiveNamed' : 'receive';
  }
}

export class ProtocolList extends TransferScreen {
  override menuMethods = {
    selectProtocol: (): Promise<void> => {
      const isSending = this.job === 'send';
      const menu = isSending
        ? (this.textSetting('downloadFilesMenu') ?? 'sendFilesToUser')
        : (this.textSetting('uploadFilesMenu') ?? 'recvFilesFromUser');
      const protocol = this.getView(FORM, VIEW.list)?.getData();
      return this.gotoMenu(menu, {
        extraArgs: { ...this.args, protocol, direction: isSending ? 'send' : 'recv' },
      });
    },
  };

  #result: unknown;

  constructor(options: BuiltInOptions<Files>) {
    super(options);
    this.#result = options.lastMenuResult;
  }

  override initSequence(): void | Promise<void> {
    if (this.#result) return this.prevMenu();
    return this.offers(this.job).length > 0 ? super.initSequence() : this.refuseTransfer();
  }

  override async mciReady(mciData: MciData): Promise<void> {
    await this.prepViewController(FORM, 0, mciData.menu);
    const list = requireList(this, FORM, VIEW.list);
    list.setItems(
      this.offers(this.job).map(({ tag, name }) => ({ text: name, data: tag, protocol: tag, name })),
    );
    list.redraw();
  }

  override getMenuResult(): unknown {
    return this.#result;
  }

  override getSaveState(): unknown {
    return this.#result;
  }

  override restoreSavedState(result: unknown): void {
    this.#result ??= result;
  }
}

export class FileTransfer extends TransferScreen {
  #progress: Progress = { result: {} };

  override async mciReady(mciData: MciData): Promise<void> {
    const offers = this.offers(this.job);
    // A menu's default may name a program that this machine lacks.
    const offer = offers.find(({ tag }) => tag === this.setting('protocol')) ?? offers[0];
    if (!offer) return this.refuseTransfer();
    await this.prepViewController(FORM, 0, mciData.menu);
    this.#progress.report ??= this.job === 'send' ? this.#send(offer) : this.#receive(offer);
    const [outcome, trouble] = await this.#progress.report;
    this.#say(outcome, trouble ?? 'Press any key.');
    await this.ui.readKeyWithin(trouble ? OUTCOME_MS.bad : OUTCOME_MS.good);
    await this.nextMenu();
  }

  override getMenuResult(): TransferResult {
    return this.#progress.result;
  }

  override getSaveState(): Progress {
    return this.#progress;
  }

  override restoreSavedState(progress: Progress): void {
    this.#progress = progress;
  }

  #say(status: string, hint: string): void {
    const { screen } = this.ui;
    screen.showCursor(false);
    this.setViewText(FORM, VIEW.status, verbatim(status));
    this.setViewText(FORM, VIEW.hint, verbatim(hint));
    if (!this.getView(FORM, VIEW.status)) paintNotice(screen, status, hint);
  }

  async #run<T extends { readonly fault: Error | undefined }>(
    { tag, name }: Offer,
    request: string,
    work: (line: RawLine) => Promise<T>,
  ): Promise<T> {
    this.#say(`${request} with ${name}.`, 'To cancel, press Ctrl-X five times.');
    // Where a terminal that has no such protocol shows its bytes.
    this.ui.screen.moveTo(this.ui.lastRow - 1, 1);
    this.ui.screen.showCursor(true);
    const outcome = await this.ui.withRawLine(work, { quietMs: QUIET_MS });
    if (outcome.fault)
      this.caller.log.warn({ protocol: tag, reason: outcome.fault.message }, 'A transfer did not finish');
    return outcome;
  }

  async #send(offer: Offer): Promise<Report> {
    const given = this.setting('sendQueue');
    const queue = given ? [given].flat() : (await this.reader.queue.list()).map(({ id }) => ({ fileId: id }));
    const wanted: { path: string; fileId?: number }[] = [];
    let refusal: string | undefined;
    for (const item of queue) {
      const fileId = member(item, 'fileId');
      try {
        if (typeof fileId === 'number') wanted.push({ fileId, path: await this.files.pathOf(fileId) });
        else wanted.push({ path: String(member(item, 'path') ?? item) });
      } catch (error) {
        if (!(error instanceof FileError)) throw error;
        refusal = error.message;
      }
    }
    if (wanted.length === 0) return ['There is nothing to send.', refusal];
    const { files, fault } = await this.#run(offer, `Receive ${counted(wanted.length, 'file')}`, (line) =>
      sendFiles(this.feature.context.programs, line, offer, wanted),
    );
    const sentFileIds = files.flatMap(({ fileId }) => fileId ?? []);
    this.#progress.result = { sentFileIds };
    await this.reader.recordDownloads(sentFileIds);
    if (files.length === queue.length) return [`Sent ${counted(files.length, 'file')}.`];
    const trouble = fault ? BROKE_OFF : 'Your terminal skipped the rest.';
    return [`Sent ${files.length} of ${counted(queue.length, 'file')}.`, refusal ?? trouble];
  }

  async #receive(offer: Offer): Promise<Report> {
    const { caller } = this;
    const { base: files, context } = this.feature;
    const { programs } = context;
    const fileName = this.textSetting('recvFileName') ?? '';
    const folder = this.textSetting('recvDirectory');
    const areaTag = folder
      ? undefined
      : this.files.area(this.textSetting('uploadAreaTag') ?? '', 'write')?.tag;
    const staging = await files.stage();
    const reception: Reception = {
      folder: staging.folder,
      limits: { ...files.config.uploadLimits, ...(fileName && { files: 1 }) },
      fileName: fileName ? safeFileName(fileName) : undefined,
      onWhole: areaTag
        ? (names) => staging.claim({ userId: caller.user.userId, areaTag, fileName, names })
        : undefined,
    };
    const { paths, skipped, fault } = await this.#run(
      offer,
      fileName ? 'Send your file' : 'Send your files',
      (line) => receiveFiles(programs, line, offer, reception),
    ).catch(async (error: unknown) => {
      await files.takeOver(staging);
      throw error;
    });
    const refusals: string[] = [];
    const recvFilePaths = folder ? await this.#copy(paths, folder, refusals) : paths;
    this.#progress.result = { recvFilePaths };
    if (folder || paths.length === 0) await staging.discard();
    else if (areaTag) holdUpload(caller, files, { staging, paths, areaTag, fileName });
    else this.#progress.result = { recvFilePaths, staging: discardAtHangUp(caller, staging) };
    if (fault) refusals.push(fault instanceof RefusedUploadError ? fault.message : BROKE_OFF);
    else if (skipped > 0)
      refusals.push(`Skipped ${skipped}: a name came twice, or your terminal passed over it.`);
    if (fault instanceof DiskFullError)
      this.client.log.error(`An upload broke off, as the disk of ${staging.folder} is full`);
    else if (skipped > 0) this.client.log.info({ skipped }, 'Files of an upload were skipped');
    return [`Received ${counted(recvFilePaths.length, 'file')}.`, refusals.join(' ') || undefined];
  }

  /** A mod's folder gets only whole files, and loses none of its own. */
  async #copy(paths: readonly string[], folder: string, refusals: string[]): Promise<string[]> {
    const copies: string[] = [];
    for (const path of paths) {
      const name = safeFileName(basename(path));
      try {
        await copyFile(path, join(folder, name), constants.COPYFILE_EXCL);
        copies.push(join(folder, name));
      } catch (err) {
        this.caller.log.warn({ err }, 'Could not keep a received file');
        refusals.push(
          `${name}: ${hasErrorCode(err, 'EEXIST') ? 'That name is taken.' : 'It could not be stored.'}`,
        );
      }
    }
    return copies;
  }
}
