import { type FormData, type ListView, requireList, showOnlyForm } from '../../../engine/api.ts';
import { FeatureScreen, previewTyping } from '../../../engine/for-features.ts';

const FORM_ID = { wall: 0, add: 1 } as const;
const WALL_VIEW = { lines: 1, addOrExit: 2 } as const;
const ADD_VIEW = { text: 1, preview: 2 } as const;

/** A list of lines that callers have written, and a form to add one. */
export abstract class LineWall<Line, State = unknown> extends FeatureScreen<State> {
  override menuMethods = {
    viewAddScreen: async (): Promise<void> => {
      await showOnlyForm(this, 'add', FORM_ID.add);
      await this.validateMCIByViewIds('add', ADD_VIEW.text);
      previewTyping(this, 'add', ADD_VIEW.text, ADD_VIEW.preview);
    },
    addEntry: async ({ value }: FormData): Promise<void> => {
      await this.store(value);
      await this.#showWall();
    },
    cancelAdd: (): Promise<void> => this.#showWall(),
  };

  /** The list's key in `config.art`. */
  protected abstract readonly wallName: string;

  /** Stores nothing if the line is blank. */
  protected abstract store(typed: FormData['value']): Promise<void>;
  protected abstract read(): Promise<readonly Line[]>;
  /** `capacity` is how many the list shows without scrolling. */
  protected abstract itemsOf(lines: readonly Line[], capacity: number): object[];

  override async initSequence(): Promise<void> {
    await this.displayQueuedInterruptions();
    await this.#showWall(this.cls);
  }

  async #showWall(clearScreen = true): Promise<void> {
    const lines = await this.read();
    const form = await showOnlyForm(this, this.wallName, FORM_ID.wall, clearScreen);
    const list = requireList(this, this.wallName, WALL_VIEW.lines);
    list.setItems(this.itemsOf(lines, list.capacity));
    list.redraw();
    form.getView<ListView>(WALL_VIEW.addOrExit)?.setFocusItemIndex?.(1);
  }
}
