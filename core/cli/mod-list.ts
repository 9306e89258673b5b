import { Board } from '../board/board.ts';
import { loadSetup } from '../board/setup.ts';
import { printable } from '../text/width.ts';
import type { BoardOption } from './options.ts';

/** Loads the mods on a board in memory, and initializes none. Exits 1 if any fails to load. */
export async function listMods({
  board: folder,
  json,
}: BoardOption & { readonly json?: boolean }): Promise<void> {
  const board = await Board.open({ setup: loadSetup(folder).value, inMemory: true });
  board.mods.start({ initialize: false });
  await board.mods.ready();
  const mods = board.mods.all.map(({ name, info, problems }) => ({
    name,
    loaded: problems.length === 0,
    title: info?.name ?? null,
    desc: info?.desc ?? null,
    author: info?.author ?? null,
    packageName: info?.packageName ?? null,
    problems,
  }));
  await board.stop();

  const width = Math.max(0, ...mods.map(({ name }) => name.length));
  const lines = mods.map(({ name, loaded, title, desc, problems }) => {
    const about = loaded ? [title, desc].filter(Boolean).join(': ') : problems.join('; ');
    return printable(`${loaded ? '✓' : '✗'} ${name.padEnd(width)}  ${about}`).trimEnd();
  });
  const text = lines.join('\n') || `There are no mods in ${board.setup.config.paths.mods}.`;
  // A mod may have started a timer as it loaded.
  process.stdout.write(`${json ? JSON.stringify(mods, null, 2) : text}\n`, () => {
    process.exit(mods.every(({ loaded }) => loaded) ? 0 : 1);
  });
}
