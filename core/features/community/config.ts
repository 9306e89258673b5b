import * as z from 'zod';
import type { DeepReadonly } from '../../base/config/tree.ts';

export const COMMUNITY_CONFIG = {
  sysopChat: z
    .looseObject({
      pageCooldownMinutes: z.number().min(0).default(5),
      pageAlert: z.enum(['bel', 'none', 'command']).default('bel'),
      pageAlertCommand: z.string().nullish(),
    })
    .prefault({}),
};

declare module '../../engine/config/board-config.ts' {
  interface FeatureSettings {
    readonly sysopChat: DeepReadonly<z.output<typeof COMMUNITY_CONFIG.sysopChat>>;
  }
}
