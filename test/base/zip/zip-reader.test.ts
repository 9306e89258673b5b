import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { deflateRawSync } from 'node:zlib';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { bufferSource } from '../../../core/base/zip/source.ts';
import { ZipError } from '../../../core/base/zip/zip-error.ts';
import { openZip } from '../../../core/base/zip/zip-reader.ts';
import { noise } from '../../features/ftn/binkp-system.ts';
import { needPrograms } from '../../support/programs.ts';
import { scratchFolder } from '../../support/scratch.ts';
import { METHODS, oldZip, wrapped } from './old-zip.ts';

const TEXT = 'High water at noon, and low water at six. '.repeat(9);
// Enough to fill Shrink's table twice, with repeats both near and far.
const LARGE = Buffer.concat([
  noise(34_000),
  Buffer.from(TEXT),
  Buffer.alloc(900),
  noise(34_000).subarray(0, 3000),
]);

async function contentsOf(bytes) {
  const contents = [];
  for await (const member of (await openZip(bufferSource(bytes)))?.members ?? [])
    contents.push((await member.read()).toString('latin1'));
  return contents;
}

test.each(Object.keys(METHODS))('%s is unpacked', async (name) => {
  expect(await contentsOf(oldZip('A', LARGE, METHODS[name]))).toEqual([LARGE.toString('latin1')]);
});

// Info-ZIP is built without Reduce.
test('Info-ZIP finds the same in those archives', (context) => {
  needPrograms(context, 'unzip');
  for (const name of Object.keys(METHODS).filter((each) => !each.startsWith('reduce'))) {
    const cwd = scratchFolder({ 'a.zip': oldZip('A', LARGE, METHODS[name]) });
    expect(execFileSync('unzip', ['-p', 'a.zip'], { cwd }).equals(LARGE), name).toBe(true);
  }
});

test.each([0, 9])('Deflate64 reads the blocks that zlib writes at level %i', async (level) => {
  const text = Array.from({ length: 3000 }, (_, n) => n * n).join();
  const zip = oldZip('A', text, { method: 9, pack: (bytes) => deflateRawSync(bytes, { level }) });
  expect(await contentsOf(zip)).toEqual([text]);
});

test('bytes before and after an archive change nothing', async (context) => {
  needPrograms(context, 'zip');
  const cwd = scratchFolder({ a: TEXT });
  const zip = (name, ...options) => {
    // Only -z reads a comment, and input that nobody reads can end in EPIPE.
    const input = options.includes('-z') ? 'Call PK\x05\x06 today, on any of 4 lines' : undefined;
    execFileSync('zip', ['-q', ...options, name, 'a'], { cwd, input });
    return readFileSync(join(cwd, name));
  };
  const [plain, commented, large] = [zip('1.zip'), zip('2.zip', '-z'), zip('3.zip', '-fz')];
  const adjusted = scratchFolder({ 'a.zip': Buffer.concat([Buffer.alloc(999, 'MZ'), plain]) });
  execFileSync('zip', ['-qA', 'a.zip'], { cwd: adjusted });
  const archives = [plain, commented, large, readFileSync(join(adjusted, 'a.zip'))];
  for (const bytes of [...archives, ...archives.map(wrapped), commented.subarray(0, -5)])
    expect(await contentsOf(bytes)).toEqual([TEXT]);
});

test.each([
  ['it is encrypted', { method: 0, flags: 1 }],
  ['it is packed with bzip2, which is not supported', { method: 12 }],
  ['it is packed with method 77, which is not supported', { method: 77 }],
  ['it is damaged (it fails its CRC)', { method: 0, pack: (bytes) => Buffer.from(bytes).reverse() }],
  [
    'it is damaged (its data ends too early)',
    { method: 1, pack: (bytes) => METHODS.shrink.pack(bytes).subarray(0, 9) },
  ],
])('a member says why it cannot be read: %s', async (reason, packing) => {
  await expect(contentsOf(oldZip('A', TEXT, packing))).rejects.toEqual(new ZipError(reason));
});

test('damage gives the right bytes, nothing or a ZipError', async () => {
  const archives = Object.values(METHODS).map((packing) => oldZip('A', TEXT, packing));
  const blows = fc.array(fc.tuple(fc.nat(), fc.nat(255)), { minLength: 1, maxLength: 3 });
  await fc.assert(
    fc.asyncProperty(fc.constantFrom(...archives), blows, async (whole, changes) => {
      const bytes = Buffer.from(whole);
      for (const [at, value] of changes) bytes[at % bytes.length] = value;
      // Whoever reads a member checks its declared size first.
      bytes.writeUInt16LE(0, whole.lastIndexOf('PK\x01\x02') + 26);
      const outcome = await contentsOf(bytes).catch((error) => error);
      if (!(outcome instanceof ZipError)) expect([[TEXT], []]).toContainEqual(outcome);
    }),
    { seed: 1989, numRuns: 600 },
  );
});
