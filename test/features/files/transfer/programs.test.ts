import { chmodSync, existsSync, readdirSync, readFileSync, statSync } from 'node:fs';
import { basename, join } from 'node:path';
import { Duplex, PassThrough } from 'node:stream';
import fc from 'fast-check';
import { beforeEach, describe, expect, test, vi } from 'vitest';
import { NO_JOURNAL } from '../../../../core/base/programs/journal.ts';
import { Programs } from '../../../../core/base/programs/programs.ts';
import { silentLog } from '../../../../core/base/runtime/log.ts';
import { offersFor } from '../../../../core/features/files/transfer/protocols.ts';
import { RefusedUploadError, receiveFiles } from '../../../../core/features/files/transfer/receive-files.ts';
import { argumentsOf } from '../../../../core/features/files/transfer/run-program.ts';
import { sendFiles } from '../../../../core/features/files/transfer/send-files.ts';
import { ZmodemWatch } from '../../../../core/features/files/transfer/zmodem-watch.ts';
import { loadSetup } from '../../../../core/host/board/setup.ts';
import { checkSetup } from '../../../../core/tools/check/check-setup.ts';
import { writeBoard } from '../../../support/board.ts';
import { eventually } from '../../../support/caller.ts';
import { isAlive } from '../../../support/processes.ts';
import { needPrograms } from '../../../support/programs.ts';
import { scratchFolder } from '../../../support/scratch.ts';
import { ALL_BYTES, sha256, sha256Of, startProgram } from './programs.ts';

const programs = new Programs(NO_JOURNAL, silentLog);
const ROOMY = { fileBytes: 1e9, batchBytes: 1e9, files: 100 };
const LARGE = Buffer.alloc(8_000_000, 'x');
const MENUS = { start: { module: 'file_transfer', next: '@systemMethod:logoff' } };

const setupWith = (fileTransferProtocols, files = {}) =>
  loadSetup(writeBoard({ menus: MENUS, config: { fileTransferProtocols }, files }), {}).value;
const lrzsz = (job) => offersFor(setupWith({}).config, job).find(({ tag }) => tag === 'zmodem8kSz');

/** A line to a program. `cutAfter` has the caller cancel once so many bytes have passed. */
function lineTo(child, { cutAfter = Number.POSITIVE_INFINITY } = {}) {
  let passed = 0;
  const count = (bytes) => {
    passed += bytes.length;
    if (passed < cutAfter || child.killed) return;
    child.kill('SIGKILL');
    child.stdout.destroy();
    line.push(Buffer.alloc(20, 0x18));
  };
  const line = new Duplex({
    read: () => child.stdout.resume(),
    write: (bytes, _, done) => {
      count(bytes);
      child.stdin.write(bytes, () => done());
    },
  });
  child.stdout.on('data', (bytes) => {
    if (!line.push(bytes)) child.stdout.pause();
    count(bytes);
  });
  return line;
}

async function upload(files, args, { limits = ROOMY, from = '.', ...lineOptions } = {}) {
  const [source, folder] = [scratchFolder(files), scratchFolder()];
  const sender = startProgram(
    ['sz', '-b', ...args.map((arg) => arg.replace('SOURCE', source))],
    join(source, from),
  );
  const { paths, fault } = await receiveFiles(programs, lineTo(sender, lineOptions), lrzsz('receive'), {
    folder,
    limits,
  });
  const names = paths.map((path) => basename(path));
  expect(readdirSync(folder).sort()).toEqual(names.toSorted());
  return { names, fault, source, folder };
}

describe('with lrzsz', () => {
  beforeEach((context) => needPrograms(context, 'sz', 'rz'));

  test('a batch arrives, with an empty file and a name that starts with a dash', async () => {
    const files = { 'all.bin': ALL_BYTES, empty: '', '-rf': 'dash' };
    const { names, fault, folder } = await upload(files, ['--', ...Object.keys(files)]);
    expect([names, fault]).toEqual([['all.bin', 'empty', '-rf'], undefined]);
    expect(sha256Of(join(folder, 'all.bin'))).toBe(sha256(ALL_BYTES));
  });

  test('a name with a path stays in the folder', async () => {
    const files = { up: '1', 'in/deep/down': '2', absolute: '3' };
    const { names } = await upload(files, ['-U', '-f', '../up', 'deep/down', 'SOURCE/absolute'], {
      from: 'in',
    });
    expect(names).toEqual(['up', 'down', 'absolute']);
  });

  test('a second file of one name does not replace the first, though the sender asks for that', async () => {
    const { names, folder } = await upload({ 'a/x': 'first', 'b/x': 'other' }, ['--overwrite', 'a/x', 'b/x']);
    expect(names).toEqual(['x']);
    expect(readFileSync(join(folder, 'x'), 'utf8')).toBe('first');
  });

  test('the sender cannot run a command', async () => {
    const { names, source } = await upload({}, ['-c', 'touch SOURCE/ran']);
    expect([names, readdirSync(source)]).toEqual([[], []]);
  });

  test('a cancelled upload keeps only the whole files', async () => {
    const { names, fault } = await upload({ a: 'whole', b: LARGE }, ['a', 'b'], { cutAfter: 1_000_000 });
    expect(names).toEqual(['a']);
    expect(fault).toBeInstanceOf(Error);
  });

  test.for([
    [{ fileBytes: 1024 }, ['a', 'b', 'c'], /A file may be 1 KB/],
    [{ batchBytes: 10 }, ['a', 'b'], /One upload may be 10 B/],
    [{ files: 1 }, ['a'], /1 file at most/],
  ])('the limit %o ends an upload', async ([limit, kept, reason]) => {
    const files = { a: 'four', b: 'four', c: 'four', d: LARGE };
    // A limit that applied only at the end of a file would let the caller's cancel come first.
    const options = { limits: { ...ROOMY, ...limit }, cutAfter: 4_000_000 };
    const { names, fault } = await upload(files, Object.keys(files), options);
    expect(names).toEqual(kept);
    expect(fault).toBeInstanceOf(RefusedUploadError);
    expect(fault.message).toMatch(reason);
  });

  test('a download counts neither a skipped, a missing nor a cancelled file', async () => {
    const source = scratchFolder({ had: 'new', '-n': 'dash', large: LARGE, last: 'never' });
    const target = scratchFolder({ had: 'old' });
    const wanted = ['had', 'gone', '-n', 'large', 'last'].map((name) => ({ name, path: join(source, name) }));
    const line = lineTo(startProgram(['rz', '-b', '--protect'], target), { cutAfter: 1_000_000 });
    const { files, fault } = await sendFiles(programs, line, lrzsz('send'), wanted);
    expect(files.map(({ name }) => name)).toEqual(['-n']);
    expect(fault.message).toMatch(/^sz ended with/);
    expect(statSync(join(target, '-n')).size).toBe(4);
  });

  test("lrzsz's XMODEM can be added, and takes a name that starts with a dash", async () => {
    const external = { recvCmd: 'rx', recvArgsNonBatch: ['--binary', '{fileName}'] };
    const [offer] = offersFor(setupWith({ x: { sort: 0, external } }).config, 'receiveNamed');
    const [source, folder] = [scratchFolder({ block: ALL_BYTES.subarray(0, 1024) }), scratchFolder()];
    const line = lineTo(startProgram(['sx', '-b', 'block'], source));
    const { paths } = await receiveFiles(programs, line, offer, {
      folder,
      limits: ROOMY,
      fileName: '--help',
    });
    expect(paths).toEqual([join(folder, '--help')]);
    expect(sha256Of(paths[0])).toBe(sha256Of(join(source, 'block')));
  });
});

test('a program gets no secrets, and a hang-up ends all that it started and removes its files', async () => {
  vi.stubEnv('BOARD_SECRET', 'hush');
  const script = '#!/bin/sh\necho half > part\nsleep 60 &\nenv\necho "pids $$ $!"\nwait\n';
  const { config } = setupWith(
    { own: { sort: 0, external: { recvCmd: './own', recvArgs: [] } } },
    { own: script },
  );
  chmodSync(join(config.paths.board, 'own'), 0o755);
  let heard = '';
  const line = new Duplex({
    read: () => {},
    write: (bytes, _, done) => {
      heard += bytes;
      done();
    },
  });
  const folder = scratchFolder();
  const receiving = receiveFiles(programs, line, offersFor(config, 'receive')[0], { folder, limits: ROOMY });
  await eventually(() => expect(heard).toMatch(/pids \d+ \d+\n/));
  expect(existsSync(join(folder, 'part'))).toBe(true);
  line.destroy();
  expect((await receiving).paths).toEqual([]);
  vi.unstubAllEnvs();
  expect(heard).not.toContain('hush');
  expect(/pids (\d+) (\d+)/.exec(heard).slice(1).filter(isAlive)).toEqual([]);
  expect(readdirSync(folder)).toEqual([]);
});

test('a program that has gone since it was offered is a fault, not a crash', async () => {
  const offer = { command: 'gone', path: join(scratchFolder(), 'gone'), args: [] };
  const { fault } = await receiveFiles(programs, new PassThrough(), offer, {
    folder: scratchFolder(),
    limits: ROOMY,
  });
  expect(fault.message).toMatch(/^gone did not start/);
});

test('a value is one argument, and is not searched for fields', () => {
  const offer = { path: '/bin/sexyz', args: ['-telnet', '@{list}', '{paths}', '{other}'] };
  const fields = { list: 'a {paths}; b', paths: ['/x y', '/{list}'] };
  expect(argumentsOf(offer, fields)).toEqual(['-raw', '@a {paths}; b', '/x y', '/{list}', '{other}']);
});

test('the watch tells whole files from skipped ones, wherever the bytes are cut', () => {
  const header = (type) => `**\x18B0${type}000000000000\r\x8a\x11`;
  const kinds = {
    whole: [['hearReceiver', header(9) + header(9) + header(1)]],
    refused: [['hearReceiver', header(5)]],
    abandoned: [
      ['hearReceiver', header(9)],
      ['hearSender', 'data*\x18C\x05\0\0\0\0'],
      ['hearReceiver', header(1)],
    ],
  };
  const files = fc.array(fc.constantFrom(...Object.keys(kinds)));
  const property = fc.property(files, fc.integer({ min: 1, max: 40 }), (batch, size) => {
    const watch = new ZmodemWatch();
    for (const [side, text] of [
      ['hearReceiver', header(1).repeat(2)],
      ...batch.flatMap((kind) => kinds[kind]),
    ])
      for (let at = 0; at < text.length; at += size)
        watch[side](Buffer.from(text.slice(at, at + size), 'latin1'));
    expect(watch.outcomes).toEqual(batch.map((kind) => kind === 'whole'));
  });
  fc.assert(property, { seed: 8 });
});

describe('check', () => {
  const findings = (setup) => checkSetup(setup).map(({ message }) => message);

  test('says what to install, and nothing is offered meanwhile', ({ onTestFinished }) => {
    vi.stubEnv('PATH', scratchFolder());
    onTestFinished(() => vi.unstubAllEnvs());
    const setup = setupWith({});
    expect(findings(setup)).toContainEqual(expect.stringContaining('apt install lrzsz'));
    expect(offersFor(setup.config, 'send')).toEqual([]);
  });

  test("names a sysop's missing program and a setting of the wrong kind", () => {
    const setup = setupWith({
      kermit: { external: { sendCmd: 'no-such-kermit', sendArgs: [] } },
      wrong: { external: { sendCmd: 'sh', sendArgs: 'one' } },
      zmodem8kSz: { enabled: false },
    });
    expect(findings(setup).join('\n')).toMatch(/found no program "no-such-kermit"/);
    expect(findings(setup).join('\n')).toMatch(/fileTransferProtocols\.wrong\.external\.sendArgs/);
    expect(offersFor(setup.config, 'send').filter(({ tag }) => !/sexyz/i.test(tag))).toEqual([]);
  });
});
