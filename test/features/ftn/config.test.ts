import { readFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { expect, test } from 'vitest';
import { z } from 'zod';
import { formatAddress, parseAddress } from '../../../core/features/ftn/address.ts';
import { LIMITS } from '../../../core/features/ftn/binkp/limits.ts';
import { readFtnConfig } from '../../../core/features/ftn/ftn-config.ts';
import { messageNetworksSchema, scannerTossersSchema } from '../../../core/features/ftn/ftn-schema.ts';
import { nodeFor, routeFor } from '../../../core/features/ftn/links.ts';
import { loadBoardConfig } from '../../../core/host/board/load-board-config.ts';
import { attempt } from '../../base/config/loading.ts';

const GOOD = `messageConferences: { fsx: { areas: { fsx_general: {}, fsx_ads: {} } } }
messageNetworks: {
  ftn: {
    networks: { fsxnet: { localAddress: "21:1/121" } }
    areas: {
      fsx_general: {
        network: fsxNet
        tag: fsx_gen
        uplinks: ["21:1/100"]
      }
    }
    netMail: { aliases: { SysOp: "Ada" } }
  }
}
scannerTossers: {
  ftn_bso: {
    schedule: { export: "every 1 hours or @immediate" }
    nodes: {
      "21:1/*": { packetType: 2 }
      "21:1/100": {
        packetType: 2+
        packetPassword: SECRET
        archiveType: ZIP
        encoding: utf-8
      }
    }
    netMail: { routes: { "21:*": { address: "21:1/100", network: "fsxnet" } } }
    binkp: {
      nodes: {
        "21:1/100": { host: "hub.example", sessionPassword: "SECRET2" }
      }
    }
  }
}
`;

function read(text, files = {}) {
  const load = (folder) => readFtnConfig(loadBoardConfig(folder).value);
  return attempt({ 'config/config.hjson': text, ...files }, load);
}

test.for(['general: {}', 'scannerTossers: { ftn_bso: {} }'])(
  'a board with only %s has no networks',
  (text) => {
    expect(read(text)).toMatchObject({ value: undefined, report: [] });
  },
);

test('settings become typed values, with defaults', () => {
  const { value, report, folder } = read(GOOD);
  const hub = parseAddress('21:1/100');
  const network = { name: 'fsxnet', address: parseAddress('21:1/121'), defaultZone: 21 };
  expect(report).toEqual([]);
  expect(value).toMatchObject({
    defaultNetwork: { ...network, outbound: join(folder, 'mail/ftn_out/outbound') },
    areas: [{ areaTag: 'fsx_general', echoTag: 'FSX_GEN', network, uplinks: [hub] }],
    aliases: new Map([['sysop', 'Ada']]),
    originLine: 'Lightbar BBS',
    schedule: { import: undefined, export: { text: 'every 1 hours or @immediate', at: { line: 17 } } },
    paths: { secInbound: join(folder, 'mail/ftn_secin'), retain: undefined },
    binkp: {
      inbound: { enabled: false, port: 24554 },
      pullSchedule: { text: 'every 15 minutes' },
      nodes: [{ address: hub, host: 'hub.example', port: 24554, password: 'SECRET2', pull: true }],
    },
  });
  expect(
    [hub, parseAddress('21:1/7'), parseAddress('21:2/7')].map((each) => nodeFor(value, each)),
  ).toMatchObject([
    { packetType: '2+', packetPassword: 'SECRET', archiveType: 'zip', encoding: 'utf8', flavour: 'crash' },
    { packetType: '2', packetPassword: '', archiveType: undefined, encoding: 'cp437' },
    undefined,
  ]);
  expect(routeFor(value, parseAddress('21:4/9'))).toMatchObject({ address: hub, network });
  expect(routeFor(value, parseAddress('46:4/9'))).toBeUndefined();
});

test('uplinks may be one string, with the zone left out', () => {
  const { value } = read(GOOD.replace('["21:1/100"]', '21:1/100 1/101 1/100'));
  expect(value.areas[0].uplinks.map((each) => formatAddress(each))).toEqual(['21:1/100', '21:1/101']);
});

test('of several networks the first has the folder "outbound", unless it already has its own', () => {
  const text = GOOD.replace('"21:1/121" }', '"21:1/121" }, AgoraNet: { localAddress: "46:1/5" }');
  const folders = (...args) => read(...args).value.networks.map(({ outbound }) => basename(outbound));
  expect(folders(text)).toEqual(['outbound', 'agoranet']);
  expect(folders(text, { 'mail/ftn_out/fsxnet/a': '' })).toEqual(['fsxnet', 'agoranet']);
  expect(folders(text.replace('ftn_bso: {', '$&\ndefaultNetwork: agoranet'))).toEqual(['fsxnet', 'outbound']);
});

test.for([
  ['"21:1/121"', '"21:1"', /:4: error: The localAddress of network fsxnet is not an address/],
  ['["21:1/100"]', '["SECRET"]', /:9: error: An uplink of area fsx_general is not an address/],
  ['"21:1/*"', '"21-1"', /:19: error: "21-1" in ftn_bso.nodes is not an address/],
  [
    'fsx_general: {\n',
    'fsx_genral: {\n',
    /:6: error: "fsx_genral" is not a message area. Did you mean "fsx_general"/,
  ],
  ['fsx_general: {\n', 'private_mail: {\n', /:6: error: private_mail cannot be an echo/],
  ['network: fsxNet', 'network: fxsnet', /:7: error: There is no network "fxsnet". Did you mean "fsxnet"/],
  ['["21:1/100"]', '[]', /:9: error: Area fsx_general has no route/],
  ['["21:1/100"]', '["21:2/100"]', /:9: error: Uplink 21:2\/100 has no node/],
  ['address: "21:1/100"', 'address: "21:2/1"', /:27: error: Uplink 21:2\/1 has no node/],
  ['tag: fsx_gen', 'tag: fsx gen', /:8: error: The tag of area fsx_general must be one word/],
  [
    'areas: {\n',
    '$&fsx_ads: { tag: "FSX_GEN", uplinks: "1/1" }\n',
    /:9: error: Areas fsx_ads and fsx_general/,
  ],
  [
    'networks: {',
    '$& "../up": { localAddress: "1:1/1" },',
    /:4: error: "..\/up" cannot name an outbound folder/,
  ],
  ['host: "hub.example"', 'pull: true', /:30: error: BinkP node 21:1\/100 is pulled but has no host/],
  ['host: "hub.example",', '', /:30: warning: BinkP node 21:1\/100 is pulled but has no host/],
  ['"21:1/100": { host', '"21:*": { host', /:30: warning: "21:\*" is a wildcard, which is never called/],
  ['SECRET\n', 'SECRET789\n', /:22: error: The packetPassword of 21:1\/100 is over 8 characters/],
  [
    '"SECRET2"',
    '"@environment:LIGHTBAR_UNSET"',
    /:30: error: .*sessionPassword has a directive that gave no value/,
  ],
  ['"SECRET2"', '["SECRET2"]', /:30: error: .*sessionPassword must be text/],
  ['sessionPassword', 'sesionPassword', /:30: warning: Unknown key .* Did you mean "sessionPassword"/],
  ['ZIP', 'arj', /:23: warning: Lightbar makes only zip bundles/],
  ['utf-8', 'klingon', /:24: warning: encoding names no known encoding/],
  [
    '{ packetType: 2 }',
    '{ tic: { password: "SECRET" } }, "1:*": { tic: {} }',
    /:19: warning: .* file echoes/,
  ],
  [
    'binkp: {',
    '$& freq: { enabled: true }, inbound: { tls: { enabled: false } }',
    /:28: warning: .* file requests/,
  ],
])('%j written as %j is reported once, at its line', ([right, wrong, message]) => {
  const { report } = read(GOOD.replace(right, wrong));
  expect(report).toEqual([expect.stringMatching(message)]);
  expect(report[0]).not.toContain('SECRET');
});

const manual = () => readFileSync(new URL('../../../docs/reference/binkp.md', import.meta.url), 'utf8');

test("the manual's examples are free of faults", () => {
  const [, example] = /```hjson\n(.*?)```/s.exec(manual());
  expect(read(example)).toMatchObject({ report: [], value: { binkp: { inbound: { enabled: true } } } });
});

test("the manual's BinkP keys are the schema's", () => {
  const rows = (schema, path) =>
    Object.entries(schema.properties ?? {}).flatMap(([key, child]) => {
      const initial = child.default ?? child.prefault;
      const shown = initial === undefined ? '' : `\`${initial}\``;
      if (child.description) return [`| \`${path}${key}\` | ${shown} | ${child.description} |`];
      return child.properties
        ? rows(child, `${path}${key}.`)
        : rows(child.additionalProperties ?? {}, `${key}.ADDRESS.`);
    });
  const [networks, tossers] = [messageNetworksSchema, scannerTossersSchema].map((each) =>
    z.toJSONSchema(each),
  );
  expect(networks.properties.originLine.type).toBe('string');
  const table = /## Keys\n.*?\n## /s.exec(manual())[0].match(/^\| `.*$/gm);
  const unpadded = (row) => row.replace(/ +/g, ' ');
  expect(table.map(unpadded)).toEqual(rows(tossers.properties.ftn_bso.properties.binkp, '').map(unpadded));
});

test("the manual's limits are the code's", () => {
  const units = { KiB: 2 ** 10, MiB: 2 ** 20, GiB: 2 ** 30, minute: 60_000, second: 1000 };
  const stated = manual()
    .split('## Limits')[1]
    .matchAll(/\| ([\d,]+) ?(.iB|minute|second)?/g);
  const figures = [...stated].map(([, figure, unit]) => Number(figure.replace(',', '')) * (units[unit] ?? 1));
  expect(figures).toEqual(Object.values(LIMITS));
});
