import type { FeatureContext } from '../../engine/feature/context.ts';
import type { Messages } from '../messages/index.ts';
import { Chats } from './chats.ts';

export interface Community {
  readonly context: FeatureContext<unknown, { readonly messages: Messages }>;
  readonly chats: Chats;
}

export const openCommunity = (context: Community['context']): Community => ({
  context,
  chats: new Chats(context),
});
