// The choice of a protocol, and the transfer itself.

import { constants, copyFile } from 'node:fs/promises';
import { basename, join } from 'node:path';
import { member } from '../../config/tree.ts';
import { FileError } from '../../files/file-entry.ts';
import { safeFileName } from '../../files/file-text.ts';
import type { Staging } from '../../files/staging.ts';
import type { MciData, MenuModuleOptions } from '../../menus/menu-module.ts';
import { paintNotice } from '../../menus/notice.ts';
import { type RawLine, withRawLine } from '../../session/raw-line.ts';
import { counted } from '../../text/plural.ts';
import { verbatim } from '../../text/styled.ts';
import type { Job, Offer } from '../../transfer/protocols.ts';
import { OverLimitError, receiveFiles } from '../../transfer/receive-files.ts';
import { sendFiles } from '../../transfer/send-files.ts';
import { requireList } from '../forms.ts';
import { discardAtHangUp } from './call-staging.ts';
import { FileScreen } from './file-screen.ts';

/** What a transfer gives the menu that asked for it. */
export interface TransferResult {
  readonly sentFileIds?: readonly number[];
  readonly recvFilePaths?: readonly string[];
  /** Holds `recvFilePaths`, unless the menu named a `recvDirectory`. */
  readonly staging?: Staging;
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

  readonly #result: unknown;

  constructor(options: MenuModuleOptions) {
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
}

export class FileTransfer extends TransferScreen {
  #result: TransferResult = {};

  override async mciReady(mciData: MciData): Promise<void> {
    const offers = this.offers(this.job);
    // A menu's default may name a program that this machine lacks.
    const offer = offers.find(({ tag }) => tag === this.setting('protocol')) ?? offers[0];
    if (!offer) return this.refuseTransfer();
    await this.prepViewController(FORM, 0, mciData.menu);
    const [outcome, trouble] = await (this.job === 'send' ? this.#send(offer) : this.#receive(offer));
    this.#say(outcome, trouble ?? 'Press any key.');
    await this.visit.readKeyWithin(trouble ? OUTCOME_MS.bad : OUTCOME_MS.good);
    await this.nextMenu();
  }

  override getMenuResult(): TransferResult {
    return this.#result;
  }

  #say(status: string, hint: string): void {
    const { screen } = this.visit;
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
    this.visit.screen.moveTo(this.lastRow - 1, 1);
    this.visit.screen.showCursor(true);
    const outcome = await withRawLine(this.visit, work, { quietMs: QUIET_MS });
    if (outcome.fault)
      this.session.log.warn({ protocol: tag, reason: outcome.fault.message }, 'A transfer did not finish');
    return outcome;
  }

  async #send(offer: Offer): Promise<[outcome: string, trouble?: string | undefined]> {
    const given = this.setting('sendQueue');
    const queue = given ? [given].flat() : (await this.files.queue.list()).map(({ id }) => ({ fileId: id }));
    const wanted: { path: string; fileId?: number }[] = [];
    let refusal: string | undefined;
    for (const item of queue) {
      const fileId = member(item, 'fileId');
      try {
        if (typeof fileId === 'number')
          wanted.push({ fileId, path: (await this.files.download(fileId)).path });
        else wanted.push({ path: String(member(item, 'path') ?? item) });
      } catch (error) {
        if (!(error instanceof FileError)) throw error;
        refusal = error.message;
      }
    }
    if (wanted.length === 0) return ['There is nothing to send.', refusal];
    const { files, fault } = await this.#run(offer, `Receive ${counted(wanted.length, 'file')}`, (line) =>
      sendFiles(this.session.services.programs, line, offer, wanted),
    );
    const sentFileIds = files.flatMap(({ fileId }) => fileId ?? []);
    this.#result = { sentFileIds };
    await this.files.recordDownloads(sentFileIds);
    if (files.length === queue.length) return [`Sent ${counted(files.length, 'file')}.`];
    const trouble = fault ? BROKE_OFF : 'Your terminal skipped the rest.';
    return [`Sent ${files.length} of ${counted(queue.length, 'file')}.`, refusal ?? trouble];
  }

  async #receive(offer: Offer): Promise<[outcome: string, trouble?: string | undefined]> {
    const { files, programs } = this.session.services;
    const given = this.textSetting('recvFileName');
    const limits = { ...files.config.uploadLimits, ...(given && { files: 1 }) };
    const staging = await files.stage();
    const reception = { folder: staging.folder, limits, fileName: given && safeFileName(given) };
    let isHandedOn = false;
    try {
      const request = given ? 'Send your file' : 'Send your files';
      const { paths, fault } = await this.#run(offer, request, (line) =>
        receiveFiles(programs, line, offer, reception),
      );
      const folder = this.textSetting('recvDirectory');
      isHandedOn = !folder && paths.length > 0 && !this.visit.hasEnded;
      this.#result = isHandedOn
        ? { recvFilePaths: paths, staging: discardAtHangUp(this.session, staging) }
        : { recvFilePaths: folder && !this.visit.hasEnded ? await this.#copy(paths, folder) : [] };
      const trouble = fault instanceof OverLimitError ? fault.message : BROKE_OFF;
      return [`Received ${counted(this.#result.recvFilePaths?.length ?? 0, 'file')}.`, fault && trouble];
    } finally {
      if (!isHandedOn) await staging.discard();
    }
  }

  /** A mod's folder gets only whole files, and loses none of its own. */
  async #copy(paths: readonly string[], folder: string): Promise<string[]> {
    const copies: string[] = [];
    for (const path of paths) {
      const copy = join(folder, safeFileName(basename(path)));
      await copyFile(path, copy, constants.COPYFILE_EXCL).then(
        () => copies.push(copy),
        (err: unknown) => this.session.log.warn({ err }, 'Could not keep a received file'),
      );
    }
    return copies;
  }
}
