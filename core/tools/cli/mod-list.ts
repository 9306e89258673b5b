import type { ReportOptions } from '../../engine/commands/options.ts';
import { alignColumns, printJson, printLines } from '../../engine/commands/terminal-text.ts';
import { Board } from '../../host/board/board.ts';
import { loadSetup } from '../../host/board/setup.ts';
import { handleUncaughtErrors } from '../../host/control/uncaught.ts';
import { exitSoon } from './exit-soon.ts';

/** Loads the mods on a board in memory, and initializes none. Exits 1 if any fails to load. */
export async function listMods({ board: folder, json }: ReportOptions): Promise<void> {
  const board = await Board.open({ setup: loadSetup(folder).value, inMemory: true });
  handleUncaughtErrors(board);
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
  exitSoon();
  if (!mods.every(({ loaded }) => loaded)) process.exitCode = 1;
  if (json) return printJson(mods);

  const rows = mods.map(({ name, loaded, title, desc, problems }) => [
    `${loaded ? '✓' : '✗'} ${name}`,
    loaded ? [title, desc].filter(Boolean).join(': ') : problems.join('; '),
  ]);
  printLines(
    rows.length > 0 ? alignColumns(rows) : [`There are no mods in ${board.setup.config.paths.mods}.`],
  );
}
