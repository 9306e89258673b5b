import type { FeatureContext } from '../../engine/feature/context.ts';
import type { Files } from '../files/index.ts';
import { MessageBase } from './message-base.ts';
import { watchMail } from './watch-mail.ts';

export interface Messages {
  readonly context: FeatureContext<unknown, { readonly files: Files }>;
  readonly base: MessageBase;
  /** While the board runs. */
  indexer?: { stop(): Promise<void> };
}

export async function openMessages(context: Messages['context']): Promise<Messages> {
  const base = await MessageBase.open(context);
  watchMail(base, context.board.callers);
  return { context, base };
}
