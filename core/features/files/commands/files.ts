import { UNRESTRICTED } from '../../../base/acs/clearance.ts';
import { formatDiagnostic } from '../../../base/config/diagnostic.ts';
import { SysopError } from '../../../base/runtime/errors.ts';
import { counted } from '../../../base/text/plural.ts';
import { describeSize } from '../../../base/text/quantities.ts';
import { fitWidth } from '../../../base/text/width.ts';
import { indexedText } from '../../../base/text/words.ts';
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
import { User } from '../../../engine/users/user.ts';
import { loadBoardConfig } from '../../../host/board/load-board-config.ts';
import { tellBoard } from '../../../tools/cli/ask-board.ts';
import { withBoardData } from '../../../tools/cli/board-data.ts';
import { type FileArea, unknownFileAreaText } from '../areas.ts';
import type { FileBase } from '../file-base.ts';
import type { FileEntry } from '../file-entry.ts';
import { PAGE_MAX } from '../lists.ts';
import type { FileView } from '../reader-view.ts';
import { findMissing, removeEntry, requireMounted } from '../removal.ts';
import { pathOf, selectEntries } from '../rows.ts';
import { type ScanReport, scanArea } from '../scan.ts';

const DESC_COLUMNS = 45;
const ALIKE_WARNINGS_MAX = 10;

function withFiles(board: string, work: (files: FileBase) => Promise<void>): Promise<void> {
  return withBoardData(loadBoardConfig(board).value, ({ files }) => {
    for (const fault of files.config.diagnostics.filter(({ severity }) => severity === 'error'))
      console.error(formatDiagnostic(fault, board));
    return work(files);
  });
}

function requireArea({ config }: FileBase, tag: string): FileArea {
  const area = config.areas.get(tag);
  if (!area) throw new SysopError(unknownFileAreaText(config.areas, tag));
  return area;
}

/** A shelf of ARJ archives would otherwise bury the one ZIP that is damaged. */
function describeWarnings(warnings: ScanReport['warnings']): string[] {
  const counts = new Map<string, number>();
  const shown = warnings.filter(({ why }) => {
    const count = (counts.get(why) ?? 0) + 1;
    counts.set(why, count);
    return count <= ALIKE_WARNINGS_MAX;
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
  tags: readonly string[],
  options: ReportOptions & { readonly tags?: string },
): Promise<void> {
  return withFiles(options.board, async (files) => {
    const areas =
      tags.length > 0 ? tags.map((tag) => requireArea(files, tag)) : [...files.config.areas.values()];
    if (areas.length === 0)
      throw new SysopError('The board has no file areas. They are listed under fileBase.areas.');
    const progress = progressOn(process.stderr);
    const reports: ScanReport[] = [];
    for (const area of areas) {
      const onProgress = (done: number, total: number): void =>
        progress.step(`scanning ${area.tag}`, done, total);
      const report = await scanArea(files.services, area, { tags: options.tags, onProgress });
      progress.say('');
      reports.push(report);
      if (!options.json) printLines(describeScan(report));
    }
    if (options.json) printJson(reports);
    if (reports.some(({ skipped }) => skipped.some(({ isFailure }) => isFailure))) process.exitCode = 1;
    await tellBoard(options.board, 'recountFiles');
  });
}

async function listAreas(view: FileView, json: boolean | undefined): Promise<void> {
  const totals = await view.totals();
  const areas = view
    .areas()
    .map(({ tag, name }) => ({ area: tag, name, files: 0, bytes: 0, ...totals.get(tag) }));
  const rows = areas.map(({ area, name, files, bytes }) => [
    area,
    name,
    counted(files, 'file'),
    describeSize(bytes),
  ]);
  if (json) printJson(areas);
  else printLines(rows.length > 0 ? alignColumns(rows) : ['No file areas.']);
}

function asJson(files: FileBase, entry: FileEntry): object {
  const { id, areaTag: area, name, byteSize: bytes, desc, tags, sha256, downloadCount: downloads } = entry;
  return {
    ...{ id, area, name, path: pathOf(files.config, entry) ?? null, bytes, desc, tags, sha256, downloads },
    uploadedAt: new Date(entry.uploadedAt).toISOString(),
    uploadedBy: entry.uploaderName || null,
    rating: entry.rating || null,
    year: entry.year || null,
  };
}

function asLine({ id, uploadedAt, byteSize, name, desc }: FileEntry): string {
  const summary = fitWidth(oneLine(indexedText(desc.slice(0, 1000))).trim(), DESC_COLUMNS);
  const [day, size] = [localTime(uploadedAt, 'day'), describeSize(byteSize)];
  return `${String(id).padStart(7)}  ${day}  ${size.padStart(10)}  ${name.padEnd(20)}  ${summary}`;
}

async function* pagesOf<Shown>(
  { services }: FileBase,
  ids: readonly number[],
  show: (entry: FileEntry) => Shown,
): AsyncGenerator<Shown[]> {
  for (let start = 0; start < ids.length; start += PAGE_MAX)
    yield (await selectEntries(services.database, ids.slice(start, start + PAGE_MAX))).map(show);
}

export function listFiles(
  areaTag: string | undefined,
  options: ReportOptions & { readonly search?: string },
): Promise<void> {
  const { json, search } = options;
  return withFiles(options.board, async (files) => {
    const view = files.for({ user: User.anonymous(), acsSubject: UNRESTRICTED });
    if (areaTag === undefined && search === undefined) return listAreas(view, json);
    if (areaTag !== undefined) requireArea(files, areaTag);
    const ids = await view.ids({ areaTag, terms: search, order: 'ascending' });
    if (json) return printJsonPages(pagesOf(files, ids, (entry) => asJson(files, entry)));
    return ids.length === 0 ? printLines(['No files.']) : printLinePages(pagesOf(files, ids, asLine));
  });
}

export function removeFiles(
  written: readonly string[],
  {
    board,
    json,
    missing,
    delete: deletesFiles = false,
  }: ReportOptions & { readonly missing?: string; readonly delete?: boolean },
): Promise<void> {
  if (written.length === 0 && missing === undefined)
    throw new SysopError('Give the ids that "lightbar files list AREA" shows, or --missing AREA.');
  return withFiles(board, async (files) => {
    const { services } = files;
    const gone = missing === undefined ? [] : await findMissing(services, requireArea(files, missing).tag);
    await requireMounted(files.config, gone);
    const ids = new Set([...written.map(Number), ...gone.map(({ id }) => id)]);
    const entries = await selectEntries(services.database, [...ids]);
    const known = new Set(entries.map(({ id }) => String(id)));
    const unknown = written.find((id) => !known.has(id));
    if (unknown !== undefined)
      throw new SysopError(`There is no file with the id ${JSON.stringify(unknown)}. Nothing was removed.`);

    const removed: object[] = [];
    for (const entry of entries) {
      const deleted = await removeEntry(services, entry, deletesFiles);
      removed.push({ ...asJson(files, entry), deleted });
      if (!json)
        printLines([`${deleted ? 'Deleted' : 'Unlisted'} ${entry.name} (${entry.id}) of ${entry.areaTag}.`]);
    }
    if (json) printJson(removed);
    else if (entries.length === 0) console.log('No file is missing.');
    await tellBoard(board, 'recountFiles');
  });
}
