import type { Timer } from '../../../base/runtime/clock.ts';
import type { Composition } from '../drafts.ts';
import type { MessageScreen } from './message-screen.ts';

/** How much typing a crash can lose. */
export const DRAFT_DELAY_MS = 2000;

/** Keeps what is being written in the database, as one draft. Nothing here throws: a failure is logged. */
export class DraftKeeper {
  readonly #screen: MessageScreen;
  readonly #compose: () => Composition;
  #id: number | undefined;
  /** The first save, while its id is still to come. */
  #naming: Promise<void> | undefined;
  #timer: Timer | undefined;
  #lastSaved: string | undefined;

  constructor(screen: MessageScreen, compose: () => Composition, draftId: number | undefined) {
    this.#screen = screen;
    this.#compose = compose;
    this.#id = draftId;
  }

  get draftId(): number | undefined {
    return this.#id;
  }

  saveSoon(): void {
    this.#timer ??= this.#screen.setTimer(DRAFT_DELAY_MS, () => this.save());
  }

  /** Asks the database at once where it can, so that a board that is stopping still does it. */
  async save(): Promise<void> {
    this.#stopTimer();
    const draft = this.#compose();
    while (this.#naming) await this.#naming;
    if (!draft.body.trim()) return this.discard();
    const contents = JSON.stringify(draft);
    if (contents === this.#lastSaved) return;
    this.#lastSaved = contents;
    const saving = this.#screen.reader.drafts.save({ ...draft, draftId: this.#id }).then(
      (id) => {
        [this.#id, this.#naming] = [id, undefined];
      },
      (err: unknown) => {
        [this.#lastSaved, this.#naming] = [undefined, undefined];
        this.#screen.caller.log.error({ err }, 'Saving a draft failed');
      },
    );
    if (this.#id === undefined) this.#naming = saving;
    await saving;
  }

  async discard(): Promise<void> {
    this.#stopTimer();
    while (this.#naming) await this.#naming;
    const id = this.#id;
    [this.#id, this.#lastSaved] = [undefined, undefined];
    if (id === undefined) return;
    await this.#screen.reader.drafts
      .discard(id)
      .catch((err: unknown) => this.#screen.caller.log.error({ err }, 'Dropping a draft failed'));
  }

  #stopTimer(): void {
    this.#timer?.cancel();
    this.#timer = undefined;
  }
}
