// An area on another disk than the staging folder, where a link fails and the file must be copied.
import { readFileSync, rmSync } from 'node:fs';
import { link } from 'node:fs/promises';
import { expect, test, vi } from 'vitest';
import { openFiles } from './rig.ts';

vi.mock('node:fs/promises', { spy: true });

const acrossDisks = Object.assign(new Error('cross-device link'), { code: 'EXDEV' });

test('an upload is copied to it, and a copy that breaks off is removed', async () => {
  const { ada, upload, onDisk } = await openFiles();
  vi.mocked(link).mockRejectedValueOnce(acrossDisks);
  const { id } = await upload(ada, 'a.txt', { content: 'whole' });
  expect(readFileSync((await ada.download(id)).path, 'utf8')).toBe('whole');

  vi.mocked(link).mockImplementationOnce(async (from) => {
    rmSync(from);
    throw acrossDisks;
  });
  await expect(upload(ada, 'b.txt')).rejects.toThrow('ENOENT');
  expect([onDisk(), onDisk('db/staging'), await ada.ids()]).toEqual([['a.txt'], [], [id]]);
});
