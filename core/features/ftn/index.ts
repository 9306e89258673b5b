import { survived } from '../../base/config/diagnostic.ts';
import { spoilsPart } from '../../engine/config/flaw-rules.ts';
import { checkedByLoad } from '../../engine/feature/checked-by-load.ts';
import { defineFeature } from '../../engine/feature/feature.ts';
import { messages } from '../messages/index.ts';
import { addMailCommands } from './commands/declare.ts';
import { MAIL_REQUESTS } from './commands/requests.ts';
import { readFtnConfig } from './ftn-config.ts';
import { messageNetworksSchema, scannerTossersSchema } from './ftn-schema.ts';
import { mailEventsOf } from './mail-events.ts';
import { MAIL_METHODS } from './mail-methods.ts';
import { FTN } from './network.ts';
import { ftnSchema } from './tosser/schema.ts';

/** FidoNet-style networks: packets, the tosser, the outbound and BinkP. */
export const ftn = defineFeature({
  name: 'ftn',
  needs: [messages],
  contributes: { messageNetwork: FTN },
  config: {
    messageNetworks: checkedByLoad(messageNetworksSchema.loose()),
    scannerTossers: checkedByLoad(scannerTossersSchema),
  },
  flawRules: [
    ['messageNetworks.ftn.areas.*', spoilsPart],
    ['messageNetworks|scannerTossers', spoilsPart],
  ],
  load(config) {
    const { value, diagnostics } = readFtnConfig(config);
    const cost = value ? undefined : 'network mail is off';
    return { value, files: [], diagnostics: diagnostics.map((each) => survived(each, cost)) };
  },
  migrations: [ftnSchema],
  isOn: (_, settings) => settings !== undefined,
  open: async (context) => new (await import('./network-mail.ts')).NetworkMail(context),
  start: (mail) => mail.start(),
  stop: (mail) => mail.stop(),
  events: (_, settings) => mailEventsOf(settings),
  methods: MAIL_METHODS,
  status: (mail) => mail.status(),
  commands: addMailCommands,
  requests: MAIL_REQUESTS,
});
