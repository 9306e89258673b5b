// The built command against Debian's binkd and CrashMail, which together are the hub 999:1/1.

import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import Hjson from 'hjson';
import { expect, test, vi } from 'vitest';
import { makeBinkd } from '../../support/binkd.ts';
import { CHECKOUT, copyShippedBoard, logInAs, PASSWORD } from '../../support/board.ts';
import { Caller } from '../../support/caller.ts';
import { lightbar, startProcess } from '../../support/cli.ts';
import { CRASHMAIL_PROGRAMS, CrashMail } from '../../support/crashmail.ts';
import { freePort } from '../../support/ports.ts';
import { needPrograms } from '../../support/programs.ts';

const [US, HUB, SECRET] = ['999:1/100', '999:1/1', 'SAMPLE'];
const SLOW = { timeout: 240_000 };
const until = (check) => vi.waitFor(check, { timeout: 60_000, interval: 50 });

function makeHub(context) {
  needPrograms(context, ...CRASHMAIL_PROGRAMS);
  const binkd = makeBinkd(context);
  const links = { [US]: { password: SECRET, zip: true } };
  const tosser = new CrashMail({
    address: HUB,
    links,
    areas: { GEN: [US], ADS: [US] },
    folder: binkd.folder,
  });
  binkd.outbound = tosser.outbound;
  const toss = async () => expect(await tosser.toss()).toMatchObject({ bad: 0 });
  return { binkd, tosser, toss };
}

function makeBoard({ binkp, advert }) {
  const config = Hjson.parse(readFileSync(join(CHECKOUT, 'config/config.hjson'), 'utf8'));
  const echo = (tag) => ({ network: 'testnet', tag, uplinks: [HUB] });
  const action = '@method:mods/message_post_evt/message_post_evt.js:messagePostEvent';
  const args = ['net_gen,net_ads', 'advert.txt', '{"subject": "Call us"}'];
  Object.assign(config, {
    loginServers: { telnet: { address: '127.0.0.1' } },
    logging: { rotatingFile: { level: 'debug', fileName: 'board.log' } },
    messageConferences: { net: { default: true, areas: { net_gen: { default: true }, net_ads: {} } } },
    messageNetworks: {
      ftn: {
        networks: { testnet: { localAddress: `${US}@testnet` } },
        areas: { net_gen: echo('GEN'), net_ads: echo('ADS') },
      },
    },
    scannerTossers: { ftn_bso: { nodes: { [HUB]: { packetPassword: SECRET, archiveType: 'zip' } }, binkp } },
    eventScheduler: { events: { advert: { action, args, ...advert } } },
  });
  const folder = copyShippedBoard({
    'config/config.hjson': JSON.stringify(config),
    'advert.txt': 'Call %BN today.',
  });
  const run = (...line) => lightbar([...line, '--board', folder], { input: PASSWORD });
  const logFile = join(folder, 'logs/board.log');
  return {
    folder,
    run,
    list: async (area) => JSON.parse((await run('messages', 'list', area, '--json')).out),
    logLines: () => (existsSync(logFile) ? readFileSync(logFile, 'utf8').split('\n').length : 0),
  };
}

const callingOut = (port, pullSchedule) => ({
  pullSchedule,
  crashmailDebounceMs: 0,
  nodes: { [HUB]: { host: '127.0.0.1', port, sessionPassword: SECRET } },
});

test.for(['the board', 'the hub'])(
  'with %s calling, a scheduled post arrives and a caller reads the reply',
  SLOW,
  async (side, context) => {
    const hub = makeHub(context);
    const port = side === 'the board' ? await hub.binkd.serve() : await freePort();
    const answering = {
      inbound: { enabled: true, address: '127.0.0.1', port },
      nodes: { [HUB]: { sessionPassword: SECRET, pull: false } },
    };
    const board = makeBoard({
      binkp: side === 'the board' ? callingOut(port, 'every 1 seconds') : answering,
      advert: { schedule: 'every 7 days', runOnStart: true },
    });
    const letHubCall = async () => side === 'the hub' && expect(await hub.binkd.poll(port)).toBe(true);
    await board.run('user', 'add', 'Ada', '--password-stdin');
    const running = await startProcess(board.folder);

    await until(async () => {
      await letHubCall();
      await hub.toss();
      for (const tag of ['GEN', 'ADS'])
        expect(hub.tosser.messages(tag)).toMatchObject([
          { from: 'Ada', subject: 'Call us', text: expect.stringContaining('Call A Lightbar Board today.') },
        ]);
    });
    const [{ msgId }] = hub.tosser.messages('GEN');
    await hub.tosser.post({
      area: 'GEN',
      to: 'Ada',
      subject: 'Re: Call us',
      text: 'Dialling as we speak',
      replyTo: msgId,
    });
    await until(async () => {
      await letHubCall();
      const [advert, reply] = await board.list('net_gen');
      expect(reply).toMatchObject({ from: 'Hub Keeper', fromAddress: HUB, replyToId: advert.id });
    });

    const caller = new Caller(running.port, { rows: 24 });
    await caller.sees('Log in');
    await caller.press(`l${logInAs('Ada')}`);
    await caller.sees('Welcome, Ada');
    await caller.press('ml');
    await caller.sees('Re: Call us');
    await caller.press('{end}{enter}');
    await caller.sees(/Hub Keeper.*Dialling as we speak.* \* Origin: The Hub/s);
    expect(hub.tosser.messages('BAD')).toEqual([]);
    expect(running.err).toBe('');
  },
);

test(
  'killed again and again amid posts, exports, calls and tosses, each message is there once',
  SLOW,
  async (context) => {
    const hub = makeHub(context);
    const board = makeBoard({
      binkp: callingOut(await hub.binkd.serve(), 'every 1 seconds'),
      advert: { schedule: 'every 1 seconds', runOnStart: true },
    });
    const sent = [];
    // How far the log gets before each kill. The board runs on while it is read, so no two runs are alike.
    for (const [round, lines] of [1, 3, 5, 8, 11, 14, 18, 23, 30, 40].entries()) {
      // Ten in all: CrashMail has ten bundle names for a day, and loses mail when it uses one again.
      sent.push(await hub.tosser.post({ area: 'GEN', subject: `Round ${round}`, text: 'Hello' }));
      const before = board.logLines();
      const running = await startProcess(board.folder);
      await vi.waitFor(() => expect(board.logLines()).toBeGreaterThan(before + lines), {
        timeout: 60_000,
        interval: 1,
      });
      running.child.kill('SIGKILL');
      await running.finished;
      await hub.binkd.finished(0);
      await hub.toss();
    }

    // One more start finishes the post that the last kill cut off.
    const ownIn = async (area) => (await board.list(area)).filter(({ fromAddress }) => fromAddress !== HUB);
    const running = await startProcess(board.folder);
    await until(async () =>
      expect((await board.list('net_gen')).filter(({ fromAddress }) => fromAddress === HUB)).toHaveLength(
        sent.length,
      ),
    );
    running.child.kill('SIGTERM');
    await running.finished;
    await until(async () => expect(await board.run('mail', 'poll')).toMatchObject({ code: 0 }));
    await hub.binkd.finished(0);
    await hub.toss();

    const posted = [await ownIn('net_gen'), await ownIn('net_ads')].map((own) =>
      own.map(({ msgId }) => msgId).sort(),
    );
    const arrived = ['GEN', 'ADS'].map((tag) =>
      hub.tosser
        .messages(tag)
        .map(({ msgId }) => msgId)
        .filter((id) => !sent.includes(id))
        .sort(),
    );
    expect(posted[0].length).toBeGreaterThanOrEqual(5);
    expect(posted[1]).toHaveLength(posted[0].length);
    expect(arrived).toEqual(posted);
    const received = (await board.list('net_gen')).filter(({ fromAddress }) => fromAddress === HUB);
    expect(received.map(({ msgId }) => msgId).sort()).toEqual(sent);
    expect(JSON.parse((await board.run('mail', 'status', '--json')).out)).toMatchObject({
      unexported: [],
      inbound: [],
      rejected: [],
      links: [{ since: null }],
    });
  },
);
