// A board's tosser on a real database and real folders, and the packets to feed it.
import { existsSync, readdirSync, readFileSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { onTestFinished } from 'vitest';
import { FakeClock } from '../../../core/base/runtime/fake-clock.ts';
import { migrate } from '../../../core/base/storage/migrations.ts';
import { archiverOf } from '../../../core/base/zip/archivers.ts';
import { formatAddress, parseAddress } from '../../../core/features/ftn/address.ts';
import { readFtnConfig } from '../../../core/features/ftn/ftn-config.ts';
import { Outbound } from '../../../core/features/ftn/outbound/outbound.ts';
import { packBundle, unpackBundle } from '../../../core/features/ftn/packet/bundle.ts';
import { decodeMessage } from '../../../core/features/ftn/packet/decode.ts';
import { readHeader, writeHeader } from '../../../core/features/ftn/packet/header.ts';
import { joinPacket, packMessage, readMessages } from '../../../core/features/ftn/packet/packet.ts';
import { BUNDLE_LIMITS } from '../../../core/features/ftn/tosser/limits.ts';
import { ftnSchema } from '../../../core/features/ftn/tosser/schema.ts';
import { Tosser } from '../../../core/features/ftn/tosser/tosser.ts';
import { CONTRIBUTIONS } from '../../../core/features/index.ts';
import { MessageBase } from '../../../core/features/messages/message-base.ts';
import { selectMessages } from '../../../core/features/messages/rows.ts';
import { messagesSchema } from '../../../core/features/messages/schema.ts';
import { openBoardData } from '../../../core/host/board/board-data.ts';
import { loadBoardConfig } from '../../../core/host/board/load-board-config.ts';
import { carryMail } from '../../support/crashmail.ts';
import { scratchFolder, writeFiles } from '../../support/scratch.ts';

export const US = '21:3/7';
export const HUB = '21:3/100';
export const MINUTE = 60_000;

function settingsFor({
  address = US,
  networks = { fsxnet: { localAddress: address } },
  uplinks = [HUB],
  areas = { general: { network: 'fsxnet', tag: 'FSX_GEN', uplinks } },
  nodes = { '21:*': { packetPassword: 'SECRET' } },
  ...bso
}) {
  return {
    general: { boardName: 'The Lantern' },
    messageConferences: { net: { areas: { general: {}, other: {} } } },
    messageNetworks: { ftn: { networks, areas } },
    scannerTossers: { ftn_bso: { nodes, ...bso } },
  };
}

/** Ada is the sysop. `configure` stands for a reload of the config. */
export async function openSystem(
  settings = {},
  { clock = new FakeClock(Date.now() + 10 * MINUTE), contributions = CONTRIBUTIONS } = {},
) {
  const folder = scratchFolder();
  let board = {};
  let ftn = {};
  const configure = (more) => {
    writeFiles(folder, { 'config/config.hjson': JSON.stringify(settingsFor({ ...settings, ...more })) });
    board = loadBoardConfig(folder).value;
    ftn = readFtnConfig(board).value;
  };
  configure();

  const logged = [];
  const record = (...line) => logged.push(JSON.stringify(line));
  const log = { trace: record, debug: record, info: record, warn: record, error: record, child: () => log };
  const passwordCost = { memoryKiB: 8, passes: 1, lanes: 1 };
  const { storage, users, stats } = await openBoardData({ config: () => board, clock, log, passwordCost });
  onTestFinished(() => storage.close());
  const database = storage.board;
  await migrate(database, [messagesSchema, ftnSchema]);
  const addUser = (username, properties) =>
    users.create({ username, password: 'lantern-42', properties, trusted: true });
  await addUser('Ada');
  const messages = await MessageBase.open({
    database,
    clock,
    log,
    stats,
    config: () => board,
    contributions,
  });
  const tosser = new Tosser({ database, messages, users, clock, log, config: () => ftn });
  const { paths } = ftn;
  const outboundOf = (link) => {
    const node = { ...parseAddress(link), point: 0 };
    return new Outbound({ config: ftn, clock, log }).folderOf(node);
  };
  const carry = (link, inbound) => carryMail(outboundOf(link), link, inbound);

  let dropped = 0;
  return {
    ...{ folder, clock, logged, database, messages, tosser, paths, configure, addUser, outboundOf, carry },
    /** Puts a file in the secure inbound, or another folder. */
    drop(bytes, name = `${String(++dropped).padStart(8, '0')}.pkt`, inbound = paths.secInbound) {
      writeFiles(inbound, { [name]: bytes });
      return join(inbound, name);
    },
    async post(more) {
      const message = { areaTag: 'general', from: 'Ada', to: 'All', subject: 'Hello', body: 'Hi.', ...more };
      return (await messages.post(message)).id;
    },
    stored: (areaTag = 'general') => selectMessages(database, 'area_tag = ? ORDER BY m.id', [areaTag]),
    /** Takes what waits for a link, as a mailer would, and reads it. */
    async collect(link = HUB) {
      const inbound = join(folder, 'collected');
      const arrived = [];
      for (const name of carry(link, inbound)) {
        arrived.push(
          ...(await messagesIn(readFileSync(join(inbound, name)))).map((each) => ({ ...each, name })),
        );
        rmSync(join(inbound, name));
      }
      return arrived;
    },
  };
}

export const namesIn = (folder) => (existsSync(folder) ? readdirSync(folder).sort() : []);

async function messagesIn(file) {
  const packets = archiverOf(file) === 'ZIP' ? await unpackBundle(file, BUNDLE_LIMITS) : [{ bytes: file }];
  return packets.flatMap(({ bytes }) => {
    const { from, to, ...rest } = readHeader(bytes);
    const header = { from: formatAddress(from), to: formatAddress(to), ...rest };
    return [...readMessages(bytes)].map((packed) => {
      return { ...decodeMessage(packed, 'cp437'), text: packed.text, header };
    });
  });
}

function message({ lines, ...fields }) {
  return {
    origin: { net: 3, node: 100 },
    destination: { net: 3, node: 7 },
    attributes: 0,
    cost: 0,
    date: '01 Jun 29  12:00:00',
    from: 'Bo Diddle',
    to: 'All',
    text: lines.map((line) => (line ? `${line}\r` : '')).join(''),
    ...fields,
  };
}

/** An echomail from 21:9/9, whose MSGID follows from its subject unless it is given. */
export function echo(subject, more = {}) {
  const { area = 'FSX_GEN', msgId = `21:9/9 ${subject}`, kludges = [], body = 'Some words.', ...rest } = more;
  const { end = ['--- Test', ' * Origin: Far Away (21:9/9)', 'SEEN-BY: 3/7 100 9/9'], ...fields } = rest;
  const head = [msgId && `MSGID: ${msgId}`, ...kludges].map((line) => line && `\x01${line}`);
  return message({ subject, lines: [`AREA:${area}`, ...head, body, ...end], ...fields });
}

export function netmail(subject, { toAddress = US, to = 'Ada', kludges = [], end = [], ...fields } = {}) {
  const [node, point] = toAddress.split('.');
  const head = [`INTL ${node} 21:9/9`, point && `TOPT ${point}`, `MSGID: 21:9/9 ${subject}`, ...kludges];
  const lines = [...head.map((line) => line && `\x01${line}`), 'In private.', ...end];
  return message({ subject, to, attributes: 1, lines, ...fields });
}

export function packet(messages, { from = HUB, to = US, password = 'SECRET', type = '2+' } = {}) {
  const header = writeHeader({ type, from: parseAddress(from), to: parseAddress(to), password }, 0);
  return joinPacket(header, messages.map(packMessage));
}

export function bundle(files) {
  const named = Object.entries(files).map(([name, bytes]) => ({ name, bytes }));
  return packBundle(named, Date.now());
}

export const subjects = (messages) => messages.map(({ subject }) => subject);
