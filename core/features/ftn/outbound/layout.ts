// Where a link's files lie (FTS-5005, section 2): NETWORK[.zzz]/nnnnNNNN[.pnt/0000pppp].EXT, in hex.
import { basename, join } from 'node:path';
import type { FtnAddress } from '../address.ts';
import type { FtnConfig, FtnNetwork } from '../ftn-config.ts';
import { networkFor, nodeFor } from '../links.ts';
import { namesIn } from './disk.ts';

/** A folder, and the name that a link's files have in it before their extension, in lower case. */
export interface Place {
  readonly folder: string;
  readonly stem: string;
}

/** A place as found on the disk, with the link's files as they are spelled there. */
export interface FoundPlace extends Place {
  readonly address: FtnAddress;
  readonly names: string[];
}

const hex = (value: number, digits: number): string => value.toString(16).padStart(digits, '0');
const nodeStem = ({ net, node }: FtnAddress): string => hex(net, 4) + hex(node, 4);
const LINK_FILE = /^([0-9a-f]{8})\.([icdoh]ut|[icdfh]lo|req|bsy|last)$/;
const POINT_FOLDER = /^([0-9a-f]{8})\.pnt$/;

/** A name in the case that the link's `fileCase` asks for. */
export function spelledFor(config: FtnConfig, address: FtnAddress, name: string): string {
  return nodeFor(config, address)?.fileCase === 'upper' ? name.toUpperCase() : name;
}

/** Where we put a link's mail. */
export function homeOf(config: FtnConfig, address: FtnAddress): Place {
  const { outbound, defaultZone } = networkFor(config, address);
  const folder = address.zone === defaultZone ? outbound : `${outbound}.${hex(address.zone, 3)}`;
  if (address.point === 0) return { folder, stem: nodeStem(address) };
  const points = spelledFor(config, address, `${nodeStem(address)}.pnt`);
  return { folder: join(folder, points), stem: hex(address.point, 8) };
}

function zoneOfFolder(network: FtnNetwork, name: string): number | undefined {
  const base = basename(network.outbound);
  if (name === base) return network.defaultZone;
  const digits = name.startsWith(`${base}.`) ? name.slice(base.length + 1) : '';
  return /^[0-9a-f]{3,4}$/.test(digits) ? Number.parseInt(digits, 16) : undefined;
}

/** Each folder of the outbound, with the zone it serves, if it is any network's. */
async function zoneFolders(config: FtnConfig): Promise<{ folder: string; zone: number | undefined }[]> {
  const root = config.paths.outbound;
  return (await namesIn(root)).map((name) => ({
    folder: join(root, name),
    zone: config.networks
      .map((each) => zoneOfFolder(each, name.toLowerCase()))
      .find((zone) => zone !== undefined),
  }));
}

function nodeOfStem(zone: number, stem: string): FtnAddress {
  const number = Number.parseInt(stem, 16);
  return { zone, net: number >>> 16, node: number & 0xffff, point: 0 };
}

function group(folder: string, names: string[], addressOf: (stem: string) => FtnAddress): FoundPlace[] {
  const places = new Map<string, FoundPlace>();
  for (const name of names) {
    const stem = LINK_FILE.exec(name.toLowerCase())?.[1];
    if (!stem) continue;
    if (!places.has(stem)) places.set(stem, { folder, stem, address: addressOf(stem), names: [] });
    places.get(stem)?.names.push(name);
  }
  return [...places.values()];
}

async function placesIn(folder: string, zone: number, node?: FtnAddress): Promise<FoundPlace[]> {
  const names = (await namesIn(folder)).filter(
    (name) => !node || name.toLowerCase().startsWith(nodeStem(node)),
  );
  const places = group(folder, names, (stem) => nodeOfStem(zone, stem));
  for (const name of names) {
    const boss = POINT_FOLDER.exec(name.toLowerCase())?.[1];
    if (!boss) continue;
    const pointOf = (stem: string): FtnAddress => ({
      ...nodeOfStem(zone, boss),
      point: Number.parseInt(stem, 16),
    });
    places.push(...group(join(folder, name), await namesIn(join(folder, name)), pointOf));
  }
  return places;
}

/** Every place that has files for `only`, or for any link, in whatever network's folder and case. */
export async function findPlaces(config: FtnConfig, only?: FtnAddress): Promise<FoundPlace[]> {
  const places: FoundPlace[] = [];
  for (const { folder, zone } of await zoneFolders(config)) {
    if (zone !== undefined && (!only || only.zone === zone))
      places.push(...(await placesIn(folder, zone, only)));
  }
  return places.filter(({ address }) => !only || address.point === only.point);
}

/** Folders that hold mail and are no network's, as after a network is renamed. */
export async function findStrayFolders(config: FtnConfig): Promise<string[]> {
  const strays: string[] = [];
  for (const { folder, zone } of await zoneFolders(config)) {
    const places = zone === undefined ? await placesIn(folder, 0) : [];
    if (places.some(({ names }) => names.some((name) => /(ut|lo)$/i.test(name)))) strays.push(folder);
  }
  return strays;
}
