// Windows refuses to sync a folder, or a file that is open only for reading. The command runs under that rule.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { LIGHTBAR, launch } from '../../support/cli.ts';
import { writeFiles } from '../../support/scratch.ts';
import { writeOldBoard } from '../../tools/import/old-board.ts';

const AS_WINDOWS = `import { appendFileSync } from 'node:fs';
  import fs from 'node:fs/promises';
  import { syncBuiltinESMExports } from 'node:module';
  const { open } = fs;
  fs.open = async (path, flags = 'r', mode) => Object.assign(await open(path, flags, mode), {
    async sync() {
      if (flags === 'r') throw Object.assign(new Error('EPERM: operation not permitted, fsync'), { code: 'EPERM' });
      appendFileSync('synced', path + '\\n');
    },
  });
  syncBuiltinESMExports();`;

test('import, backup and restore work, and still sync their files', async () => {
  const folder = await writeOldBoard();
  writeFiles(folder, { 'windows.mjs': AS_WINDOWS });
  for (const command of ['import', 'backup', 'restore']) {
    const args = ['--import', './windows.mjs', LIGHTBAR, command];
    const { code, err } = await launch(process.execPath, args, { cwd: folder }).finished;
    expect(code, err).toBe(0);
  }
  expect(readFileSync(join(folder, 'synced'), 'utf8')).toMatch(
    /draft\/lightbar\.sqlite3\n.*backup\.json\.draft\n.*lightbar\.sqlite3\.restoring\n/s,
  );
});
