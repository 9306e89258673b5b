// A board's mail folders and mailer, and a line that can be cut.
import { createCipheriv, createHash } from 'node:crypto';
import { once } from 'node:events';
import { connect, createServer } from 'node:net';
import { join } from 'node:path';
import { expect, onTestFinished, vi } from 'vitest';
import { FakeClock } from '../../../core/base/runtime/fake-clock.ts';
import { Port } from '../../../core/engine/servers/port.ts';
import { parseAddress } from '../../../core/features/ftn/address.ts';
import { Mailer } from '../../../core/features/ftn/binkp/mailer.ts';
import { readFtnConfig } from '../../../core/features/ftn/ftn-config.ts';
import { Outbound } from '../../../core/features/ftn/outbound/outbound.ts';
import { defaultBoardConfig } from '../../../core/host/board/load-board-config.ts';
import { filesIn } from '../../support/binkd.ts';
import { scratchFolder, writeFiles } from '../../support/scratch.ts';

export const HUB = parseAddress('999:1/1');

/** The same noise for the same seed. */
export function noise(size, seed = '') {
  const key = createHash('md5').update(`${size} ${seed}`).digest();
  return createCipheriv('aes-128-ctr', key, key).update(Buffer.alloc(size));
}

/** Files as digests, which compare fast and print short. */
export function digests(files) {
  const digest = (content) => createHash('sha1').update(content).digest('hex');
  return Object.fromEntries(Object.entries(files).map(([name, content]) => [name, digest(content)]));
}

export function makeSystem({ networks = { testnet: '999:1/100' }, bso = {}, nodes = {}, ...options } = {}) {
  const folder = scratchFolder();
  const clock = new FakeClock();
  const logged = [];
  const note = (...args) => logged.push(JSON.stringify(args));
  const log = { trace: note, debug: note, info: note, warn: note, error: note, child: () => log };
  const system = {
    folder,
    clock,
    logged,
    results: [],
    arrivals: [],

    /** Replaces `binkp.nodes`. */
    configure(binkpNodes, inbound = { enabled: true, port: 0, address: '127.0.0.1' }) {
      const named = Object.entries(networks).map(([name, localAddress]) => [name, { localAddress }]);
      system.config = readFtnConfig(
        defaultBoardConfig(folder, {
          messageNetworks: { ftn: { networks: Object.fromEntries(named) } },
          scannerTossers: { ftn_bso: { ...bso, binkp: { ...bso.binkp, inbound, nodes: binkpNodes } } },
        }),
      ).value;
      system.outbound = new Outbound({ config: system.config, clock, log });
    },

    /** Links to the hub, which answers on `port`. */
    linkTo(port, settings = {}) {
      system.configure({ '999:1/1': { host: '127.0.0.1', port, sessionPassword: 'SAMPLE', ...settings } });
    },

    async queue(files, address = HUB, how = {}) {
      const link = await system.outbound.tryHold(address);
      writeFiles(link.folder, files);
      for (const name of Object.keys(files)) await link.add(join(link.folder, name), how);
      await link.release();
    },

    waiting: async (address = HUB) => (await system.outbound.status(address)).waiting,
    secure: () => digests(filesIn(system.config.paths.secInbound)),
    open: () => digests(filesIn(system.config.paths.inbound)),
    partials: () => Object.values(filesIn(system.config.binkp.tempDir)),
    async listen() {
      await port.update();
      return port.listener?.port;
    },

    /** The result of the session with this number, once it is over. */
    async session(number = 1) {
      await vi.waitFor(() => expect(system.results.length).toBeGreaterThanOrEqual(number), WAIT);
      return system.results[number - 1];
    },
  };
  system.configure(nodes);
  system.mailer = new Mailer({
    config: () => system.config,
    identity: () => ({ boardName: 'Night Shift ½', sysop: 'Ada', location: 'Loopback' }),
    clock,
    log,
    onReceived: (files) => system.arrivals.push(files),
    onSession: (result) => system.results.push(result),
    ...options,
  });
  const port = new Port(system.mailer.protocol, { clock, log });
  onTestFinished(() => Promise.all([port.close(), system.mailer.close()]));
  return system;
}

export const WAIT = { timeout: Number(process.env.LIGHTBAR_TEST_WAIT_MS ?? 20_000), interval: 5 };

/** Serves `answer` on loopback until the test ends, and gives the port. */
export async function serve(answer) {
  const sockets = [];
  const server = createServer({ allowHalfOpen: true }, (socket) => {
    sockets.push(socket.on('error', () => {}));
    answer(socket);
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  onTestFinished(() => {
    server.close();
    for (const socket of sockets) socket.destroy();
  });
  return server.address().port;
}

/** Relays calls to `port`, and drops each once `cutAfter` bytes have crossed it, both ways together. */
export async function faultyLine(port) {
  const line = { cutAfter: Number.POSITIVE_INFINITY, bytes: 0 };
  line.port = await serve((near) => {
    const far = connect({ host: '127.0.0.1', port, allowHalfOpen: true });
    line.bytes = 0;
    for (const [from, to] of [
      [near, far],
      [far, near],
    ]) {
      from.on('error', () => to.end()).on('end', () => to.end());
      from.on('data', (chunk) => {
        const passed = chunk.subarray(0, line.cutAfter - line.bytes);
        line.bytes += passed.length;
        if (to.writable) to.write(passed);
        if (line.bytes >= line.cutAfter) for (const socket of [near, far]) socket.end();
      });
    }
  });
  return line;
}
