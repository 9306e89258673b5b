import { existsSync, readdirSync, readFileSync, renameSync, rmSync, statSync, utimesSync } from 'node:fs';
import { basename, join, relative, resolve } from 'node:path';
import { describe, expect, test, vi } from 'vitest';
import { formatAddress, parseAddress } from '../../../core/features/ftn/address.ts';
import { readLastResult, recordResult } from '../../../core/features/ftn/outbound/last-result.ts';
import { launch } from '../../support/cli.ts';
import { writeFiles } from '../../support/scratch.ts';
import { HUB, makeSystem, WAIT } from './binkp-system.ts';

function outboundWith(files = {}, options = {}) {
  const system = makeSystem(options);
  const home = system.outbound.folderOf(HUB);
  writeFiles(home, files);
  const text = (name) => readFileSync(join(home, name), 'utf8');
  const age = (name, minutes) => utimesSync(join(home, name), 0, Date.now() / 1000 - minutes * 60);
  return { ...system, home, text, age, hold: () => system.outbound.tryHold(HUB) };
}
const names = (items) => items.map(({ path }) => basename(path));

describe('the layout', () => {
  const networks = { fsxnet: '21:1/121', Fido: '1:2/3' };

  test.for([
    ['21:1/100', 'outbound/00010064.clo'],
    ['21:1/100.11', 'outbound/00010064.pnt/0000000b.clo'],
    ['46:1/100', 'outbound.02e/00010064.clo'],
    ['1:218/700', 'fido/00da02bc.clo'],
    ['2:5020/1', 'fido.002/139c0001.clo'],
    ['46:1/100@fido', 'fido.02e/00010064.clo'],
    ['21:3/171.1', 'outbound/000300AB.PNT/00000001.HLO'],
  ])('mail for %s is listed in %s', async ([text, flow]) => {
    const nodes = { '*': {}, '21:3/*': { fileCase: 'upper', exportType: 'Hold' } };
    const { outbound, queue, config } = makeSystem({ networks, bso: { nodes } });
    const address = parseAddress(text);
    await queue({ 'a.pkt': 'mail' }, address);
    const [link, ...others] = await outbound.links();
    expect([formatAddress(link.address), others]).toEqual([formatAddress(address), []]);
    expect(relative(config.paths.outbound, link.waiting[0].listed.flow)).toBe(flow);
    expect(readFileSync(link.waiting[0].listed.flow, 'utf8')).toBe(`^${outbound.folderOf(address)}/a.pkt\n`);
  });

  test("a link's mail is found in any case and any network's folder, and the rest is reported", async () => {
    const { outbound, config } = makeSystem({ networks });
    writeFiles(config.paths.outbound, {
      'OUTBOUND.02E/0001006A.OUT': 'a',
      'fido.02e/0001006a.cut': 'b',
      'fido.02e/0001006a.pnt/00000001.cut': 'for its point',
      'renamed/00010001.flo': '^x',
      'empty/readme.txt': '',
    });
    const link = await outbound.tryHold(parseAddress('46:1/106'));
    expect(names(await link.waiting())).toEqual(['0001006a.cut', '0001006A.OUT']);
    expect(existsSync(join(config.paths.outbound, 'fido.02e/0001006a.bsy'))).toBe(true);
    expect(await outbound.strayFolders()).toEqual([join(config.paths.outbound, 'renamed')]);
  });
});

describe('what waits', () => {
  test('is listed by urgency, with sizes and ages', async () => {
    const files = {
      '00010001.hut': 'h',
      '00010001.FLO': '^a\n',
      a: 'aa',
      '00010001.out': 'ooo',
      '00010001.iut': 'i',
    };
    const { outbound, home, clock } = outboundWith({
      ...files,
      '00010001.req': 'FILES',
      '00010002.out': 'other',
    });
    utimesSync(join(home, 'a'), 0, clock.now() / 1000 - 90);
    expect((await outbound.status(HUB)).waiting).toMatchObject([
      { kind: 'packet', flavour: 'immediate', size: 1 },
      { kind: 'packet', flavour: 'normal', size: 3 },
      { kind: 'file', flavour: 'normal', size: 2, ageMs: 90_000 },
      { kind: 'packet', flavour: 'hold', size: 1 },
      { kind: 'request', size: 5 },
    ]);
  });

  test('is deleted, emptied or kept as its line says, and the flow file goes with the last', async () => {
    const flow = '~old\r\n^del\r\n#cut\r\n!skip\r\nkeep ½\r\n-del2\r\n@keep2\r\n\x1a';
    const content = ['old', 'del', 'cut', 'skip', 'keep ½', 'del2', 'keep2'].map((name) => [name, 'x']);
    const { hold, home, text } = outboundWith({ '00010001.flo': flow, ...Object.fromEntries(content) });
    const link = await hold();
    const items = await link.waiting();
    expect(names(items)).toEqual(['del', 'cut', 'keep ½', 'del2', 'keep2']);
    for (const item of items.slice(0, 4)) await link.markSent(item);
    expect(text('00010001.flo')).toBe('~old\r\n~del\r\n~cut\r\n!skip\r\n~eep ½\r\n~del2\r\n@keep2\r\n\x1a');
    await link.markSent(items[4]);
    await link.release();
    const left = readdirSync(home).map((name) => `${name}=${text(name)}`);
    expect(left.sort()).toEqual(['cut=', 'keep ½=x', 'keep2=x', 'old=x', 'skip=x']);
  });

  test('is added once, in whatever flavour, and after an unfinished line', async () => {
    const { hold, home, text } = outboundWith({ '00010001.FLO': '^torn', a: 'a', 'b\nc': 'b' });
    const link = await hold();
    for (const flavour of ['normal', 'normal', 'crash']) await link.add(join(home, 'a'), { flavour });
    expect(text('00010001.FLO')).toBe(`^torn\n^${home}/a\n`);
    expect(names(await link.waiting())).toEqual(['a']);
    await expect(link.add(join(home, 'b\nc'))).rejects.toThrow('cannot name');
    await expect(link.add(join(home, 'absent'))).rejects.toThrow('ENOENT');
  });

  test('is not sent again after a crash between its removal and its mark', async () => {
    const { hold, home, logged, outbound } = outboundWith({ '00010001.flo': '^gone\n#cut\n', cut: '' });
    expect(await outbound.status(HUB)).toMatchObject({ waiting: [], wantsCall: false });
    expect(await (await hold()).waiting()).toEqual([]);
    expect(existsSync(join(home, '00010001.flo'))).toBe(false);
    expect(logged.join()).toContain('is gone');
  });

  test('follows a board that has moved, and stays listed if its disk is away', async () => {
    const before = outboundWith();
    await before.queue({ 'a.pkt': 'mail' });
    const { hold, home, folder } = outboundWith();
    renameSync(join(before.folder, 'mail'), join(folder, 'mail'));
    writeFiles(home, { '00010001.hlo': `${folder}/unmounted/b.zip\n` });
    const link = await hold();
    await link.markSent((await link.waiting())[0]);
    expect(existsSync(join(home, 'a.pkt'))).toBe(false);
    expect(await link.waiting()).toMatchObject([{ problem: 'its folder is missing' }]);
  });
});

describe('a busy flag', () => {
  test('has one holder, and names its pid', async () => {
    const { hold, text, home, clock } = outboundWith();
    const links = (await Promise.all(Array.from({ length: 10 }, hold))).filter(Boolean);
    expect(links).toHaveLength(1);
    expect(text('00010001.bsy')).toMatch(new RegExp(`^${process.pid} .{0,60}\n$`));
    await links[0].release();
    expect([readdirSync(home), clock.pendingTimers]).toEqual([[], 0]);
  });

  test.for(['00010001.bsy', '00010001.BSY'])(
    "%s of another program's is taken over only when old",
    async (name) => {
      const { hold, age } = outboundWith({ [name]: '4194000\n' });
      age(name, 29);
      expect(await hold()).toBeUndefined();
      for (let round = 0; round < 10; round++) {
        age(round === 0 ? name : '00010001.bsy', 31);
        expect((await Promise.all(Array.from({ length: 6 }, hold))).filter(Boolean)).toHaveLength(1);
      }
    },
  );

  test('is kept young while it is held', async () => {
    const { hold, age, clock, home } = outboundWith();
    await hold();
    age('00010001.bsy', 31);
    await clock.advance(60_000);
    await vi.waitFor(() =>
      expect(Date.now() - statSync(join(home, '00010001.bsy')).mtimeMs).toBeLessThan(60_000),
    );
    expect(await hold()).toBeUndefined();
  });

  test("that was lost stops its holder from writing, and is not the holder's to remove", async () => {
    const { hold, home, text } = outboundWith({ a: 'a' });
    const link = await hold();
    rmSync(join(home, '00010001.bsy'));
    writeFiles(home, { '00010001.bsy': '77\n' });
    await expect(link.add(join(home, 'a'))).rejects.toThrow('no longer ours');
    await link.release();
    expect(text('00010001.bsy')).toBe('77\n');
  });

  test('of a killed process is taken over at once, even by a process with its pid', async () => {
    const { hold, home, text } = outboundWith({ a: '' });
    const script = `
      const { BusyFlag } = await require('jiti').createJiti(process.cwd()).import(process.argv[1]);
      await BusyFlag.take(process.argv[2], 60000);
      console.log('held');
      setTimeout(() => {}, 30000);`;
    const paths = [resolve('core/features/ftn/outbound/busy-flag.ts'), join(home, '00010001.bsy')];
    const other = launch(process.execPath, ['-e', `(async () => {${script}})()`, ...paths]);
    await vi.waitFor(() => expect(other.out + other.err).toBe('held\n'), WAIT);
    expect(await hold()).toBeUndefined();
    const flag = text('00010001.bsy');

    other.child.kill('SIGKILL');
    await other.finished;
    await (await hold()).release();
    writeFiles(home, { '00010001.bsy': flag.replace(/^\d+/, process.pid), '00010001.bsy~': flag });
    writeFiles(home, { '00010001.bsy.0123456789ab': flag });
    expect(await hold()).toBeDefined();
    expect(readdirSync(home).sort()).toEqual(['00010001.bsy', 'a']);
  });
});

test('the last result remembers the last success, and a damaged one is none', async () => {
  const { config, home } = outboundWith();
  await recordResult(config, HUB, { at: 1, ok: true });
  for (const at of [2, 3]) await recordResult(config, HUB, { at, ok: false, reason: 'why' });
  expect(await readLastResult(config, HUB)).toEqual({
    at: 3,
    ok: false,
    reason: 'why',
    lastOkAt: 1,
    failures: 2,
  });
  writeFiles(home, { '00010001.last': '{"at":' });
  expect(await readLastResult(config, HUB)).toBeUndefined();
});

test('taking over a stale flag is logged, and taking a free one is not', async () => {
  const { hold, age, logged, home } = outboundWith({ '00010001.bsy': '1' });
  age('00010001.bsy', 31);
  for (let round = 0; round < 2; round++) await (await hold()).release();
  expect(logged.map((line) => JSON.parse(line))).toEqual([
    [{ file: join(home, '00010001.bsy') }, 'Removed a stale busy flag'],
  ]);
});
