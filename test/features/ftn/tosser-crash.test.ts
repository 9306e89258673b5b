import { readdirSync, readFileSync, renameSync, rmSync } from 'node:fs';
import { dirname, join } from 'node:path';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { systemClock } from '../../../core/base/runtime/clock.ts';
import { LIGHTBAR, launch } from '../../support/cli.ts';
import { bundle, echo, HUB, namesIn, netmail, openSystem, packet, subjects } from './tosser-system.ts';

const POINT = '21:3/7.1';
/** `LIGHTBAR_TEST_KILLS=500` makes a longer trial. */
const KILLS = Number(process.env.LIGHTBAR_TEST_KILLS ?? 16);

/** A board in the middle of traffic of every kind, and the ledger of what must come of it. */
async function busyBoard() {
  const nodes = { [HUB]: { packetPassword: 'SECRET', archiveType: 'zip' }, [POINT]: {} };
  const system = await openSystem({ uplinks: [HUB, POINT], nodes }, { clock: systemClock });
  const expected = { general: [], private_mail: [], [HUB]: [], [POINT]: [], rejects: [] };
  const sent = { [HUB]: [], [POINT]: [] };
  let round = 0;
  const dueAt = (kind, ...places) => {
    for (const place of places) expected[place].push(`${kind} ${round}`);
    return `${kind} ${round}`;
  };

  return {
    ...system,
    async addTraffic() {
      round++;
      await system.post({ subject: dueAt('Post', 'general', HUB, POINT) });
      await system.post({
        areaTag: 'private_mail',
        toAddress: HUB,
        subject: dueAt('Letter', 'private_mail', HUB),
      });
      const inBundle = packet([
        echo(dueAt('Echo', 'general', POINT)),
        echo(dueAt('Unknown', 'rejects'), { area: 'NEW_ECHO' }),
        netmail(dueAt('Transit', POINT), { toAddress: POINT }),
      ]);
      const bare = packet([echo(dueAt('Bare', 'general', POINT), { msgId: '' })]);
      system.drop(await bundle({ 'a.pkt': inBundle, 'b.pkt': bare }), `${round}.mo0`);
      system.drop(packet([netmail(dueAt('Note', 'private_mail'))]));
      system.drop(packet([echo(dueAt('Forged', 'rejects'))], { password: 'X' }));
    },
    async run(fatalStep = 0) {
      const args = [
        join(import.meta.dirname, 'tosser-process.js'),
        dirname(dirname(LIGHTBAR)),
        system.folder,
      ];
      const { child, finished } = launch(process.execPath, [...args, String(fatalStep)]);
      const { out, err } = await finished;
      expect(err).toBe('');
      if (child.signalCode === 'SIGKILL') return undefined;
      expect(JSON.parse(out).failures).toEqual([]);
      return JSON.parse(out).steps;
    },
    async sendMail() {
      for (const link of [HUB, POINT]) sent[link].push(...(await system.collect(link)));
    },
    async expectEachOnce() {
      await this.sendMail();
      const { reject, secInbound } = system.paths;
      const inReject = (name) => /(Unknown|Forged) \d+/.exec(readFileSync(join(reject, name), 'latin1'))[0];
      const general = await system.stored();
      const found = {
        general: subjects(general),
        private_mail: subjects(await system.stored('private_mail')),
        [HUB]: subjects(sent[HUB]),
        [POINT]: subjects(sent[POINT]),
        rejects: namesIn(reject)
          .filter((name) => name !== '.draft')
          .map(inReject),
      };
      for (const place in found) expect(found[place].sort(), place).toEqual(expected[place].sort());
      const msgIds = (list, key) =>
        list.filter(({ subject }) => /^Post/.test(subject)).map((each) => each[key]);
      for (const link in sent) expect(msgIds(sent[link], 'msgId')).toEqual(msgIds(general, 'networkId'));
      expect(new Set(msgIds(general, 'networkId')).size).toBe(round);
      expect(namesIn(secInbound)).toEqual([]);
      const left = readdirSync(system.paths.outbound, { recursive: true });
      expect(left.filter((name) => /\.(pkt|draft|[a-z]{2}0)$/.test(name))).toEqual([]);
      expect((await system.tosser.status()).links).toMatchObject([{ since: null }, { since: null }]);
    },
  };
}

test('killed at random steps of toss and scan, it leaves each message everywhere exactly once', {
  timeout: KILLS * 10_000,
}, async () => {
  const board = await busyBoard();
  await board.addTraffic();
  const steps = await board.run();
  const trials = fc.sample(fc.tuple(fc.nat(999), fc.boolean()), {
    seed: 1986,
    numRuns: KILLS,
    unbiased: true,
  });
  let killed = 0;
  for (const [index, [chance, isRecoveryKilled]] of trials.entries()) {
    await board.addTraffic();
    // One kill falls in each equal stretch of the run.
    const step = Math.ceil(((index + (chance + 1) / 1000) / KILLS) * steps);
    if ((await board.run(step)) === undefined) killed++;
    // A mailer may send and delete files before the board is back.
    if (chance % 3 > 0) await board.sendMail();
    if (isRecoveryKilled && index % 2) await board.run(1 + (chance % step));
    await board.tosser.toss();
    await board.tosser.scan();
    await board.expectEachOnce();
  }
  expect(killed).toBeGreaterThan(KILLS * 0.8);
});

// These moments are too short for a few random kills to be sure of them.
test.each([
  [
    'still a draft',
    (file, flow) => [renameSync(file, join(dirname(file), '21-3-100.draft')), rmSync(flow)],
    [HUB],
  ],
  ['named, and not yet listed', (_file, flow) => rmSync(flow), [HUB]],
  ['listed', () => {}, [HUB]],
  ['already sent and deleted', (_file, _flow, send) => send(), []],
])('a file that was %s when the scan died goes exactly once', async (_, leaveIt, links) => {
  const { tosser, post, collect, database, outboundOf } = await openSystem();
  await post({ subject: 'Once' });
  await database.exec("CREATE TRIGGER die BEFORE DELETE ON ftn_queue BEGIN SELECT RAISE(ABORT, 'died'); END");
  expect((await tosser.scan()).failures).toHaveLength(1);
  await database.exec('DROP TRIGGER die');

  const [flow, file] = namesIn(outboundOf(HUB))
    .sort((a, b) => b.endsWith('.clo') - a.endsWith('.clo'))
    .map((name) => join(outboundOf(HUB), name));
  const sent = [];
  const send = async () => sent.push(...(await collect()));
  await leaveIt(file, flow, send);
  expect(await tosser.scan()).toMatchObject({ links, failures: [] });
  await send();
  expect([subjects(sent), namesIn(outboundOf(HUB))]).toEqual([['Once'], []]);
});

test('processes that toss and scan at the same time take turns', { timeout: 90_000 }, async () => {
  const board = await busyBoard();
  let isRunning = true;
  const twice = () => board.run().then(() => board.run());
  const others = Promise.all([twice(), twice()]).finally(() => {
    isRunning = false;
  });
  while (isRunning) {
    await board.addTraffic();
    const reports = await Promise.all([board.tosser.scan(), board.tosser.toss(), board.tosser.status()]);
    expect([reports[0].failures, reports[1].failures]).toEqual([[], []]);
  }
  await others;
  await board.expectEachOnce();
});
