import * as z from 'zod';
import type { Loaded } from '../../base/config/diagnostic.ts';
import { leaveOut, type Rules, replaceBy } from '../../base/config/salvage.ts';
import { text, tolerated, wholeNumber } from '../../base/config/schema-parts.ts';
import { type DeepReadonly, member } from '../../base/config/tree.ts';
import type { BoardConfig } from '../../engine/config/board-config.ts';
import { boardPath } from '../../engine/config/board-paths.ts';
import { CONFERENCE_CLOSED, conferencesToClose, findMistakes } from './mistakes.ts';

const tags = z.array(text);

export const gopherSchema = z
  .object({
    enabled: z.boolean().default(false).describe('Serve Gopher.'),
    port: wholeNumber(0, 0xffff).default(8070).describe('The port.'),
    address: text.optional().describe('The address to listen on. Without it, all of them.'),
    proxyProtocol: z.boolean().default(false).describe('Expect a PROXY header from security.trustedProxies.'),
    publicHostname: text
      .optional()
      .describe('The host that menus link to. Without it, the address that was called.'),
    publicPort: wholeNumber(1, 0xffff)
      .optional()
      .describe('The port that menus link to. Without it, the one that was called.'),
    staticRoot: text.default('gopher').describe('The folder of files and gophermaps.'),
    exposedConfAreas: z
      .record(z.string(), z.strictObject({ include: tags.optional(), exclude: tags.optional() }))
      .optional()
      .describe('By conference, the areas to include and exclude. * is a wildcard.'),
    messageConferences: z
      .record(z.string(), tags)
      .optional()
      .describe('The older form: by conference, a list of areas.'),
    ...tolerated('bannerFile'),
  })
  .prefault({});

export type GopherSettings = DeepReadonly<z.output<typeof gopherSchema>>;

/** Ignoring any of these would show more than the sysop meant to. */
export const GOPHER_FLAW_RULES: Rules = [
  ['contentServers.gopher.exposedConfAreas.*', replaceBy({}, CONFERENCE_CLOSED)],
  [
    'contentServers.gopher.address|staticRoot',
    (part, path, tree) => leaveOut('Gopher is off')(part.slice(0, -1), path, tree),
  ],
];

// ENiGMA½'s default. Links must not lead to whoever owns that name.
const SAMPLE_HOST = 'another-fine-enigma-bbs.org';

export function loadSettings(config: BoardConfig): Loaded<GopherSettings> {
  const written = member(config.contentServers, 'gopher') as GopherSettings;
  const staticRoot = boardPath(config.paths, written.staticRoot || 'gopher');
  const publicHostname = written.publicHostname === SAMPLE_HOST ? undefined : written.publicHostname;
  const diagnostics = written.enabled ? findMistakes(config, written, staticRoot) : [];
  const closed = Object.fromEntries(conferencesToClose(config, written).map((tag) => [tag, {}]));
  const exposedConfAreas = { ...written.exposedConfAreas, ...closed };
  return { value: { ...written, staticRoot, publicHostname, exposedConfAreas }, files: [], diagnostics };
}
