// The shape of `messageNetworks` and `scannerTossers` in config.hjson. A described key is one we act on.

import * as z from 'zod';
import { directiveKind } from '../../base/config/directives.ts';
import { text, tolerated, wholeNumber } from '../../base/config/schema-parts.ts';
import type { DeepReadonly } from '../../base/config/tree.ts';
import { MINUTE } from '../../base/runtime/durations.ts';

const BINKP_PORT = 24554;
export const FLAVOURS = ['immediate', 'crash', 'direct', 'normal', 'hold'] as const;
/** How urgent outbound mail is (FTS-5005, section 3). */
export type Flavour = (typeof FLAVOURS)[number];

// A directive that fails stays as written, and would make a password that anyone can guess.
const password = text.refine(
  (value) => !directiveKind(value),
  'has a directive that gave no value. Mend that first.',
);

function choice<const Choices extends readonly [string, ...string[]]>(
  choices: Choices,
): z.ZodType<Choices[number]> {
  const lowered = (value: unknown): unknown =>
    typeof value === 'string' || typeof value === 'number' ? String(value).toLowerCase() : value;
  return z.preprocess(lowered, z.enum(choices));
}

const aliases = z
  .record(z.string(), text)
  .prefault({})
  .describe('Other names for users: netmail to a key goes to the user that is its value.');

const network = z.object({
  localAddress: text.describe("The board's address in this network."),
  defaultZone: wholeNumber(1, 0xffff)
    .optional()
    .describe("The zone whose outbound folder has no extension. Without it, localAddress's."),
  ...tolerated('tic'),
});

const area = z.object({
  network: text.optional().describe('The network that carries the area. Needed if there are several.'),
  tag: text.describe("The area's echo tag in that network."),
  uplinks: z
    .union([z.array(text), text])
    .default([])
    .describe('The addresses that its messages are exchanged with.'),
});

export const messageNetworksSchema = z.object({
  originLine: text.optional().describe("The origin line of exported messages. Without it, the board's name."),
  ftn: z
    .object({
      networks: z.record(z.string(), network).prefault({}),
      areas: z.record(z.string(), area).prefault({}),
      netMail: z.object({ aliases }).prefault({}),
    })
    .prefault({}),
  ...tolerated('qwk'),
});

const node = z.object({
  packetType: choice(['2', '2+', '2.2']).default('2+').describe('2 or 2+.'),
  packetPassword: password.optional().describe('The password in packets both ways, of up to 8 characters.'),
  encoding: text.optional().describe('The encoding of exported text. Without it, packetMsgEncoding.'),
  archiveType: text.nullish().describe('zip sends bundles. Without it, packets go as they are.'),
  exportType: choice(FLAVOURS)
    .default('crash')
    .describe('immediate, crash, direct or normal, or hold to wait until the node calls.'),
  fileCase: choice(['lower', 'upper'])
    .default('lower')
    .describe('lower or upper, for names in the outbound.'),
  ...tolerated('tic'),
});

const route = z.object({
  address: text.describe('The node that takes netmail for these addresses.'),
  network: text.optional().describe("The network to send it in. Without it, that node's."),
});

const binkpNode = z.object({
  host: text.optional().describe('The host name or IP address to call.'),
  port: wholeNumber(1, 0xffff).default(BINKP_PORT).describe('The port to call.'),
  sessionPassword: password.optional().describe('The password of sessions, whichever side calls.'),
  pull: z.boolean().default(true).describe('Call on pullSchedule, even with nothing to send.'),
  allowPlainPassword: z
    .boolean()
    .default(false)
    .describe('Let the password cross in the clear if the node has no CRAM-MD5.'),
  ...tolerated('tls', 'tlsAllowSelfSigned', 'tlsFingerprint', 'tlsCertFile'),
});

const binkp = z.object({
  inbound: z
    .object({
      enabled: z.boolean().default(false).describe('Answer calls.'),
      port: wholeNumber(0, 0xffff).default(BINKP_PORT).describe('The port. 0 takes any free one.'),
      address: text.optional().describe('The address to listen on. Without it, all of them.'),
      proxyProtocol: z
        .boolean()
        .default(false)
        .describe('Expect a PROXY header from security.trustedProxies.'),
      ...tolerated('tls'),
    })
    .prefault({}),
  pullSchedule: text
    .nullable()
    .default('every 15 minutes')
    .describe('When to call the pulled nodes. null is never.'),
  crashmailDebounceMs: wholeNumber(0).default(500).describe('The wait between an export and the call.'),
  staleLockMaxAgeMs: wholeNumber(1000)
    .default(30 * MINUTE)
    .describe('The age at which a busy flag counts as abandoned.'),
  tempDir: text.default('mail/ftn_temp').describe('Where a file lies until all of it has arrived.'),
  inboundTempMaxAgeMs: wholeNumber(0)
    .default(24 * 60 * MINUTE)
    .describe('How long part of a file is kept for resuming.'),
  nodes: z.record(z.string(), binkpNode).prefault({}),
  ...tolerated('freq'),
});

const bso = z.object({
  schedule: z
    .object({
      import: text.nullish().describe('When to toss the inbound. It may hold @watch:.'),
      export: text.nullish().describe('When to pack new messages. It may hold @immediate.'),
    })
    .prefault({}),
  defaultNetwork: text.optional().describe('The network in the folder "outbound". Without it, the first.'),
  nodes: z.record(z.string(), node).prefault({}),
  paths: z
    .object({
      outbound: text.default('mail/ftn_out').describe("Holds each network's outbound folders."),
      inbound: text.default('mail/ftn_in').describe('Files from sessions without a password.'),
      secInbound: text.default('mail/ftn_secin').describe('Files from sessions with a password.'),
      reject: text.default('mail/reject').describe('Files that could not be imported.'),
      retain: text.optional().describe('Where imported packets are kept. Without it, they are deleted.'),
    })
    .prefault({}),
  netMail: z.object({ routes: z.record(z.string(), route).prefault({}), aliases }).prefault({}),
  packetTargetByteSize: wholeNumber(1).default(512_000).describe('The size at which a new packet is begun.'),
  bundleTargetByteSize: wholeNumber(1)
    .default(2_048_000)
    .describe('The size at which a new bundle is begun.'),
  packetMsgEncoding: text.default('cp437').describe('The encoding of exported text.'),
  packetAnsiMsgEncoding: text.default('cp437').describe('The encoding of exported ANSI art.'),
  binkp: binkp.prefault({}),
  ...tolerated('tic', 'ticAreas'),
});

export const scannerTossersSchema = z.looseObject({ ftn_bso: bso.prefault({}) });

export type NetworkSettings = DeepReadonly<z.output<typeof messageNetworksSchema>>;
export type BsoSettings = DeepReadonly<z.output<typeof bso>>;
