// An example of a new mod: TypeScript, async hooks, two forms, a database and a scheduled event.
import { type EventContext, type FormData, type ListView, MenuModule, verbatim } from 'lightbar-bbs';
import {
  type Answer,
  addPoll,
  answersTo,
  closePollsAskedBefore,
  latestPolls,
  type Poll,
  vote,
} from './polls.ts';

export { moduleInfo } from './polls.ts';

const VIEW = { answers: 1, question: 2, status: 3, askError: 6 };
const BAR_WIDTH = 20;
const DAY_MS = 24 * 60 * 60 * 1000;

/** The scheduled event that mod.hjson names. */
export async function closePolls(_args: unknown[], { board, params, log }: EventContext): Promise<void> {
  const closed = await closePollsAskedBefore(board, board.now() - Number(params.days) * DAY_MS);
  if (closed > 0) log.info({ closed }, 'Closed polls');
}

export default class VotingBooth extends MenuModule {
  polls: Poll[] = [];
  answers: Answer[] = [];
  shown = 0;

  override menuMethods = {
    vote: ({ value }: FormData): Promise<void> => this.vote(this.answers[Number(value.answer)]),
    newer: (): Promise<void> => this.showPoll(this.shown - 1),
    older: (): Promise<void> => this.showPoll(this.shown + 1),
    ask: (): Promise<void> => this.showForm('ask', 1),
    save: ({ value }: FormData): Promise<void> => this.save(value),
    cancel: (): Promise<void> => this.showBooth(),
  };

  override initSequence(): Promise<void> {
    return this.showBooth();
  }

  async showForm(name: string, formId: number): Promise<void> {
    for (const shown of Object.keys(this.viewControllers)) this.removeViewController(shown);
    await this.prepViewControllerWithArt(name, formId, { clearScreen: true });
  }

  async showBooth(): Promise<void> {
    await this.showForm('booth', 0);
    await this.showPoll(0);
  }

  async showPoll(index: number, focus = 0): Promise<void> {
    const { board, user } = this.client;
    this.polls = await latestPolls(board);
    this.shown = Math.max(0, Math.min(index, this.polls.length - 1));
    const poll = this.polls[this.shown];
    this.answers = poll ? await answersTo(board, poll, user.userId) : [];

    const total = this.answers.reduce((sum, { votes }) => sum + votes, 0);
    const list = this.getView<ListView>('booth', VIEW.answers);
    list?.setItems(
      this.answers.map(({ text, votes, is_mine }) => ({
        text: verbatim(text),
        votes,
        mark: is_mine ? '√' : '',
        bar: '■'.repeat(Math.round((BAR_WIDTH * votes) / (total || 1))),
      })),
    );
    list?.setFocusItemIndex(focus);
    const status = `Poll ${this.shown + 1} of ${this.polls.length}, ${poll?.is_open ? 'open' : 'closed'}`;
    this.setViewText('booth', VIEW.question, verbatim(poll?.question ?? 'No one has asked anything yet.'));
    this.setViewText('booth', VIEW.status, poll ? status : 'Press A to be the first.');
  }

  async vote(answer: Answer | undefined): Promise<void> {
    const poll = this.polls[this.shown];
    if (!poll || !answer) return;
    await vote(this.client.board, poll, this.client.user.userId, answer);
    await this.showPoll(this.shown, this.answers.indexOf(answer));
  }

  async save(values: FormData['value']): Promise<void> {
    const [question, ...given] = Object.values(values).map((text) => String(text).trim());
    const answers = given.filter(Boolean);
    if (!question || answers.length < 2)
      return this.setViewText('ask', VIEW.askError, 'Give a question and two answers.');
    await addPoll(this.client.board, question, answers);
    await this.showBooth();
  }
}
