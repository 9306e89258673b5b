import { moment } from '../../../base/runtime/moment.ts';
import { pickRandom } from '../../../base/runtime/random.ts';
import { inTurns } from '../../../base/runtime/steps.ts';
import { format } from '../../../base/text/format.ts';
import { escapeBars } from '../../../base/text/markup.ts';
import { plainText, verbatim } from '../../../base/text/styled.ts';
import { type MultiLineView, requireList, type VerticalMenuView } from '../../../engine/api.ts';
import type { Message } from '../message.ts';
import { quoting } from '../quoting.ts';
import type { MessageScreen } from './message-screen.ts';

export const QUOTE_VIEW = { picked: 1, lines: 3 } as const;
const ATTRIBUTION = 'On {dateTime} {userName} said...';

function attribution(screen: MessageScreen, { from, writtenAt }: Message): string {
  const template = String(pickRandom([screen.setting('quoteFormats') ?? []].flat()) ?? ATTRIBUTION);
  const pattern = screen.textSetting('quoteDateTimeFormat') ?? screen.getDateTimeFormat();
  const values = { dateTime: moment(writtenAt).format(pattern), userName: verbatim(from) };
  // Its colour codes go into the message as they are written.
  return plainText(format(escapeBars(template), values));
}

/** One picking of lines from the message that is being answered. It fills the form `quote`. */
export class QuoteBuilder {
  readonly #picked: string[] = [];
  readonly #lines: readonly string[];
  readonly #attribution: string;
  readonly #list: VerticalMenuView;
  readonly #preview: MultiLineView | undefined;

  /** `width` is the editor's. */
  static async open(screen: MessageScreen, parent: Message, width: number): Promise<QuoteBuilder> {
    const listWidth = requireList(screen, 'quote', QUOTE_VIEW.lines).getWidth();
    const lines = await inTurns(
      quoting(parent.body, { from: parent.from, width: Math.min(width, listWidth) }),
    );
    return new QuoteBuilder(screen, parent, lines);
  }

  private constructor(screen: MessageScreen, parent: Message, lines: readonly string[]) {
    this.#list = requireList(screen, 'quote', QUOTE_VIEW.lines);
    this.#preview = screen.getView<MultiLineView>('quote', QUOTE_VIEW.picked);
    this.#attribution = attribution(screen, parent);
    this.#lines = lines;
    if (this.#preview) this.#preview.acceptsFocus = false;
    this.#preview?.clearText();
    // An empty line keeps the blank after its marks, so that the bar has some text to show on.
    this.#list.setItemSource({
      length: lines.length,
      at: (index) => verbatim(lines[index]?.replace(/>$/, '> ')),
    });
    this.#list.redraw();
  }

  /** The text to put into the reply; empty if nothing was picked. */
  get text(): string {
    return this.#picked.length > 0 ? `${this.#picked.join('\n')}\n\n` : '';
  }

  /** Takes the line in focus and moves to the next. False when there is none. */
  pick(): boolean {
    const index = this.#list.focusedItemIndex;
    const opening = this.#picked.length === 0 && this.#attribution ? [this.#attribution] : [];
    for (const line of [...opening, ...this.#lines.slice(index, index + 1)]) {
      this.#picked.push(line);
      this.#preview?.addText(verbatim(line), { scrollMode: 'end' });
    }
    const hasMore = index + 1 < this.#lines.length;
    if (hasMore) this.#list.focusNext();
    return hasMore;
  }
}
