import { format } from '../../../base/text/format.ts';
import { verbatim } from '../../../base/text/styled.ts';
import {
  type FormData,
  type ListItem,
  requireList,
  showOnlyForm,
  type TextView,
  type ValidationError,
} from '../../../engine/api.ts';
import { FeatureScreen, textSetting } from '../../../engine/for-features.ts';
import type { ModDatabase } from '../../../engine/session/board-access.ts';
import { typedLine } from '../../../engine/session/typed-line.ts';
import {
  BBS_FIELDS,
  type BbsDetails,
  type BbsEntry,
  bbsListSchema,
  countBbses,
  insertBbs,
  readBbses,
  removeBbs,
} from '../bbs-store.ts';
import { isSysop } from '../chats.ts';
import type { Community } from '../open.ts';

const FORM = { entries: 0, add: 1 } as const;
const VIEW = { list: 1, firstDetail: 2, submitter: 9 } as const;
const ADD = { required: [1, 2, 3], error: 8 } as const;
/** The fields of an item that views 2 to 8 show. */
const DETAILS = ['bbsName', 'sysOp', 'telnet', 'www', 'location', 'software', 'notes'];
const REQUIRED = ['name', 'sysop', 'telnet'] as const;
const MAX_ENTRIES = 2000;
const MAX_FROM_ONE_USER = 50;

function itemOf(entry: BbsEntry, submitter: string | undefined): ListItem {
  return {
    ...Object.fromEntries(BBS_FIELDS.map((field, index) => [DETAILS[index], verbatim(entry[field])])),
    text: verbatim(entry.name),
    id: entry.id,
    submitter: verbatim(submitter ?? 'N/A'),
    submitterUserId: entry.submitterId,
  };
}

/** Other boards, as callers have listed them. */
export class BbsList extends FeatureScreen<Community> {
  #focusIndex = 0;

  override menuMethods = {
    viewValidationListener: (error: ValidationError | null): void => this.#say(error?.friendlyText),
    addBBS: async (): Promise<void> => {
      await showOnlyForm(this, 'add', FORM.add);
      await this.validateMCIByViewIds('add', ADD.required);
      this.#say(await this.#refusal());
    },
    deleteBBS: (): Promise<void> => this.#removeFocused(),
    submitBBS: ({ value }: FormData): Promise<void> => this.#submit(value),
    cancelSubmit: (): Promise<void> => this.#showList(),
  };

  override async initSequence(): Promise<void> {
    await this.displayQueuedInterruptions();
    await this.#showList(this.cls);
  }

  #database(): Promise<ModDatabase> {
    const { name, migrations } = bbsListSchema;
    return this.client.board.openDatabase({ name: 'BBS list', packageName: name }, migrations);
  }

  #say(message: string | undefined): void {
    this.setViewText('add', ADD.error, verbatim(message));
  }

  async #showList(clearScreen = true): Promise<void> {
    const entries = await readBbses(await this.#database());
    const { users } = this.feature.context;
    const submitters = await users.byIds(new Set(entries.map((entry) => entry.submitterId)));
    await showOnlyForm(this, 'entries', FORM.entries, clearScreen);
    const list = requireList(this, 'entries', VIEW.list);
    list.setItems(entries.map((entry) => itemOf(entry, submitters.get(entry.submitterId)?.username)));
    list.setFocusItemIndex(this.#focusIndex);
    list.on('index update', () => this.#showDetails());
    this.#showDetails();
  }

  #focused(): ListItem | undefined {
    const list = requireList(this, 'entries', VIEW.list);
    this.#focusIndex = list.getFocusItemIndex();
    return list.items[this.#focusIndex];
  }

  #isOwn(item: ListItem): boolean {
    return this.client.user.isAuthenticated() && item.submitterUserId === this.client.user.userId;
  }

  #showDetails(): void {
    const item = this.#focused();
    for (const [index, field] of DETAILS.entries())
      this.setViewText('entries', VIEW.firstDetail + index, item?.[field] ?? '');
    const own = textSetting(this, 'youSubmittedFormat') ?? '{submitter} (You!)';
    this.getView<TextView>('entries', VIEW.submitter)?.setStyledText?.(
      item ? format(this.#isOwn(item) ? own : '{submitter}', item) : [],
    );
  }

  async #removeFocused(): Promise<void> {
    const item = this.#focused();
    if (!item || !(this.#isOwn(item) || isSysop(this.caller))) return;
    await removeBbs(await this.#database(), Number(item.id));
    this.client.log.info({ name: String(item.bbsName) }, 'Removed an entry of the BBS list');
    const list = requireList(this, 'entries', VIEW.list);
    list.removeItem(this.#focusIndex);
    list.redraw();
    this.#showDetails();
  }

  async #refusal(): Promise<string | undefined> {
    const { caller } = this;
    const database = await this.#database();
    if ((await countBbses(database)) >= MAX_ENTRIES) return 'The list is full';
    if (isSysop(caller) || (await countBbses(database, caller.user.userId)) < MAX_FROM_ONE_USER)
      return undefined;
    return `You have listed ${MAX_FROM_ONE_USER} already`;
  }

  async #submit(values: FormData['value']): Promise<void> {
    const details = Object.fromEntries(
      BBS_FIELDS.map((field) => [field, typedLine(values[field])]),
    ) as BbsDetails;
    const emptyId = ADD.required[REQUIRED.findIndex((field) => !details[field])];
    const problem = emptyId === undefined ? await this.#refusal() : 'Field cannot be empty';
    if (problem) {
      this.#say(problem);
      return this.viewControllers.add?.switchFocus(emptyId ?? ADD.required[0]);
    }
    await insertBbs(await this.#database(), { ...details, submitterId: this.client.user.userId });
    await this.#showList();
  }
}
