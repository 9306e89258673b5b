import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { formatDiagnostic } from '../../base/config/diagnostic.ts';
import { systemClock } from '../../base/runtime/clock.ts';
import { SysopError } from '../../base/runtime/errors.ts';
import { BOARD_DATABASE_FILE } from '../../base/storage/storage.ts';
import type { ReportOptions } from '../../engine/commands/options.ts';
import { printJson } from '../../engine/commands/terminal-text.ts';
import { hasOriginals, USER_FILE } from '../../engine/import/originals.ts';
import { progressOn } from '../../engine/import/progress.ts';
import { formatReport, type ImportReport } from '../../engine/import/report.ts';
import { BOARD_SCHEMAS } from '../../host/board/board-data.ts';
import { loadBoardConfig } from '../../host/board/load-board-config.ts';
import { requireOwner } from '../../host/control/claim.ts';
import { dryRun, moveIn } from '../import/move-in.ts';

interface ImportFlags extends ReportOptions {
  readonly dryRun?: boolean;
}

export async function importBoard({ board, dryRun: isDryRun, json }: ImportFlags): Promise<void> {
  const { value: config, diagnostics } = loadBoardConfig(board);
  for (const diagnostic of diagnostics) console.error(formatDiagnostic(diagnostic, process.cwd()));
  const { paths } = config;
  if (!hasOriginals(paths)) {
    throw new SysopError(
      `There is nothing to import: ${paths.db} has no ${USER_FILE}. Copy ENiGMA½'s db folder there.`,
    );
  }
  if (!isDryRun) requireOwner(paths);
  const options = {
    config,
    clock: systemClock,
    schemas: BOARD_SCHEMAS,
    progress: progressOn(process.stderr),
  };
  const print = (status: string, report: ImportReport, heading: string): void =>
    json ? printJson({ status, ...report }) : console.log(formatReport(report, heading));
  const own = join(paths.db, BOARD_DATABASE_FILE);

  if (isDryRun) {
    const report = await dryRun(options);
    const caveat = existsSync(own) ? [`${own} exists. If it has data, no import will take place.`] : [];
    return print(
      'dry run',
      { ...report, notes: [...report.notes, ...caveat] },
      'This is a dry run. It would import:',
    );
  }
  const outcome = await moveIn(options);
  if (outcome.status === 'own data') {
    throw new SysopError(
      `Nothing was imported. ${own} has accounts or messages of its own. To give them up, stop the board, move that file away, and import again.`,
    );
  }
  const when = outcome.status === 'imported' ? '' : ` earlier, at ${new Date(outcome.at).toISOString()}`;
  print(outcome.status, outcome.report, `Imported${when}:`);
}
