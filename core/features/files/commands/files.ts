import { formatDiagnostic } from '../../../base/config/diagnostic.ts';
import { SysopError } from '../../../base/runtime/errors.ts';
import { counted } from '../../../base/text/plural.ts';
import { describeSize } from '../../../base/text/quantities.ts';
import { fitWidth } from '../../../base/text/width.ts';
import { indexedText } from '../../../base/text/words.ts';
import type { BoardLink } from '../../../engine/commands/board-link.ts';
import { localTime } from '../../../engine/commands/local-time.ts';
import { printJsonPages, printLinePages } from '../../../engine/commands/long-list.ts';
import type { ReportOptions } from '../../../engine/commands/options.ts';
import {
  alignColumns,
  type Line,
  oneLine,
  printJson,
  printLines,
} from '../../../engine/commands/terminal-text.ts';
import { progressOn } from '../../../engine/import/progress.ts';
import { fileConfigOf } from '../file-config.ts';
import type { ScanReport } from '../scan.ts';
import type { FileDetails, RemovedFile } from './answers.ts';
import { inPages } from './pages.ts';
import { FILE_REQUESTS } from './requests.ts';

const DESC_COLUMNS = 45;
const MAX_ALIKE_WARNINGS = 10;

/** A running board may have refused the saved config, so its flaws are looked for here. */
async function withFiles(board: BoardLink, options: ReportOptions, work: () => Promise<void>): Promise<void> {
  const { diagnostics } = fileConfigOf(await board.readConfig());
  for (const fault of diagnostics.filter(({ severity }) => severity === 'error'))
    console.error(formatDiagnostic(fault, options.board));
  return board.keepOpen(work);
}

/** A shelf of ARJ archives would otherwise bury the one ZIP that is damaged. */
function describeWarnings(warnings: ScanReport['warnings']): string[] {
  const counts = new Map<string, number>();
  const shown = warnings.filter(({ why }) => {
    const count = (counts.get(why) ?? 0) + 1;
    counts.set(why, count);
    return count <= MAX_ALIKE_WARNINGS;
  });
  const more = warnings.length - shown.length;
  return [
    ...shown.map(({ path, why }) => `  Warning: ${path}: ${why}`),
    ...(more > 0 ? [`  ${counted(more, 'more warning')} like these. The option --json lists all.`] : []),
  ];
}

function describeScan({ area, added, updated, unchanged, missing, skipped, warnings }: ScanReport): Line[] {
  const gone = `  ${counted(missing, 'listed file')} cannot be found. To unlist: lightbar files remove --missing ${area}`;
  return [
    `${area}: ${added} added, ${updated} updated, ${unchanged} unchanged, ${skipped.length} skipped`,
    ...skipped.map(({ path, why, isFailure }) => ({ text: `  ${path}: ${why}`, isFailure })),
    ...describeWarnings(warnings),
    ...(missing > 0 ? [gone] : []),
  ];
}

export function scanFiles(
  board: BoardLink,
  areaTags: string[],
  options: ReportOptions & { readonly tags?: string },
): Promise<void> {
  const { json, tags } = options;
  return withFiles(board, options, async () => {
    const areas = await board.ask(FILE_REQUESTS.findFileAreas, { areaTags });
    if (areas.length === 0)
      throw new SysopError('The board has no file areas. They are listed under fileBase.areas.');
    const progress = progressOn(process.stderr);
    const reports: ScanReport[] = [];
    for (const areaTag of areas) {
      const report = await board.ask(FILE_REQUESTS.scanFileArea, { areaTag, tags }, ({ done, total }) =>
        progress.step(`scanning ${areaTag}`, done, total),
      );
      progress.say('');
      reports.push(report);
      if (!json) printLines(describeScan(report));
    }
    if (json) printJson(reports);
    if (reports.some(({ skipped }) => skipped.some(({ isFailure }) => isFailure))) process.exitCode = 1;
  });
}

async function listAreas(board: BoardLink, json: boolean | undefined): Promise<void> {
  const areas = await board.ask(FILE_REQUESTS.listFileAreas, {});
  const rows = areas.map(({ area, name, files, bytes }) => [
    area,
    name,
    counted(files, 'file'),
    describeSize(bytes),
  ]);
  if (json) printJson(areas);
  else printLines(rows.length > 0 ? alignColumns(rows) : ['No file areas.']);
}

function asLine({ id, uploadedAt, bytes, name, desc }: FileDetails): string {
  const summary = fitWidth(oneLine(indexedText(desc.slice(0, 1000))).trim(), DESC_COLUMNS);
  const [day, size] = [localTime(uploadedAt, 'day'), describeSize(bytes)];
  return `${String(id).padStart(7)}  ${day}  ${size.padStart(10)}  ${name.padEnd(20)}  ${summary}`;
}

async function* pagesOf<Shown>(
  board: BoardLink,
  all: readonly number[],
  show: (file: FileDetails) => Shown,
): AsyncGenerator<Shown[]> {
  for (const ids of inPages(all)) yield (await board.ask(FILE_REQUESTS.describeFiles, { ids })).map(show);
}

export function listFiles(
  board: BoardLink,
  areaTag: string | undefined,
  options: ReportOptions & { readonly search?: string },
): Promise<void> {
  const { json, search } = options;
  return withFiles(board, options, async () => {
    if (areaTag === undefined && search === undefined) return listAreas(board, json);
    const ids = await board.ask(FILE_REQUESTS.findFiles, { areaTag, search });
    if (json) return printJsonPages(pagesOf(board, ids, (file) => file));
    return ids.length === 0 ? printLines(['No files.']) : printLinePages(pagesOf(board, ids, asLine));
  });
}

export function removeFiles(
  board: BoardLink,
  ids: string[],
  options: ReportOptions & { readonly missing?: string; readonly delete?: boolean },
): Promise<void> {
  const { json, missing, delete: deletesFiles = false } = options;
  if (ids.length === 0 && missing === undefined)
    throw new SysopError('Give the ids that "lightbar files list AREA" shows, or --missing AREA.');
  return withFiles(board, options, async () => {
    const removed: RemovedFile[] = [];
    await board.ask(FILE_REQUESTS.removeFiles, { ids, missing, deletesFiles }, (file) => {
      removed.push(file);
      if (!json)
        printLines([`${file.deleted ? 'Deleted' : 'Unlisted'} ${file.name} (${file.id}) of ${file.area}.`]);
    });
    if (json) printJson(removed);
    else if (removed.length === 0) console.log('No file is missing.');
  });
}
