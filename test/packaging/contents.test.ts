import { execFileSync } from 'node:child_process';
import { cpSync, readdirSync } from 'node:fs';
import { join, relative } from 'node:path';
import { expect, test } from 'vitest';
import { DEFAULT_MENUS } from '../../core/host/board/defaults.ts';
import { CHECKOUT } from '../support/board.ts';
import { scratchFolder } from '../support/scratch.ts';

test("the package holds every file of the features' defaults, and no source", () => {
  // In a copy, as npm may run a build even for a dry run.
  const copy = scratchFolder({ 'misc/setup.js': '' });
  for (const part of ['package.json', 'core/features'])
    cpSync(join(CHECKOUT, part), join(copy, part), { recursive: true });
  const [{ files }] = JSON.parse(execFileSync('npm', ['pack', '--dry-run', '--json'], { cwd: copy }));
  const packed = files.map(({ path }) => path).filter((path) => path.startsWith('core/'));
  const wanted = DEFAULT_MENUS.sources.flatMap(({ folder }) =>
    readdirSync(folder, { recursive: true })
      .filter((path) => path !== 'art')
      .map((path) => relative(CHECKOUT, join(folder, path))),
  );
  expect(packed.sort()).toEqual(wanted.sort());
});
