import { existsSync, mkdtempSync, readdirSync, rmSync } from 'node:fs';
import { open } from 'node:fs/promises';
import { join } from 'node:path';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { SysopError } from '../../../core/base/runtime/errors.ts';
import { parseAddress } from '../../../core/features/ftn/address.ts';
import { LIMITS } from '../../../core/features/ftn/binkp/limits.ts';
import { freePort } from '../../support/ports.ts';
import { writeFiles } from '../../support/scratch.ts';
import { answerBoard, callBoard } from './binkp-peer.ts';
import { digests, HUB, makeSystem, noise, WAIT } from './binkp-system.ts';

const nodes = { '999:1/1': { sessionPassword: 'SAMPLE' } };
const BOARD = parseAddress('999:1/100');
const OFFER = `OPT CRAM-MD5-${'ab'.repeat(16)}`;
const types = (peer) => peer.frames.map(({ type }) => type);

async function loggedIn(board, ...login) {
  const peer = await (await callBoard(board)).logIn(...login);
  await peer.hear('OK');
  return peer;
}
const stranger = (board) => loggedIn(board, '2:5/5', null);
const partialArrives = (board) =>
  vi.waitFor(() => expect(board.partials()[0]?.length).toBeGreaterThan(0), WAIT);

describe('two boards', () => {
  async function pair(options) {
    const hub = makeSystem({
      networks: { testnet: '999:1/1' },
      nodes: { '999:1/*': { sessionPassword: 'SAMPLE' } },
    });
    const board = makeSystem(options);
    board.linkTo(await hub.listen());
    return { hub, board };
  }

  test('send more than the sockets hold, both ways at once', async () => {
    const { hub, board } = await pair();
    const [up, down] = [{ 'up.mo0': noise(12_000_000) }, { 'down.mo0': noise(12_000_001) }];
    await board.queue(up);
    await hub.queue(down, BOARD);
    expect(await board.mailer.poll(HUB)).toMatchObject({ ok: true, system: 'Night Shift ½' });
    expect(await hub.session()).toMatchObject({ ok: true, direction: 'answered', address: BOARD });
    expect([hub.secure(), board.secure()]).toEqual([digests(up), digests(down)]);
    await Promise.all([hub.mailer.close(), board.mailer.close()]);
    expect([hub.clock.pendingTimers, board.clock.pendingTimers]).toEqual([0, 0]);
  });

  test('calls in a row do not find each other busy', async () => {
    const { board } = await pair();
    const results = await Promise.all(Array.from({ length: 10 }, () => board.mailer.poll(HUB)));
    expect(results.map(({ reason }) => reason)).toEqual(Array(10).fill(undefined));
  });

  test('held mail makes no call, other mail and an empty flow file make one', async () => {
    const { hub, board } = await pair();
    await board.queue({ 'held.pkt': 'a' }, HUB, { flavour: 'hold' });
    await board.queue({ 'nohost.pkt': 'a' }, parseAddress('999:1/9'));
    expect(await board.mailer.deliverWaiting()).toEqual([]);

    await board.queue({ 'now.pkt': 'b' });
    const calls = await Promise.all([board.mailer.deliverWaiting(), board.mailer.deliverWaiting()]);
    expect(calls).toMatchObject([[{ ok: true }], []]);
    expect(Object.keys(hub.secure())).toEqual(['held.pkt', 'now.pkt']);

    writeFiles(board.outbound.folderOf(HUB), { '00010001.clo': '' });
    expect(await board.mailer.deliverWaiting()).toMatchObject([{ ok: true }]);
    expect(await board.mailer.deliverWaiting()).toEqual([]);
  });

  test("a delivery waits for the board's own work to let go of the flag", async () => {
    const { board } = await pair();
    await board.queue({ 'now.pkt': 'b' });
    let held = null;
    // The work begins just after the first wait, as an export may when the board starts.
    const ownWork = async () => {
      if (held) await held.release();
      else held = await board.outbound.tryHold(HUB);
    };
    expect(await board.mailer.deliverWaiting(ownWork)).toMatchObject([{ ok: true }]);
  });

  test('pollAll calls the pulled nodes, and each link keeps its last result', async () => {
    const { hub, board } = await pair();
    const [host, port, dead] = ['127.0.0.1', await hub.listen(), await freePort()];
    board.configure({
      '999:1/1': { host, port, sessionPassword: 'SAMPLE' },
      '999:1/2': { host, port: dead },
      '999:1/3': { host, port, pull: false },
      '999:1/4': { host, port },
      '999:1/5': { host, port, tls: true },
    });
    await board.mailer.pollAll();
    const at = board.clock.now();
    expect((await board.outbound.links()).map(({ lastResult }) => lastResult)).toEqual([
      { at, ok: true, lastOkAt: at, failures: 0 },
      { at, ok: false, reason: 'nothing answers on that host and port', failures: 1 },
      { at, ok: false, reason: 'the system that answered is 999:1/1. Check host and port', failures: 1 },
    ]);
    expect(await board.mailer.poll(parseAddress('999:1/5'))).toMatchObject({
      ok: false,
      reason: expect.stringContaining('no host'),
    });
  });

  test('the flags are free when files are announced, and a listener that fails harms nothing', async () => {
    let flags: string[];
    const onReceived = async () => {
      flags = readdirSync(board.outbound.folderOf(HUB)).filter((name) => name.includes('bsy'));
      throw new Error('the tosser broke');
    };
    const { hub, board } = await pair({ onReceived });
    await hub.queue({ 'a.pkt': 'a' }, BOARD);
    expect((await board.mailer.poll(HUB)).ok).toBe(true);
    expect(flags).toEqual([]);
    await vi.waitFor(() => expect(board.logged.join()).toContain('What follows a BinkP session failed'));
  });
});

describe('the port', () => {
  test('is shut until configured, and follows the config', async () => {
    const board = makeSystem();
    const port = await board.listen();
    expect(await board.listen()).toBe(port);
    board.configure({}, {});
    expect(await board.listen()).toBeUndefined();
    board.configure({}, { enabled: true, address: '127.0.0.1', port });
    expect(await board.listen()).toBe(port);

    const { mailer, listen } = makeSystem({ config: () => undefined });
    expect(await Promise.all([listen(), mailer.pollAll(), mailer.deliverWaiting()])).toEqual([
      undefined,
      [],
      [],
    ]);
  });

  test('is named when it is in use', async () => {
    const port = await makeSystem().listen();
    const second = makeSystem();
    second.configure({}, { enabled: true, address: '127.0.0.1', port });
    const error = await second.listen().catch((thrown) => thrown);
    expect(error).toBeInstanceOf(SysopError);
    expect(error.message).toContain(`port ${port}: the port is in use`);
  });

  test.for(['calls', 'callsFromOneHost'])('answers M_BSY beyond its limit of %s', async (limit) => {
    const board = makeSystem({ limits: { [limit]: 1 } });
    await stranger(board);
    expect(await (await callBoard(board)).hear('BSY')).toBe('Too many sessions');
  });
});

describe('passwords', () => {
  test.for([
    [false, 'SAMPLE', 'ERR'],
    [true, 'SAMPLE', 'OK'],
    [true, 'sample', 'ERR'],
    [true, '-', 'ERR'],
  ])(
    'with allowPlainPassword %s, a caller that gives %s gets M_%s',
    async ([allowPlainPassword, given, reply]) => {
      const peer = await callBoard(
        makeSystem({ nodes: { '999:1/1': { sessionPassword: 'SAMPLE', allowPlainPassword } } }),
      );
      peer.send('ADR', '999:1/1');
      peer.send('PWD', given);
      expect(await peer.hear(reply)).toBe(reply === 'OK' ? 'secure' : 'Bad password');
    },
  );

  test.for([
    [false, 'OPT NR', 'ERR', /CRAM-MD5 is required/],
    [true, 'OPT NR', 'PWD', /^SAMPLE$/],
    [true, OFFER, 'PWD', /^CRAM-MD5-[0-9a-f]{32}$/],
    [true, OFFER.replace('MD5', 'SHA1'), 'ERR', /CRAM-MD5 is required/],
    [true, 'OPT CRAM-MD5-', 'ERR', /CRAM-MD5 is required/],
  ])(
    'with allowPlainPassword %s, a node that says %s gets M_%s',
    async ([allowPlainPassword, line, reply, text]) => {
      const { peer } = await answerBoard(makeSystem(), HUB, { allowPlainPassword });
      peer.send('NUL', line);
      peer.send('ADR', '999:1/1');
      expect(await peer.hear(reply)).toMatch(text);
      expect(types(peer).includes('PWD')).toBe(reply === 'PWD');
    },
  );

  test("a node's M_ERR brings neither a password nor an escape to the log", async () => {
    const { peer, result } = await answerBoard(makeSystem(), HUB, { allowPlainPassword: true });
    peer.send('ADR', '999:1/1');
    peer.send('ERR', `\x1b[2J${await peer.hear('PWD')} is wrong`);
    expect((await result).reason).toBe('the other system says: ?[2J*** is wrong');
  });

  test.for([
    ['FILE', 'a.pkt 1 1 0'],
    ['OK', 'secure'],
    ['EOB', ''],
  ])('M_%s does not stand in for a password', async ([command, text]) => {
    const board = makeSystem({ nodes });
    await board.queue({ 'a.pkt': 'mail' });
    const peer = await callBoard(board);
    peer.send('ADR', '999:1/1');
    peer.send(command, text);
    peer.data('x');
    expect(await peer.hear('ERR')).toBe(`You sent M_${command} where M_PWD was due`);
    expect([types(peer).includes('FILE'), board.secure(), board.open()]).toEqual([false, {}, {}]);
  });
});

describe('a binkp/1.1 hub that says no more after its first M_EOB', () => {
  async function afterFirstBatch() {
    const board = makeSystem();
    await board.queue({ 'a.pkt': 'ours' });
    const { peer, result } = await answerBoard(board, HUB);
    peer.send('NUL', OFFER);
    peer.send('NUL', 'VER hub binkp/1.1');
    peer.send('ADR', '999:1/1@testnet');
    await peer.hear('PWD');
    peer.send('OK', 'secure');
    peer.send('GOT', (await peer.hear('FILE')).replace(/ 0$/, ''));
    await peer.hear('EOB');
    peer.send('EOB');
    await peer.hear('EOB');
    return { board, peer, result };
  }

  test('is left after a few seconds, and the call has worked', async () => {
    const { board, result } = await afterFirstBatch();
    await board.clock.advance(LIMITS.partingMs);
    expect(await result).toMatchObject({ ok: true, sent: [{ size: 4 }], durationMs: 5000 });
  });

  test('is waited for if it has begun another file', async () => {
    const { board, peer, result } = await afterFirstBatch();
    peer.send('FILE', 'b.pkt 8 1000 0');
    peer.data('half');
    await partialArrives(board);
    await board.clock.advance(10 * LIMITS.partingMs);
    peer.data('done');
    await peer.hear('GOT');
    await board.clock.advance(LIMITS.partingMs);
    expect(await result).toMatchObject({ ok: true, received: [{ size: 8 }] });
  });
});

describe('files', () => {
  test('arrive where a file that is open for appending cannot be truncated, as on Windows', async () => {
    const handle = await open(import.meta.filename);
    const refusal = vi.spyOn(Object.getPrototypeOf(handle), 'truncate').mockRejectedValue(new Error('EPERM'));
    onTestFinished(() => refusal.mockRestore());
    await handle.close();
    const board = makeSystem({ nodes });
    const first = await loggedIn(board);
    first.send('FILE', 'a.pkt 8 1000 0');
    first.data('haXX');
    first.socket.end();
    await board.session();
    const second = await loggedIn(board);
    second.send('FILE', 'a.pkt 8 1000 -1');
    await second.hear('GET');
    second.send('FILE', 'a.pkt 8 1000 2');
    second.data('lfdone');
    await second.hear('GOT');
    expect(board.secure()).toEqual(digests({ 'a.pkt': 'halfdone' }));
  });

  test('stay with us until M_GOT, with a binkp/1.0 peer too', async () => {
    const board = makeSystem({ nodes });
    await board.queue({ 'a.pkt': 'first', 'b.pkt': 'second' });
    const peer = await loggedIn(board);
    peer.send('EOB');
    const [first] = [await peer.hear('FILE'), await peer.hear('FILE')];
    peer.send('GOT', first.replace(/ 0$/, ''));
    peer.send('GOT', 'b.pkt 6 1');
    peer.socket.end();
    expect(await board.session()).toMatchObject({ ok: false, sent: [{ size: 5 }] });
    expect(await board.waiting()).toMatchObject([{ size: 6 }]);

    const again = await loggedIn(board);
    again.send('GOT', (await again.hear('FILE')).replace(/ 0$/, ''));
    again.send('EOB');
    expect((await board.session(2)).ok).toBe(true);
    await again.hear('EOB');
    expect(types(again).filter((type) => type === 'EOB')).toHaveLength(1);
  });

  test('cannot leave the inbound or replace another, and a repeat is stored once', async () => {
    const board = makeSystem({ nodes });
    const peer = await loggedIn(board);
    const names = ['../../a.pkt', '..\\x2fb.pkt', '..\\5cc.pkt', '..', 'same.pkt', 'same.pkt', 'same.pkt'];
    for (const [index, name] of names.entries()) {
      peer.file(name, '0123446'[index]);
      expect(await peer.hear('GOT')).toBe(`${name} 1 1000`);
    }
    const other = Object.keys(board.secure()).find((name) => /^same-\w+\.pkt$/.test(name));
    expect(board.secure()).toEqual(
      digests({
        '_._.._a.pkt': '0',
        '_._b.pkt': '1',
        '_._c.pkt': '2',
        __: '3',
        'same.pkt': '4',
        [other]: '6',
      }),
    );
    expect(readdirSync(join(board.folder, 'mail')).sort()).toEqual(['ftn_out', 'ftn_secin', 'ftn_temp']);
  });

  test('reach an inbound on another disk', async (context) => {
    context.skip(!existsSync('/dev/shm'), 'needs a second file system');
    const tempDir = mkdtempSync('/dev/shm/lightbar-');
    onTestFinished(() => rmSync(tempDir, { recursive: true }));
    const board = makeSystem({ nodes, bso: { binkp: { tempDir } } });
    const peer = await loggedIn(board);
    peer.file('a.pkt', 'mail');
    await peer.hear('GOT');
    expect([board.secure(), board.partials()]).toEqual([digests({ 'a.pkt': 'mail' }), []]);
  });

  test('get no M_GOT if they cannot be stored', async () => {
    const board = makeSystem({ nodes });
    writeFiles(board.folder, { 'mail/ftn_secin': 'a file where the folder should be' });
    const peer = await loggedIn(board);
    peer.file('a.pkt', 'mail');
    expect(await peer.hear('ERR')).toBe('Local error');
    expect(types(peer)).not.toContain('GOT');
    expect((await board.session()).reason).toContain('ftn_secin');
  });

  test.for([
    ['more of a file than its size', (peer) => [peer.send('FILE', 'a.pkt 1 1 0'), peer.data('xx')]],
    ['a file command without a name, size and time', (peer) => peer.send('FILE', 'a.pkt -5 1 0')],
    [
      'M_GET for an offset outside the file',
      async (peer) => peer.send('GET', `${await peer.hear('FILE')}99`),
    ],
    ['M_ADR after the login', (peer) => peer.send('ADR', '999:1/2')],
  ])('%s ends the session and costs nothing', async ([what, act]) => {
    const board = makeSystem({ nodes });
    await board.queue({ 'out.pkt': 'mail' });
    const peer = await loggedIn(board);
    await act(peer);
    expect(await peer.hear('ERR')).toBe(`You sent ${what}`);
    expect([board.secure(), board.partials(), (await board.waiting()).length]).toEqual([{}, [], 1]);
  });

  test('are resumed only by their sender, and only for a day', async () => {
    const board = makeSystem({ nodes });
    const begin = async (peer) => {
      peer.send('FILE', 'a.pkt 8 1000 0');
      peer.data('half');
      peer.socket.end();
      await board.session(board.results.length + 1);
    };
    await begin(await stranger(board));
    expect(board.partials()).toEqual([]);
    await begin(await loggedIn(board));

    const other = await stranger(board);
    other.file('a.pkt', 'stranger');
    await other.hear('GOT');
    other.send('EOB');
    await board.session(3);
    expect(board.partials().map(String)).toEqual(['half']);

    board.clock.jump(25 * 3_600_000);
    await stranger(board);
    expect(board.partials()).toEqual([]);
    expect(board.logged.join()).toContain('Removed a partial file that no call has resumed');
  });

  test('arrive in the end from a sender that ignores M_GET', async () => {
    const board = makeSystem({ nodes });
    for (const [index, content] of ['half', 'halfdone', 'halfdone'].entries()) {
      const peer = await loggedIn(board);
      peer.send('FILE', 'a.pkt 8 1000 0');
      peer.data(content);
      if (index > 0) peer.send('EOB');
      peer.socket.end();
      await board.session(index + 1);
    }
    expect(board.logged.join()).toContain('its sender does not resume');
    expect(board.secure()).toEqual(digests({ 'a.pkt': 'halfdone' }));
  });

  test('stay with us when the peer stops reading, and the session times out', async () => {
    const board = makeSystem({ nodes });
    await board.queue({ 'big.su0': Buffer.alloc(20_000_000) });
    const peer = await loggedIn(board);
    peer.socket.pause();
    await vi.waitFor(async () => {
      await board.clock.advance(LIMITS.idleMs);
      expect(board.results).toMatchObject([{ reason: 'the line was silent for 300 seconds' }]);
    }, WAIT);
    expect(await board.waiting()).toMatchObject([{ size: 20_000_000 }]);
  });
});

describe('limits', () => {
  async function offer(peer, name, size, reply) {
    peer.file(name, 'x'.repeat(size));
    expect(await peer.hear(reply)).toContain(name);
  }

  test('strangers have a share for each session, and one for the day', async () => {
    const board = makeSystem({
      limits: { strangerFiles: 2, strangerBytes: 9000, strangerBytesADay: 15_000 },
    });
    const first = await stranger(board);
    await offer(first, 'a.pkt', 5000, 'GOT');
    await offer(first, 'b.pkt', 5000, 'SKIP');
    await offer(first, 'c.pkt', 1, 'GOT');
    await offer(first, 'd.pkt', 1, 'SKIP');
    await offer(await stranger(board), 'e.pkt', 8000, 'SKIP');
    await board.clock.advance(24 * 3_600_000);
    await offer(await stranger(board), 'f.pkt', 8000, 'GOT');
    expect([Object.keys(board.open()), board.secure()]).toEqual([['a.pkt', 'c.pkt', 'f.pkt'], {}]);
    expect(await board.outbound.links()).toEqual([]);
  });

  test('a stranger cannot write to an inbound that is also the secure one', async () => {
    const board = makeSystem({ bso: { paths: { inbound: 'in', secInbound: 'in' } } });
    await offer(await stranger(board), 'a.pkt', 1, 'SKIP');
    expect(board.secure()).toEqual({});
  });

  test('a node may bring only so many files', async () => {
    const peer = await loggedIn(makeSystem({ nodes, limits: { files: 1 } }));
    await offer(peer, 'a.pkt', 1, 'GOT');
    for (const name of ['b', 'c', 'd']) await offer(peer, name, 1, 'SKIP');
    peer.file('e', 'x');
    expect(await peer.hear('ERR')).toBe('You sent too many files');
  });

  test('a login has a limit in bytes and in time', async () => {
    const board = makeSystem();
    const talker = await callBoard(board);
    for (let count = 0; count < 3; count++) talker.send('NUL', 'x'.repeat(30_000));
    expect(await talker.hear('ERR')).toBe('You sent too much before the login');

    const { peer, result } = await answerBoard(board, HUB);
    await peer.hear('ADR');
    await board.clock.advance(LIMITS.loginMs);
    expect((await result).reason).toBe('there was no login within 60 seconds');
    expect((await board.outbound.status(HUB)).busy).toBe(false);
  });

  test("a stranger's session ends however busy it keeps the line", async () => {
    const board = makeSystem({ limits: { strangerMs: 1000 } });
    const peer = await stranger(board);
    await peer.hear('EOB');
    await board.clock.advance(1000);
    expect(await peer.hear('ERR')).toBe('Timeout');
  });

  test('closing ends a session, frees its flag and keeps its partial file', async () => {
    const board = makeSystem({ nodes });
    const peer = await loggedIn(board);
    peer.send('FILE', 'a.pkt 8 1000 0');
    peer.data('half');
    await partialArrives(board);
    await board.mailer.close();
    expect(board.results).toMatchObject([{ ok: false, reason: 'the mailer was shut down' }]);
    expect([(await board.outbound.status(HUB)).busy, board.clock.pendingTimers]).toEqual([false, 0]);
    expect(board.partials().map(String)).toEqual(['half']);
  });
});
