import type { FeatureContext } from '../../engine/feature/context.ts';
import type { Reader } from '../../engine/users/reader.ts';
import type { Files } from '../files/index.ts';
import type { MessageAccess } from './access.ts';
import { messageAccess } from './facade.ts';
import { MessageBase } from './message-base.ts';
import { watchMail } from './watch-mail.ts';

export interface Messages {
  readonly context: FeatureContext<unknown, { readonly files: Files }>;
  readonly base: MessageBase;
  /** `board.messages` for a reader, or else for the board. */
  accessFor(reader: Reader | undefined): MessageAccess;
  /** While the board runs. */
  indexer?: { stop(): Promise<void> };
}

export async function openMessages(context: Messages['context']): Promise<Messages> {
  const base = await MessageBase.open(context);
  watchMail(base, context.board.callers);
  const messages: Messages = { context, base, accessFor: (reader) => messageAccess(messages, reader) };
  return messages;
}
