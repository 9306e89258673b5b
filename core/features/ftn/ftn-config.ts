// The board's FTN settings as typed values, with absolute paths and parsed addresses.
import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { type Diagnostic, tidyDiagnostics } from '../../base/config/diagnostic.ts';
import { salvage } from '../../base/config/salvage.ts';
import { locate } from '../../base/config/source-location.ts';
import { suggestOr } from '../../base/config/suggest.ts';
import type { ValidateOptions } from '../../base/config/validate.ts';
import type { BoardConfig } from '../../engine/config/board-config.ts';
import { boardPath } from '../../engine/config/board-paths.ts';
import { PRIVATE_AREA } from '../messages/index.ts';
import { type AddressPattern, bestMatch, type FtnAddress, formatAddress } from './address.ts';
import { type BinkpConfig, readBinkpConfig } from './binkp-config.ts';
import { ConfigFaults } from './config-faults.ts';
import { NETWORK_RULES, TOSSER_RULES } from './flaw-rules.ts';
import {
  type BsoSettings,
  type Flavour,
  messageNetworksSchema,
  type NetworkSettings,
  scannerTossersSchema,
} from './ftn-schema.ts';
import { networkByAddress } from './links.ts';
import { type ScheduleText, scheduleText } from './schedule-text.ts';

export interface FtnNetwork {
  /** In lower case. */
  readonly name: string;
  /** The board's own address in it. */
  readonly address: FtnAddress;
  readonly defaultZone: number;
  /** The outbound folder of `defaultZone`. Other zones add an extension to it. */
  readonly outbound: string;
}

export interface FtnArea {
  /** The board's own tag, in `messageConferences`. */
  readonly areaTag: string;
  /** The network's tag, in upper case. */
  readonly echoTag: string;
  readonly network: FtnNetwork;
  readonly uplinks: readonly FtnAddress[];
}

export interface FtnNode {
  readonly pattern: AddressPattern;
  readonly packetType: '2' | '2+';
  /** Empty when there is none. */
  readonly packetPassword: string;
  /** A name that iconv-lite knows. */
  readonly encoding: string;
  /** Absent when packets go unbundled. */
  readonly archiveType: 'zip' | undefined;
  readonly flavour: Flavour;
  readonly fileCase: 'lower' | 'upper';
}

export interface NetmailRoute {
  readonly pattern: AddressPattern;
  /** The next hop. */
  readonly address: FtnAddress;
  readonly network: FtnNetwork;
}

export interface FtnConfig {
  readonly networks: readonly FtnNetwork[];
  readonly defaultNetwork: FtnNetwork;
  readonly areas: readonly FtnArea[];
  readonly nodes: readonly FtnNode[];
  readonly routes: readonly NetmailRoute[];
  /** From a name in lower case to a user's name. */
  readonly aliases: ReadonlyMap<string, string>;
  readonly originLine: string;
  readonly schedule: { readonly import?: ScheduleText; readonly export?: ScheduleText };
  readonly paths: BsoSettings['paths'];
  readonly packetTargetByteSize: number;
  readonly bundleTargetByteSize: number;
  readonly packetMsgEncoding: string;
  readonly packetAnsiMsgEncoding: string;
  readonly binkp: BinkpConfig;
}

type Ftn = NetworkSettings['ftn'];

/** What the readers below share. */
interface Reading {
  readonly ftn: Ftn;
  readonly bso: BsoSettings;
  readonly faults: ConfigFaults;
  readonly networks: readonly FtnNetwork[];
  readonly nodes: readonly FtnNode[];
}

/** A packet header has room for no more (FTS-0001). */
const MAX_PACKET_PASSWORD = 8;
const DEFAULT_FOLDER = 'outbound';

function readNetworks(ftn: Ftn, bso: BsoSettings, root: string, faults: ConfigFaults): FtnNetwork[] {
  const written = Object.keys(ftn.networks);
  const defaultName = (bso.defaultNetwork ?? written[0])?.toLowerCase();
  // Unless the default is beyond doubt, ENiGMA½ names its folder like any other, and a mailer looks there.
  const undoubted = bso.defaultNetwork ?? (written.length === 1 ? written[0] : undefined);
  const networks: FtnNetwork[] = [];
  for (const [key, entry] of Object.entries(ftn.networks)) {
    const name = key.toLowerCase();
    const address = faults.address(
      entry,
      'localAddress',
      `The localAddress of network ${key}`,
      entry.defaultZone,
    );
    const isUsual = name === defaultName && (name === undoubted || !existsSync(join(root, name)));
    const isTaken =
      networks.some((other) => other.name === name) || (name === DEFAULT_FOLDER && name !== defaultName);
    if (isTaken || !/^[^./\\\p{Cc}][^/\\\p{Cc}]*$/u.test(name)) {
      faults.error(
        ftn.networks,
        key,
        `"${key}" cannot name an outbound folder of its own. Rename the network.`,
      );
    } else if (address) {
      const outbound = join(root, isUsual ? DEFAULT_FOLDER : name);
      networks.push({ name, address, defaultZone: entry.defaultZone ?? address.zone, outbound });
    }
  }
  return networks;
}

function namedNetwork(
  reading: Reading,
  container: object,
  key: string,
  name: string,
): FtnNetwork | undefined {
  const lower = name.toLowerCase();
  const written = Object.keys(reading.ftn.networks);
  // A network that is listed but faulty has had its own message.
  if (!written.some((each) => each.toLowerCase() === lower)) {
    const fix = suggestOr(name, written, 'Add it to messageNetworks.ftn.networks.');
    reading.faults.error(container, key, `There is no network "${name}". ${fix}`);
  }
  return reading.networks.find((network) => network.name === lower);
}

function readNodes(bso: BsoSettings, encoding: string, faults: ConfigFaults): FtnNode[] {
  return faults.patterned(bso.nodes, 'ftn_bso.nodes').map(({ key, pattern, entry }) => {
    const { packetPassword = '', packetType, archiveType } = entry;
    if (packetPassword.length > MAX_PACKET_PASSWORD) {
      const cause = `The packetPassword of ${key} is over ${MAX_PACKET_PASSWORD} characters, which is all a packet holds.`;
      faults.error(entry, 'packetPassword', `${cause} Agree on a shorter one.`);
    }
    if (packetType === '2.2')
      faults.warn(entry, 'packetType', `Lightbar sends ${key} type 2+ packets, not 2.2.`);
    const isZip = /^(application\/|\.)?zip$/i.test(archiveType ?? '');
    if (archiveType && !isZip) {
      faults.warn(
        entry,
        'archiveType',
        `Lightbar makes only zip bundles, so ${key} gets plain packets. Use zip.`,
      );
    }
    return {
      pattern,
      packetType: packetType === '2' ? '2' : '2+',
      packetPassword: packetPassword.slice(0, MAX_PACKET_PASSWORD),
      encoding: faults.encoding(entry, 'encoding', encoding),
      archiveType: isZip ? 'zip' : undefined,
      flavour: entry.exportType,
      fileCase: entry.fileCase,
    };
  });
}

function requireNode(reading: Reading, address: FtnAddress, container: object, key: string | number): void {
  if (bestMatch(reading.nodes, address)) return;
  const message = `Uplink ${formatAddress(address)} has no node, so no mail can be packed for it.`;
  reading.faults.error(container, key, `${message} Add it to scannerTossers.ftn_bso.nodes.`);
}

function readUplinks(
  reading: Reading,
  areaTag: string,
  entry: Ftn['areas'][string],
  zone?: number,
): FtnAddress[] {
  const { uplinks } = entry;
  const written: [object, string | number, string][] =
    typeof uplinks === 'string'
      ? (uplinks.match(/[^\s,]+/g) ?? []).map((text) => [entry, 'uplinks', text])
      : uplinks.map((text, index) => [uplinks, index, text]);
  if (written.length === 0) {
    const message = `Area ${areaTag} has no route: without uplinks, its messages go nowhere.`;
    reading.faults.error(entry, 'uplinks', `${message} Add one, like uplinks: ["21:1/100"].`);
  }
  const distinct = new Map<string, FtnAddress>();
  for (const [container, key, text] of written) {
    const address = reading.faults.address(container, key, `An uplink of area ${areaTag}`, zone, text);
    if (!address) continue;
    requireNode(reading, address, container, key);
    distinct.set(formatAddress(address), address);
  }
  return [...distinct.values()];
}

function readAreas(reading: Reading, conferences: BoardConfig['messageConferences']): FtnArea[] {
  const { ftn, faults } = reading;
  const messageAreas = Object.values(conferences).flatMap(({ areas }) => Object.keys(areas));
  const names = Object.keys(ftn.networks);
  const areas: FtnArea[] = [];
  for (const [areaTag, entry] of Object.entries(ftn.areas)) {
    const name = entry.network ?? (names.length === 1 ? names[0] : undefined);
    if (name === undefined) {
      faults.error(entry, 'network', `Area ${areaTag} has no route: it names no network. Add its network.`);
    }
    const network = name === undefined ? undefined : namedNetwork(reading, entry, 'network', name);
    const uplinks = readUplinks(reading, areaTag, entry, network?.address.zone);
    const echoTag = entry.tag.toUpperCase();
    const twin = areas.find((other) => other.echoTag === echoTag && other.network === network);
    if (!messageAreas.includes(areaTag)) {
      const fix = suggestOr(areaTag, messageAreas, 'Add it to a conference in messageConferences.');
      faults.error(ftn.areas, areaTag, `"${areaTag}" is not a message area. ${fix}`);
    } else if (areaTag === PRIVATE_AREA) {
      faults.error(
        ftn.areas,
        areaTag,
        'private_mail cannot be an echo, which everyone reads. Remove it here.',
      );
    } else if (!/^[!-~]+$/.test(echoTag)) {
      faults.error(entry, 'tag', `The tag of area ${areaTag} must be one word of ASCII, like FSX_GEN.`);
    } else if (twin) {
      faults.error(entry, 'tag', `Areas ${twin.areaTag} and ${areaTag} have the same tag. Change one.`);
    } else if (network) areas.push({ areaTag, echoTag, network, uplinks });
  }
  return areas;
}

function readRoutes(reading: Reading, fallback: FtnNetwork | undefined): NetmailRoute[] {
  const { bso, faults, networks } = reading;
  return faults.patterned(bso.netMail.routes, 'netMail.routes').flatMap(({ key, pattern, entry }) => {
    const named =
      entry.network === undefined ? undefined : namedNetwork(reading, entry, 'network', entry.network);
    const address = faults.address(entry, 'address', `The address of route ${key}`, named?.address.zone);
    if (!address) return [];
    requireNode(reading, address, entry, 'address');
    const network = named ?? networkByAddress(networks, address) ?? fallback;
    return network ? [{ pattern, address, network }] : [];
  });
}

function absolutePaths({ paths }: BsoSettings, board: BoardConfig['paths']): FtnConfig['paths'] {
  return {
    outbound: boardPath(board, paths.outbound),
    inbound: boardPath(board, paths.inbound),
    secInbound: boardPath(board, paths.secInbound),
    reject: boardPath(board, paths.reject),
    retain: paths.retain ? boardPath(board, paths.retain) : undefined,
  };
}

function assemble(
  config: BoardConfig,
  { ftn, originLine }: NetworkSettings,
  bso: BsoSettings,
  faults: ConfigFaults,
): FtnConfig | undefined {
  const paths = absolutePaths(bso, config.paths);
  const packetMsgEncoding = faults.encoding(bso, 'packetMsgEncoding', 'cp437');
  const networks = readNetworks(ftn, bso, paths.outbound, faults);
  const nodes = readNodes(bso, packetMsgEncoding, faults);
  const reading: Reading = { ftn, bso, faults, networks, nodes };
  const chosen = bso.defaultNetwork && namedNetwork(reading, bso, 'defaultNetwork', bso.defaultNetwork);
  const defaultNetwork = chosen || networks[0];
  const areas = readAreas(reading, config.messageConferences);
  const routes = readRoutes(reading, defaultNetwork);
  const binkp = readBinkpConfig(bso.binkp, config.paths, faults);
  const ticBlocks = [bso, ...Object.values(bso.nodes), ...Object.values(ftn.networks)];
  faults.unsupported(
    [[bso, 'ticAreas'], ...ticBlocks.map((block) => [block, 'tic'] as const)],
    'Lightbar does not import file echoes, so tic and ticAreas have no effect.',
  );
  if (Object.keys(ftn.networks).length === 0 && (binkp.inbound.enabled || binkp.nodes.length > 0)) {
    faults.warn(
      bso,
      'binkp',
      'BinkP is off, since the board has no address. Add messageNetworks.ftn.networks.',
    );
  }
  if (!defaultNetwork) return undefined;

  const aliases = Object.entries({ ...ftn.netMail.aliases, ...bso.netMail.aliases });
  return {
    networks,
    defaultNetwork,
    areas,
    nodes,
    routes,
    aliases: new Map(aliases.map(([alias, name]) => [alias.toLowerCase(), name])),
    originLine: originLine ?? config.general.boardName,
    schedule: { import: scheduleText(bso.schedule, 'import'), export: scheduleText(bso.schedule, 'export') },
    paths,
    packetTargetByteSize: bso.packetTargetByteSize,
    bundleTargetByteSize: bso.bundleTargetByteSize,
    packetMsgEncoding,
    packetAnsiMsgEncoding: faults.encoding(bso, 'packetAnsiMsgEncoding', 'cp437'),
    binkp,
  };
}

/**
 * `value` is undefined when no network is configured, or a value that all mail depends on is of the wrong type.
 * After any other error it holds what could be read.
 */
export function readFtnConfig(config: BoardConfig): {
  value: FtnConfig | undefined;
  diagnostics: Diagnostic[];
} {
  const placeOf = (key: string): ValidateOptions => ({ path: [key], at: locate(config, key) });
  const networks = salvage(
    messageNetworksSchema,
    config.messageNetworks ?? {},
    NETWORK_RULES,
    placeOf('messageNetworks'),
  );
  const tossers = salvage(
    scannerTossersSchema,
    config.scannerTossers ?? {},
    TOSSER_RULES,
    placeOf('scannerTossers'),
  );
  const faults = new ConfigFaults();
  const value =
    networks.value && tossers.value && assemble(config, networks.value, tossers.value.ftn_bso, faults);
  const diagnostics = tidyDiagnostics([
    ...networks.diagnostics,
    ...tossers.diagnostics,
    ...faults.diagnostics,
  ]);
  return { value, diagnostics };
}
