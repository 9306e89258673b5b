import type { Caller } from '../../engine/api.ts';
import type { FeatureContext } from '../../engine/feature/context.ts';
import type { Messages } from '../messages/index.ts';
import { Chats } from './chats.ts';
import { sendNodeMessage } from './node-messages.ts';
import { onlineFields } from './screens/whos-online.ts';

export interface Community {
  readonly context: FeatureContext<unknown, { readonly messages: Messages }>;
  readonly chats: Chats;
  readonly onlineFields: typeof onlineFields;
  /** Gives how many got it. */
  sendNodeMessage(sender: Caller, to: Caller | 'all', text: string): Promise<number>;
}

export const openCommunity = (context: Community['context']): Community => ({
  context,
  chats: new Chats(context),
  onlineFields,
  sendNodeMessage: (sender, to, text) => sendNodeMessage(context, sender, to, text),
});
