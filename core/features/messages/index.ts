import { defineFeature } from '../../engine/feature/feature.ts';
import { files } from '../files/index.ts';
import { privateMailChannel } from './alerts-by-mail.ts';
import { addMessageCommands } from './commands/declare.ts';
import { MESSAGE_REQUESTS } from './commands/requests.ts';
import { catalogOf } from './conferences.ts';
import { MESSAGE_CONFIG, MESSAGE_FLAW_RULES } from './config.ts';
import { findBadPosts, MESSAGE_METHODS, messageEventsOf } from './events.ts';
import type { MessageContent } from './message.ts';
import { arriveInMessages } from './message-place.ts';
import { networksIn } from './network.ts';
import { PLACE_CODES, PLACE_METHODS } from './place-controls.ts';
import { messagesSchema } from './schema.ts';
import { MESSAGE_DEFAULTS, MESSAGE_MODULES } from './screens/catalog.ts';

export type * from './access.ts';
export { PRIVATE_AREA, publicAmong } from './conferences.ts';
export { type Checked, MESSAGES_PER_STEP } from './exchange.ts';
export type { MessageList } from './lists.ts';
export type { Addressee, ArrivingMessage, Message, MessageHeader, MessageMeta } from './message.ts';
export { MESSAGE_LIMITS, MessageError, type MessageRefusal } from './message.ts';
export type { MessageBase } from './message-base.ts';
export type { MessageNetwork, NetworkImport } from './network.ts';
export type { ExportedMessage, NetworkExchange } from './network-exchange.ts';
export type { Messages } from './open.ts';
export type { ListedMessage } from './reader-scope.ts';
export type { ReadMessage } from './reader-view.ts';
export type { Search as MessageSearch } from './search.ts';

/** A message's text without colours or controls, wrapped to `width`. A picture keeps its layout. */
export const plainLinesOf = async (message: MessageContent, width: number): Promise<string[]> =>
  (await import('./plain-text.ts')).plainLinesOf(message, width);

/** Public areas and private mail. It needs `files`, as a new scan offers new files too. */
export const messages = defineFeature({
  name: 'messages',
  needs: [files],
  config: MESSAGE_CONFIG,
  flawRules: MESSAGE_FLAW_RULES,
  prepare: (config) => void catalogOf(config.messageConferences),
  migrations: [messagesSchema],
  open: async (context) => (await import('./open.ts')).openMessages(context),
  start(state) {
    state.indexer = state.base.keepIndexed();
  },
  stop: ({ indexer }) => indexer?.stop(),
  login: ({ base }, caller) => arriveInMessages(base, caller),
  access: (state, caller) => state.accessFor(caller),
  modules: MESSAGE_MODULES,
  defaults: MESSAGE_DEFAULTS,
  mciCodes: PLACE_CODES,
  systemMethods: PLACE_METHODS,
  events: messageEventsOf,
  methods: MESSAGE_METHODS,
  alertChannel: ({ context, base }) => privateMailChannel(context.users, base),
  checks: { events: findBadPosts },
  importParts: async (contributions) => [
    (await import('./import/messages.ts')).messagesPart(networksIn(contributions)),
    (await import('./import/search-index.ts')).searchIndexPart,
  ],
  commands: addMessageCommands,
  requests: MESSAGE_REQUESTS,
  samples: async (state, call) => (await import('./samples.ts')).postSamples(state, call),
});
