import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { archiverOf } from '../../../core/base/zip/archivers.ts';
import { packBundle, unpackBundle } from '../../../core/features/ftn/packet/bundle.ts';
import { PacketError } from '../../../core/features/ftn/packet/packet-error.ts';
import { needPrograms } from '../../support/programs.ts';
import { scratchFolder } from '../../support/scratch.ts';

const SEEDED = { seed: 1986, numRuns: 300 };
const NOON = Date.parse('2030-06-01T12:00:00Z');
const LIMITS = { files: 3, fileBytes: 1 << 20, totalBytes: 2 << 20 };
const files = (count, size) =>
  Array.from({ length: count }, (_, i) => ({ name: `0000000${i}.pkt`, bytes: Buffer.alloc(size, i) }));

test('Info-ZIP reads ours, and we read its', async (context) => {
  needPrograms(context, 'zip', 'unzip');
  const cwd = scratchFolder({ 'ours.zip': await packBundle(files(2, 5000), NOON) });
  execFileSync('unzip', ['-q', 'ours.zip'], { cwd });
  execFileSync('zip', ['-q', 'its.zip', '00000000.pkt', '00000001.pkt'], { cwd });
  expect(await unpackBundle(readFileSync(join(cwd, 'its.zip')), LIMITS)).toEqual(files(2, 5000));
});

test.each([
  [4, 10, 'more than 3 files'],
  [1, (1 << 20) + 1, 'a file in it unpacks to more than 1 MiB'],
  [3, 1 << 20, 'it unpacks to more than 2 MiB'],
])('%i files of %i bytes are too much', async (count, size, reason) => {
  await expect(unpackBundle(await packBundle(files(count, size), NOON), LIMITS)).rejects.toThrow(reason);
});

test('a file that is larger than it declares is stopped', async () => {
  const archive = await packBundle(files(1, 8 << 20), NOON);
  archive.writeUInt32LE(100, archive.lastIndexOf('PK\x01\x02') + 24);
  await expect(unpackBundle(archive, LIMITS)).rejects.toThrow(
    /cannot be unpacked: it is damaged \(too many bytes/,
  );
});

test('a damaged archive never gives damaged packets', async () => {
  const bytes = Buffer.from('The bytes of a packet. '.repeat(12));
  const whole = await packBundle([{ name: '00000001.pkt', bytes }], NOON);
  await fc.assert(
    fc.asyncProperty(fc.nat(whole.length - 1), fc.integer({ min: 1, max: 255 }), async (at, flip) => {
      const archive = Buffer.from(whole);
      archive[at] ^= flip;
      const outcome = await unpackBundle(archive, LIMITS).catch((error) => error);
      if (!(outcome instanceof PacketError)) expect(outcome.map((file) => file.bytes)).toEqual([bytes]);
    }),
    SEEDED,
  );
});

test('archivers are known by content', () => {
  const starts = ['PK\x03\x04', 'Rar!\x1a\x07', '\x60\xea\x28', '\x22\x01-lh5-', 'plain'];
  expect(starts.map((start) => archiverOf(Buffer.from(start, 'latin1')))).toEqual([
    'ZIP',
    'RAR',
    'ARJ',
    'LHA',
    undefined,
  ]);
});
