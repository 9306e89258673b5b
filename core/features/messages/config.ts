import * as z from 'zod';
import { type Rules, replaceBy } from '../../base/config/salvage.ts';
import { text, tolerated, wholeNumber } from '../../base/config/schema-parts.ts';
import type { DeepReadonly } from '../../base/config/tree.ts';
import { NOBODY } from '../../engine/config/flaw-rules.ts';

const listing = {
  name: text.optional(),
  desc: text.optional(),
  sort: z.union([z.number(), z.string()]).optional(),
  default: z.boolean().optional(),
  art: text.optional(),
  acs: z.object({ read: z.string().optional(), write: z.string().optional() }).optional(),
  hideFromBrowse: z.boolean().optional(),
};

const messageArea = z.object({
  ...listing,
  maxMessages: wholeNumber(0).optional(),
  maxAgeDays: wholeNumber(0).optional(),
  realNames: z.boolean().optional(),
  autoSignatures: z.boolean().optional(),
  ...tolerated('maxExternalSentAgeDays', 'alwaysExportExternal', 'subjectOptional', 'addressFlavor'),
  ...tolerated('options'),
});

const messageConference = z.object({
  ...listing,
  areas: z.record(z.string(), messageArea).prefault({}),
  ...tolerated('options'),
});

export const MESSAGE_CONFIG = {
  messageConferences: z.record(z.string(), messageConference).prefault({
    system_internal: {
      name: 'System Internal',
      desc: 'Private mail and bulletins',
      areas: {
        private_mail: { name: 'Private Mail', desc: 'Mail from one user to another' },
        local_bulletin: { name: 'System Bulletins', desc: 'Notices for every user' },
      },
    },
  }),
  ...tolerated('messageAreaDefaults'),
};

declare module '../../engine/config/board-config.ts' {
  interface FeatureSettings {
    readonly messageConferences: DeepReadonly<z.output<typeof MESSAGE_CONFIG.messageConferences>>;
  }
}

const closed = replaceBy({ read: NOBODY, write: NOBODY }, 'it is closed to everyone');

export const MESSAGE_FLAW_RULES: Rules = [
  ['messageConferences.*.acs', closed],
  ['messageConferences.*.areas.*.acs', closed],
  ['messageConferences.*.areas.*.maxMessages|maxAgeDays', replaceBy(0, 'there is no such limit')],
];
