// The board's side of `lightbar files`. No ACS applies.
import * as z from 'zod';
import { UNRESTRICTED } from '../../../base/acs/clearance.ts';
import { SysopError } from '../../../base/runtime/errors.ts';
import { type Asked, answer } from '../../../engine/commands/request.ts';
import { User } from '../../../engine/users/user.ts';
import { type FileArea, unknownFileAreaText } from '../areas.ts';
import type { FileBase } from '../file-base.ts';
import type { FileEntry } from '../file-entry.ts';
import type { Files } from '../open.ts';
import type { FileView } from '../reader-view.ts';
import { findMissing, removeEntry, requireMounted } from '../removal.ts';
import { pathOf, selectEntries } from '../rows.ts';
import { scanArea } from '../scan.ts';
import { inPages } from './pages.ts';

export type FileDetails = ReturnType<typeof detailsOf>;
export type RemovedFile = FileDetails & { readonly deleted: boolean };

const PROGRESS_EVERY_MS = 50;

function requireArea({ config }: FileBase, tag: string): FileArea {
  const area = config.areas.get(tag);
  if (!area) throw new SysopError(unknownFileAreaText(config.areas, tag));
  return area;
}

const viewOf = (base: FileBase): FileView => base.for({ user: User.anonymous(), acsSubject: UNRESTRICTED });

function detailsOf({ config }: FileBase, entry: FileEntry) {
  const { id, areaTag: area, name, byteSize: bytes, desc, tags, sha256, downloadCount: downloads } = entry;
  return {
    ...{ id, area, name, path: pathOf(config, entry) ?? null, bytes, desc, tags, sha256, downloads },
    uploadedAt: new Date(entry.uploadedAt).toISOString(),
    uploadedBy: entry.uploaderName || null,
    rating: entry.rating || null,
    year: entry.year || null,
  };
}

async function requireListed({ services }: FileBase, written: readonly string[]): Promise<void> {
  for (const page of inPages(written)) {
    const entries = await selectEntries(services.database, page.map(Number));
    const known = new Set(entries.map(({ id }) => String(id)));
    const unknown = page.find((id) => !known.has(id));
    if (unknown !== undefined)
      throw new SysopError(`There is no file with the id ${JSON.stringify(unknown)}. Nothing was removed.`);
  }
}

/** The tags that are given, once each is known to be an area's, or else all. */
export const findFileAreas = answer(
  z.object({ areaTags: z.array(z.string()) }),
  ({ state: { base } }: Asked<Files>, { areaTags }) =>
    areaTags.length > 0 ? areaTags.map((tag) => requireArea(base, tag).tag) : [...base.config.areas.keys()],
);

export const scanFileArea = answer(
  z.object({ areaTag: z.string(), tags: z.string().optional() }),
  async (
    { state: { base, context }, signal, tell }: Asked<Files, { done: number; total: number }>,
    { areaTag, tags },
  ) => {
    let toldAt = -Infinity;
    const onProgress = (done: number, total: number): void => {
      if (context.clock.elapsed() - toldAt < PROGRESS_EVERY_MS) return;
      toldAt = context.clock.elapsed();
      tell({ done, total });
    };
    const area = requireArea(base, areaTag);
    return base.scanning
      .run(() => scanArea(base.services, area, { tags, signal, onProgress }))
      .finally(() => base.updateTotals());
  },
);

export const listFileAreas = answer(z.object({}), async ({ state }: Asked<Files>) => {
  const view = viewOf(state.base);
  const totals = await view.totals();
  return view.areas().map(({ tag, name }) => ({ area: tag, name, files: 0, bytes: 0, ...totals.get(tag) }));
});

/** Their ids, oldest first. */
export const findFiles = answer(
  z.object({ areaTag: z.string().optional(), search: z.string().optional() }),
  ({ state: { base } }: Asked<Files>, { areaTag, search }) => {
    if (areaTag !== undefined) requireArea(base, areaTag);
    return viewOf(base).ids({ areaTag, terms: search, order: 'ascending' });
  },
);

export const describeFiles = answer(
  z.object({ ids: z.array(z.int()).max(1000) }),
  async ({ state: { base } }: Asked<Files>, { ids }) =>
    (await selectEntries(base.services.database, ids)).map((entry) => detailsOf(base, entry)),
);

/** Tells of each file as it goes, so that a failure part way hides none. */
export const removeFiles = answer(
  z.object({ ids: z.array(z.string()), missing: z.string().optional(), deletesFiles: z.boolean() }),
  async ({ state: { base }, signal, tell }: Asked<Files, RemovedFile>, { ids, missing, deletesFiles }) => {
    const { services } = base;
    const gone = missing === undefined ? [] : await findMissing(services, requireArea(base, missing).tag);
    await requireMounted(base.config, gone);
    await requireListed(base, ids);
    try {
      for (const page of inPages([...new Set([...ids.map(Number), ...gone.map(({ id }) => id)])])) {
        for (const entry of await selectEntries(services.database, page)) {
          signal.throwIfAborted();
          tell({ ...detailsOf(base, entry), deleted: await removeEntry(services, entry, deletesFiles) });
        }
      }
    } finally {
      await base.updateTotals();
    }
  },
);
