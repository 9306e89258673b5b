import type { Clock } from '../../base/runtime/clock.ts';
import type { Log } from '../../base/runtime/log.ts';
import type { BoardConfig } from '../../engine/config/board-config.ts';
import { hasOriginals } from '../../engine/import/originals.ts';
import { progressOn } from '../../engine/import/progress.ts';
import { formatReport } from '../../engine/import/report.ts';
import { BOARD_SCHEMAS } from '../../host/board/board-data.ts';

/** For every command that opens the data, or the first of them would make the board one that has its own. */
export async function importIfDue(config: BoardConfig, clock: Clock, log: Log): Promise<void> {
  if (!hasOriginals(config.paths)) return;
  const { moveIn } = await import('./move-in.ts');
  const progress = progressOn(process.stderr);
  const outcome = await moveIn({ config, clock, progress, schemas: BOARD_SCHEMAS });
  if (outcome.status === 'own data') {
    log.warn("ENiGMA½'s databases are not imported, as the board has data of its own");
  } else if (outcome.status === 'imported') {
    progress.say(formatReport(outcome.report, 'Imported:'));
    log.info({ report: outcome.report }, "Imported ENiGMA½'s databases");
  }
}
