// What is wrong with Gopher's settings, beyond their shape.
import { existsSync, realpathSync } from 'node:fs';
import { isIP } from 'node:net';
import { type Diagnostic, errorAt, survived, warningAt } from '../../base/config/diagnostic.ts';
import { valueAt } from '../../base/config/salvage.ts';
import { locate, locateWritten } from '../../base/config/source-location.ts';
import { didYouMean, nearMiss, suggestOr } from '../../base/config/suggest.ts';
import { member } from '../../base/config/tree.ts';
import type { BoardConfig } from '../../engine/config/board-config.ts';
import { matches } from './exposure.ts';
import { isWithin, privatePathsOf } from './private-paths.ts';
import type { GopherSettings } from './settings.ts';

export const CONFERENCE_CLOSED = 'Gopher shows nothing of this conference';

const OTHER_SERVERS = [
  'loginServers.telnet',
  'loginServers.ssh',
  'loginServers.webSocket.ws',
  'loginServers.webSocket.wss',
  'contentServers.web.http',
  'contentServers.web.https',
  'scannerTossers.ftn_bso.binkp.inbound',
];
const HOST_NAME = /^[\p{L}\d_-]+(\.[\p{L}\d_-]+)*\.?$/u;
/** Below this length `nearMiss` allows no wrong letter. */
const SHORT_TAG = 5;

/** Whether `name` was surely meant to keep out an area that `exclude` lets through. */
function isSlip(name: string, exclude: readonly string[], areas: readonly string[]): boolean {
  const open = areas.filter((tag) => !exclude.some((each) => matches(tag, each)));
  const short = open.filter(({ length }) => length < SHORT_TAG);
  return !name.includes('*') && (nearMiss(name, open) ?? didYouMean(name, short)) !== undefined;
}

function unknownAreas(
  config: BoardConfig,
  conference: string,
  names: readonly string[] = [],
  { excludes = false } = {},
): Diagnostic[] {
  const areas = Object.keys(config.messageConferences[conference]?.areas ?? {});
  if (areas.length === 0) return [];
  return names.flatMap((name, index) => {
    if (areas.some((tag) => matches(tag, name))) return [];
    const fix = suggestOr(name, areas, 'Mend it or remove it.');
    const message = `"${name}" matches no area of the conference "${conference}". ${fix}`;
    return excludes && isSlip(name, names, areas)
      ? survived(errorAt(locate(names, index), message), CONFERENCE_CLOSED)
      : warningAt(locate(names, index), message);
  });
}

/** The conferences where a slip in `exclude` would publish an area. */
export function conferencesToClose(config: BoardConfig, { exposedConfAreas = {} }: GopherSettings): string[] {
  return Object.entries(exposedConfAreas).flatMap(([tag, { exclude }]) =>
    unknownAreas(config, tag, exclude, { excludes: true }).some(({ flaw }) => flaw) ? tag : [],
  );
}

function exposureMistakes(config: BoardConfig, written: GopherSettings): Diagnostic[] {
  const { exposedConfAreas = {}, messageConferences = {} } = written;
  return [
    ...[exposedConfAreas, messageConferences].flatMap((block) =>
      Object.keys(block)
        .filter((tag) => !Object.hasOwn(config.messageConferences, tag))
        .map((tag) =>
          warningAt(locate(block, tag), `Gopher cannot show "${tag}": there is no such conference.`),
        ),
    ),
    ...Object.entries(exposedConfAreas).flatMap(([tag, { include, exclude }]) => [
      ...unknownAreas(config, tag, include),
      ...unknownAreas(config, tag, exclude, { excludes: true }),
    ]),
    ...Object.entries(messageConferences).flatMap(([tag, names]) => unknownAreas(config, tag, names)),
  ];
}

function realPathOf(path: string): string {
  try {
    return realpathSync(path);
  } catch {
    return path;
  }
}

function rootMistake(config: BoardConfig, written: GopherSettings, staticRoot: string): string | undefined {
  if (!existsSync(staticRoot))
    return (
      locateWritten(written, 'staticRoot') && `There is no folder ${staticRoot}, so Gopher serves no files.`
    );
  const root = realPathOf(staticRoot);
  const hidden = privatePathsOf(config).map(realPathOf);
  const around = hidden.find((path) => isWithin(path, root));
  const fix = 'Give staticRoot a folder of its own.';
  if (around) return `Gopher serves no files, as ${around} is private to the board. ${fix}`;
  if (!hidden.some((path) => isWithin(root, path))) return undefined;
  return `Gopher never serves the board's config, security, db, backups, logs, mods or mail folders, but all else in ${root} is public. ${fix}`;
}

function portMistake(config: BoardConfig, { port, address }: GopherSettings): string | undefined {
  const isEverywhere = (each: unknown): boolean => !each || each === '0.0.0.0' || each === '::';
  const rival = OTHER_SERVERS.find((path) => {
    const server = valueAt(config, path.split('.'));
    const other = member(server, 'address');
    const overlaps = other === address || isEverywhere(other) || isEverywhere(address);
    return member(server, 'enabled') === true && port !== 0 && member(server, 'port') === port && overlaps;
  });
  return rival && `Gopher and ${rival} both have port ${port}, and only one can listen there. Change one.`;
}

function hostMistake({ publicHostname: host }: GopherSettings): string | undefined {
  if (!host || isIP(host) || HOST_NAME.test(host)) return undefined;
  return `publicHostname "${host}" is not a host name, so Gopher's links lead nowhere. Write the name alone, such as bbs.example.org, and any port as publicPort.`;
}

export function findMistakes(config: BoardConfig, written: GopherSettings, staticRoot: string): Diagnostic[] {
  const byKey = {
    staticRoot: rootMistake(config, written, staticRoot),
    port: portMistake(config, written),
    publicHostname: hostMistake(written),
  };
  return [
    ...exposureMistakes(config, written),
    ...Object.entries(byKey).flatMap(([key, message]) =>
      message ? warningAt(locate(written, key), message) : [],
    ),
  ];
}
