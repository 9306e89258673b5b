import { locateWritten } from '../../base/config/source-location.ts';
import type { BoardConfig } from '../../engine/config/board-config.ts';
import { boardPath } from '../../engine/config/board-paths.ts';
import type { Endpoint } from '../../engine/servers/port.ts';
import { type AddressPattern, addressOfPattern, type FtnAddress } from './address.ts';
import type { ConfigFaults } from './config-faults.ts';
import type { BsoSettings } from './ftn-schema.ts';
import { type ScheduleText, scheduleText } from './schedule-text.ts';

export interface BinkpNode {
  /** The addresses that its password covers. A whole address does not cover its points. */
  readonly pattern: AddressPattern;
  /** Absent for a wildcard, which only supplies a password for those who call. */
  readonly address: FtnAddress | undefined;
  /** Absent for a node that cannot be called. */
  readonly host: string | undefined;
  readonly port: number;
  readonly password: string | undefined;
  readonly pull: boolean;
  readonly allowPlainPassword: boolean;
}

export interface BinkpConfig {
  readonly inbound: Endpoint & { readonly enabled: boolean };
  /** Absent when it is turned off, or no node is pulled. */
  readonly pullSchedule: ScheduleText | undefined;
  readonly crashmailDebounceMs: number;
  readonly staleLockMaxAgeMs: number;
  readonly tempDir: string;
  readonly inboundTempMaxAgeMs: number;
  readonly nodes: readonly BinkpNode[];
}

type Settings = BsoSettings['binkp'];

function readNodes({ nodes }: Settings, faults: ConfigFaults): BinkpNode[] {
  return faults.patterned(nodes, 'binkp.nodes').map(({ key, pattern, entry }) => {
    const address = key.includes('*') ? undefined : addressOfPattern(pattern);
    if (!address && entry.host) {
      faults.warn(
        entry,
        'host',
        `"${key}" is a wildcard, which is never called. List the node's own address.`,
      );
    } else if (address && !entry.host && entry.pull) {
      const report = locateWritten(entry, 'pull') ? 'error' : 'warn';
      faults[report](nodes, key, `BinkP node ${key} is pulled but has no host. Add one, or set pull: false.`);
    }
    // A link that the sysop wants encrypted is never called in the clear.
    const host = (address && !entry.tls && entry.host) || undefined;
    return {
      pattern: address ?? pattern,
      address,
      host,
      port: entry.port,
      // A dash is BinkP's word for no password.
      password: entry.sessionPassword === '-' ? undefined : entry.sessionPassword || undefined,
      pull: entry.pull && host !== undefined,
      allowPlainPassword: entry.allowPlainPassword,
    };
  });
}

export function readBinkpConfig(
  settings: Settings,
  board: BoardConfig['paths'],
  faults: ConfigFaults,
): BinkpConfig {
  const { inbound, crashmailDebounceMs, staleLockMaxAgeMs, inboundTempMaxAgeMs } = settings;
  const nodes = readNodes(settings, faults);
  faults.unsupported([[settings, 'freq']], 'Lightbar does not answer file requests, so freq has no effect.');
  faults.unsupported(
    [inbound, ...Object.values(settings.nodes)].map((block) => [block, 'tls']),
    'Lightbar has no BinkP over TLS: it opens no TLS port, and does not call a node that has tls. Remove it.',
  );
  return {
    inbound: {
      enabled: inbound.enabled,
      port: inbound.port,
      address: inbound.address || undefined,
      proxyProtocol: inbound.proxyProtocol,
    },
    pullSchedule: nodes.some(({ pull }) => pull) ? scheduleText(settings, 'pullSchedule') : undefined,
    crashmailDebounceMs,
    staleLockMaxAgeMs,
    tempDir: boardPath(board, settings.tempDir),
    inboundTempMaxAgeMs,
    nodes,
  };
}
