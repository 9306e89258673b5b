import { existsSync, readdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { parseAddress } from '../../../core/features/ftn/address.ts';
import { filesIn, makeBinkd } from '../../support/binkd.ts';
import { digests, faultyLine, HUB, makeSystem, noise } from './binkp-system.ts';

/** Links a board to binkd over a line that can be cut. `session()` has one side call the other. */
async function linked(context, caller, { hub: hubOptions, node, board: boardOptions } = {}) {
  const hub = makeBinkd(context, hubOptions);
  const board = makeSystem(boardOptions);
  const line = await faultyLine(caller === 'we call' ? await hub.serve() : await board.listen());
  board.linkTo(line.port, node);
  let count = 0;
  async function session(cutAfter = Number.POSITIVE_INFINITY) {
    line.cutAfter = cutAfter;
    const from = hub.log().length;
    await (caller === 'we call' ? board.mailer.poll(HUB) : hub.poll(line.port));
    await hub.finished(++count);
    return { ...(await board.session(count)), hubOk: /done \(.*, OK,/.test(hub.log().slice(from)) };
  }
  return { hub, board, line, session };
}

const SIZES = [0, 1, 32_767, 32_768, 300_000];
const assorted = (side) =>
  Object.fromEntries(SIZES.map((size) => [`${side} ${size}.dat`, noise(size, side)]));
const mailLeftIn = (folder) => readdirSync(folder).filter((name) => !/\.(try|hld|last|ilo|dlo)$/.test(name));

describe.for(['we call', 'binkd calls'])('when %s', (caller) => {
  test.for(['-md', '-md -nr', '-md -nd'])('files cross both ways unchanged (%s)', async (flags, context) => {
    const { hub, board, session } = await linked(context, caller, { hub: { flags } });
    hub.queue(assorted('down'));
    await board.queue(assorted('up'));

    const result = await session();
    expect(result).toMatchObject({ ok: true, hubOk: true, secure: true, system: 'Uplink', address: HUB });
    expect(hub.log()).toContain('pwd protected session (MD5)');
    expect(board.secure()).toEqual(digests(assorted('down')));
    expect(digests(filesIn(hub.inbound))).toEqual(digests(assorted('up')));
    expect(board.arrivals).toEqual([result.received]);
    expect([mailLeftIn(hub.outbound), mailLeftIn(board.outbound.folderOf(HUB))]).toEqual([[], []]);
    expect(await session()).toMatchObject({ ok: true, hubOk: true, sent: [], received: [] });
  });

  test('netmail packets travel as .pkt', async (context) => {
    const { hub, board, session } = await linked(context, caller);
    await board.queue({});
    writeFileSync(join(board.outbound.folderOf(HUB), '00010001.CUT'), noise(500));
    writeFileSync(hub.linkFile('out'), noise(600));
    await session();
    const packet = (size) => [[expect.stringMatching(/^[0-9a-f]{8}\.pkt$/), noise(size)]];
    expect(Object.entries(filesIn(hub.inbound))).toEqual(packet(500));
    expect(Object.entries(filesIn(board.config.paths.secInbound))).toEqual(packet(600));
    expect(await board.waiting()).toEqual([]);
  });

  test.for([
    ['a wrong password', 'OTHER', /Bad password|gave a wrong password/],
    ['no password on its side', null, /has no password for this board|gave no password/],
  ])('nothing crosses with %s', async ([, password, reason], context) => {
    const { hub, board, session } = await linked(context, caller, { hub: { password, flags: '' } });
    hub.queue({ 'down.pkt': noise(100) });
    await board.queue({ 'up.pkt': noise(100) });

    expect(await session()).toMatchObject({ ok: false, reason: expect.stringMatching(reason) });
    expect([board.secure(), board.open(), filesIn(hub.inbound), filesIn(hub.openInbound)]).toEqual([
      {},
      {},
      {},
      {},
    ]);
    const { waiting, lastResult } = await board.outbound.status(HUB);
    expect(waiting).toHaveLength(1);
    expect(lastResult).toMatchObject({ ok: false, reason: expect.stringMatching(reason), failures: 1 });
    expect(board.logged.join()).not.toMatch(/SAMPLE|OTHER/);
  });

  test('without a password its files stay out of the secure inbound, and it cannot fetch mail', async (context) => {
    const options = { hub: { password: null, flags: '' }, node: { sessionPassword: undefined } };
    const { hub, board, session } = await linked(context, caller, options);
    hub.queue({ 'down.pkt': noise(100) });
    await board.queue({ 'up.pkt': noise(200) });

    expect(await session()).toMatchObject({ ok: true, hubOk: true, secure: false });
    expect([board.secure(), board.open()]).toEqual([{}, digests({ 'down.pkt': noise(100) })]);
    expect(Object.keys(filesIn(hub.openInbound))).toEqual(caller === 'we call' ? ['up.pkt'] : []);
  });

  test('a file that we were receiving is resumed', async (context) => {
    const { hub, board, line, session } = await linked(context, caller);
    const files = { 'big.su0': noise(1_000_000), 'next.su1': noise(50_000) };
    hub.queue(files);

    expect((await session(800_000)).ok).toBe(false);
    expect(board.secure()).toEqual({});
    expect(board.partials()[0].length).toBeGreaterThan(700_000);
    expect(await session()).toMatchObject({ ok: true, hubOk: true });
    expect(line.bytes).toBeLessThan(400_000);
    expect([board.secure(), board.partials()]).toEqual([digests(files), []]);
  });

  test('a file that we were sending is resumed', async (context) => {
    const { hub, board, session } = await linked(context, caller);
    const files = { 'big.su0': noise(1_000_000), 'next.su1': noise(50_000) };
    await board.queue(files);

    expect((await session(800_000)).ok).toBe(false);
    expect(await board.waiting()).toHaveLength(2);
    expect(await session()).toMatchObject({ ok: true, hubOk: true });
    expect(hub.log()).toMatch(/receiving big\.su0 \(1000000 byte\(s\), off 7\d{5}\)/);
    expect([digests(filesIn(hub.inbound)), await board.waiting()]).toEqual([digests(files), []]);
  });

  test('a line that is cut at random points loses nothing and doubles nothing', async (context) => {
    const { hub, board, session } = await linked(context, caller);
    const [up, down] = [{}, {}];
    const point = fc.oneof(
      fc.integer({ min: 1, max: 1500 }),
      fc.noBias(fc.integer({ min: 1, max: 150_000 })),
    );
    for (const [round, cutAfter] of fc.sample(point, { seed: 1026, numRuns: 14 }).entries()) {
      const batch = (side) => ({
        [`${side}${round}.pkt`]: noise(99, round),
        [`${side}${round}.mo0`]: noise(30_000, round),
      });
      hub.queue(batch('down'));
      await board.queue(batch('up'));
      Object.assign(down, batch('down'));
      Object.assign(up, batch('up'));
      await session(cutAfter);
      expect(digests(down)).toMatchObject(board.secure());
    }
    expect(board.results.filter(({ ok }) => !ok).length).toBeGreaterThan(7);
    expect(await session()).toMatchObject({ ok: true, hubOk: true });
    expect([board.secure(), digests(filesIn(hub.inbound))]).toEqual([digests(down), digests(up)]);
    expect([mailLeftIn(hub.outbound), await board.waiting()]).toEqual([[], []]);
  });

  test('a file that either side puts off stays with its sender', async (context) => {
    const options = { hub: { extra: ['skip all 0 *.later'] }, board: { limits: { fileBytes: 1000 } } };
    const { hub, board, session } = await linked(context, caller, options);
    hub.queue({ 'large.su0': noise(200_000), 'down.pkt': noise(100) });
    await board.queue({ 'a.later': noise(200_000), 'up.pkt': noise(100) });

    const refused = [{ name: 'large.su0', reason: 'it is over 1000 bytes' }];
    expect(await session()).toMatchObject({ ok: true, hubOk: true, refused, kept: { length: 1 } });
    expect([Object.keys(board.secure()), Object.keys(filesIn(hub.inbound))]).toEqual([
      ['down.pkt'],
      ['up.pkt'],
    ]);
    expect(existsSync(join(hub.outbound, 'large.su0'))).toBe(true);
    expect(await board.waiting()).toMatchObject([{ size: 200_000 }]);
  });

  test('a system with several addresses gets the mail of those that its password covers', async (context) => {
    const addresses = ['999:1/1', '999:1/2', '999:1/3', '999:1/4', '999:1/1.7'];
    const options = { hub: { addresses }, board: { networks: { other: '21:4/4', testnet: '999:1/100' } } };
    const { hub, board, line, session } = await linked(context, caller, options);
    board.configure({
      '999:1/1': { host: '127.0.0.1', port: line.port, sessionPassword: 'SAMPLE' },
      '999:1/2': { sessionPassword: 'SAMPLE' },
      '999:1/3': { sessionPassword: 'ANOTHER' },
    });
    for (const [index, text] of addresses.entries()) {
      await board.queue({ [`${index}.pkt`]: noise(100) }, parseAddress(text), { flavour: 'hold' });
    }
    expect(await session()).toMatchObject({ ok: true, hubOk: true });
    expect(Object.keys(filesIn(hub.inbound))).toEqual(['0.pkt', '1.pkt']);
  });
});

test('binkd says that it is busy, and takes our M_BSY', async (context) => {
  const hub = makeBinkd(context);
  const board = makeSystem();
  board.linkTo(await hub.serve());
  const held = await board.outbound.tryHold(HUB);
  expect(await hub.poll(await board.listen())).toBe(false);
  expect(hub.log()).toContain('got M_BSY: All addresses are busy');
  await held.release();

  writeFileSync(hub.linkFile('bsy'), '1\n');
  expect(await board.mailer.poll(HUB)).toMatchObject({ ok: false, busy: true, system: 'Uplink' });
});

test('binkd empties our outbound as an outside mailer', async (context) => {
  const board = makeSystem();
  await board.queue({ 'a.pkt': noise(100), 'b.we0': noise(70_000) });
  const outside = makeBinkd(context, { addresses: ['999:1/100'], link: '999:1/1' });
  outside.outbound = board.outbound.folderOf(HUB);
  const hub = makeBinkd(context);

  expect(await outside.poll(await hub.serve())).toBe(true);
  expect(digests(filesIn(hub.inbound))).toEqual(digests({ 'a.pkt': noise(100), 'b.we0': noise(70_000) }));
  expect(await board.outbound.status(HUB)).toMatchObject({ waiting: [], wantsCall: false, busy: false });
});
