// Debian's binkd as another system on loopback.

import { spawn } from 'node:child_process';
import { once } from 'node:events';
import {
  appendFileSync,
  existsSync,
  mkdirSync,
  readdirSync,
  readFileSync,
  rmSync,
  writeFileSync,
} from 'node:fs';
import { delimiter, join } from 'node:path';
import { onTestFinished, vi } from 'vitest';
import { freePort } from './ports.ts';
import { needPrograms } from './programs.ts';
import { scratchFolder, writeFiles } from './scratch.ts';

/** Each file in a folder, by name. */
export function filesIn(folder) {
  const entries = existsSync(folder) ? readdirSync(folder, { withFileTypes: true }) : [];
  const names = entries.filter((entry) => entry.isFile()).map(({ name }) => name);
  return Object.fromEntries(names.map((name) => [name, readFileSync(join(folder, name))]));
}

/**
 * A system in the network `testnet`, linked to the board at `link`. Nothing runs until `serve` or `poll`.
 * `flags` are those of its `node` line, and `extra` holds further lines of its config.
 */
export function makeBinkd(
  context,
  { addresses = ['999:1/1'], link = '999:1/100', password = 'SAMPLE', flags = '-md', extra = [] } = {},
) {
  // Debian puts it where only root's PATH looks.
  if (!process.env.PATH.split(delimiter).includes('/usr/sbin')) process.env.PATH += `${delimiter}/usr/sbin`;
  needPrograms(context, 'binkd');
  const folder = scratchFolder({ 'binkd.log': '' });
  const [outbound, inbound, openInbound, partial] = ['outbound', 'in', 'in-open', 'partial'].map((name) => {
    mkdirSync(join(folder, name));
    return join(folder, name);
  });
  const log = () => readFileSync(join(folder, 'binkd.log'), 'latin1');
  let runs = 0;

  function run(args, { port = 1, linkPort = 1 }) {
    const config = join(folder, `binkd-${runs++}.cfg`);
    const lines = [
      `domain testnet ${binkd.outbound} ${Number.parseInt(addresses[0], 10)}`,
      `address ${addresses.map((address) => `${address}@testnet`).join(' ')}`,
      ...['sysname "Uplink"', 'location "Loopback"', 'sysop "Test"', 'nodeinfo 115200,TCP,BINKP'],
      ...[`inbound ${inbound}`, `inbound-nonsecure ${openInbound}`, `temp-inbound ${partial}`],
      ...[`log ${join(folder, 'binkd.log')}`, 'loglevel 6', 'conlog 0', 'timeout 20', 'call-delay 1'],
      // One try for each poll: a failure puts the link on hold.
      ...['try 1', 'hold 600', 'rescan-delay 1', `listen 127.0.0.1:${port}`],
      `node ${link}@testnet ${flags} 127.0.0.1:${linkPort} ${password ?? '-'}`,
      ...extra,
    ];
    writeFileSync(config, `${lines.join('\n')}\n`);
    // It forks for each session, so it gets a process group to be stopped by.
    const child = spawn('binkd', [...args, config], { stdio: 'ignore', detached: true });
    const exited = once(child, 'exit');
    const stop = async () => {
      if (child.exitCode === null && child.signalCode === null) process.kill(-child.pid, 'SIGKILL');
      await exited;
    };
    onTestFinished(stop);
    return { exited, stop };
  }

  const [net, node] = /(\d+)\/(\d+)/.exec(link).slice(1);
  const stem = [net, node].map((part) => Number(part).toString(16).padStart(4, '0')).join('');
  const sessionsEnded = () => log().match(/session closed, quitting/g)?.length ?? 0;
  const binkd = {
    folder,
    /** Set it before starting to share a board's outbound. */
    outbound,
    inbound,
    openInbound,
    partial,
    log,
    /** The file of the link that has this extension, such as `flo` or `out`. */
    linkFile: (extension) => join(binkd.outbound, `${stem}.${extension}`),

    /** Lists `files` (name to content) for the link, to be deleted once sent. */
    queue(files) {
      writeFiles(binkd.outbound, files);
      for (const name of Object.keys(files)) {
        appendFileSync(binkd.linkFile('flo'), `^${join(binkd.outbound, name)}\n`);
      }
    },

    /** Answers calls, and gives the port. */
    async serve() {
      const port = await freePort();
      run(['-s'], { port });
      await binkd.logged(`listen on 127.0.0.1:${port}`);
      return port;
    },

    /** Calls the link once, on that port of loopback. Tells whether binkd thinks that it went well. */
    async poll(linkPort) {
      rmSync(binkd.linkFile('hld'), { force: true });
      const [from, before] = [log().length, sessionsEnded()];
      const { stop } = run(['-p', '-P', `${link}@testnet`], { linkPort });
      await binkd.finished(before + 1);
      await stop();
      return /done \(to .*, OK,/.test(log().slice(from));
    },

    logged: (text) => until(() => log().includes(text), `binkd to log "${text}"`),

    /** Waits until `count` sessions in all are over and have let go of the link. */
    finished: (count = 1) =>
      until(
        () => sessionsEnded() >= count && !['bsy', 'csy'].some((each) => existsSync(binkd.linkFile(each))),
        `binkd to finish session ${count}`,
      ),
  };

  function until(isDone, what) {
    const check = () => {
      if (!isDone()) throw new Error(`Waited in vain for ${what}. Its log:\n${log().slice(-3000)}`);
    };
    return vi.waitFor(check, { timeout: Number(process.env.LIGHTBAR_TEST_WAIT_MS ?? 20_000), interval: 10 });
  }

  return binkd;
}
