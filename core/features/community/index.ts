import { defineFeature } from '../../engine/feature/feature.ts';
import { messages } from '../messages/index.ts';
import { COMMUNITY_CONFIG } from './config.ts';
import { COMMUNITY_DEFAULTS, COMMUNITY_MODULES } from './screens/catalog.ts';

export type { Community } from './open.ts';

/** Who is on, node messages, paging and chat, oneliners, rumours and the BBS list. */
export const community = defineFeature({
  name: 'community',
  needs: [messages],
  config: COMMUNITY_CONFIG,
  open: async (context) => (await import('./open.ts')).openCommunity(context),
  hangUp: ({ chats }, caller) => chats.forget(caller),
  modules: COMMUNITY_MODULES,
  defaults: COMMUNITY_DEFAULTS,
  importParts: async () => [
    (await import('./import/oneliners.ts')).onelinersPart,
    (await import('./import/bbs-list.ts')).bbsListPart,
  ],
  samples: async (state, call) => (await import('./samples.ts')).writeSamples(state, call),
});
