// Reports what no part takes.
import { belongsToEnigma, isModDatabase, listDatabases } from '../../base/storage/backup-sources.ts';
import { isIn, type Table } from '../../engine/import/layout.ts';
import type { Move } from '../../engine/import/move.ts';
import { ACTIVITYPUB_FILE, CORE_FILES, FILE_BASE_FILE, USER_FILE } from '../../engine/import/originals.ts';

const NO_USE = 'Lightbar has no use for them';

/** By database and table: what the report calls the rows, and why they stay. */
const KNOWN: ReadonlyMap<string, readonly [string, string]> = new Map([
  [`${FILE_BASE_FILE} file_web_serve`, ['download links', 'callers must ask for new ones']],
  [`${ACTIVITYPUB_FILE} collection`, ['ActivityPub objects', NO_USE]],
  [`${USER_FILE} api_keys`, ['API keys', NO_USE]],
  [`${USER_FILE} api_refresh_tokens`, ['API tokens', NO_USE]],
  [`${USER_FILE} user_temporary_token`, ['emailed links to set up a second factor', NO_USE]],
]);

/** Tables that only describe the rows of one above, and need no line of their own. */
const DETAILS = /^(file_web_serve_batch|collection_\w+|note_reactions)$/;

export async function reportLeftovers(
  { sources, tally, config }: Move,
  taken: readonly Table[],
): Promise<void> {
  for (const source of sources) {
    const hasDetails = [FILE_BASE_FILE, ACTIVITYPUB_FILE].includes(source.name);
    for (const name of source.tables.keys()) {
      if (taken.some((table) => table.name === name && isIn(table, source))) continue;
      const count = hasDetails && DETAILS.test(name) ? 0 : await source.count(name);
      const [what, why] = KNOWN.get(`${source.name} ${name}`) ?? [
        `rows of ${name} in ${source.name}`,
        NO_USE,
      ];
      if (count > 0) tally.leftOut.add(what, why, undefined, count);
    }
  }
  for (const name of CORE_FILES) {
    if (!sources.some((source) => source.name === name)) tally.notes.push(`There is no ${name} to import.`);
  }
  for (const name of listDatabases(config.paths)) {
    if (isModDatabase(name) && !belongsToEnigma(name) && !name.startsWith('mods/lightbar.')) {
      tally.notes.push(`${name} is a mod's own database. The mod goes on using it where it is.`);
    }
  }
}
