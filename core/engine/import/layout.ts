// What a part expects of one of ENiGMA½'s tables. Rows are read, and a database is judged, by this alone.
import { SysopError } from '../../base/runtime/errors.ts';
import { ACTIVITYPUB_FILE } from './originals.ts';
import { damaged, quoted, type Source } from './source.ts';

/** SQLite lets a column hold anything, so each value is made into its kind. NULL is 0 or empty, unless allowed. */
interface Kinds {
  number: number;
  text: string;
  'text or null': string | null;
}

export interface Table {
  /** The name of the database, or a pattern for several. */
  readonly file: string | RegExp;
  readonly name: string;
  /** All that it has in the newest release that is known. */
  readonly columns: Readonly<Record<string, keyof Kinds>>;
  /** Columns that older releases lack. */
  readonly addedLater?: readonly string[];
  /** Every release has it. */
  readonly isRequired?: boolean;
}

export type RowOf<T extends Table> = { readonly [Name in keyof T['columns']]: Kinds[T['columns'][Name]] };

const NEWEST_KNOWN = '0.5.0';

export const isIn = ({ file }: Table, { name }: Source): boolean =>
  typeof file === 'string' ? file === name : file.test(name);

export function columnsSql(table: Table, source: Source): string {
  const present = source.tables.get(table.name) ?? [];
  const columns = Object.entries(table.columns).map(([name, kind]) => {
    const cast = `CAST(${present.includes(name) ? quoted(name) : 'NULL'} AS ${kind === 'number' ? 'INTEGER' : 'TEXT'})`;
    const value = kind === 'text or null' ? cast : `coalesce(${cast}, ${kind === 'number' ? 0 : "''"})`;
    return `${value} AS ${quoted(name)}`;
  });
  return columns.join(', ');
}

function newer({ path }: Source, sign: string): SysopError {
  return new SysopError(
    `${path} is from a newer ENiGMA½ than ${NEWEST_KNOWN}, or a changed one: ${sign}. Upgrade Lightbar.`,
  );
}

/** Throws unless the database is laid out as the tables say. Tables that they do not name may be a mod's. */
export async function checkLayout(source: Source, tables: readonly Table[]): Promise<void> {
  const [pragma] = await source.all<{ user_version: number }>('PRAGMA user_version');
  const version = pragma?.user_version ?? 0;
  if (version > (source.name === ACTIVITYPUB_FILE ? 1 : 0)) {
    throw newer(source, `its layout is at version ${version}`);
  }
  for (const { name, columns, addedLater, isRequired } of tables.filter((table) => isIn(table, source))) {
    const present = source.tables.get(name);
    if (!present && isRequired) throw damaged(source.path, `it has no table ${name}`);
    if (!present) continue;
    const unknown = present.find((column) => !Object.hasOwn(columns, column));
    if (unknown) throw newer(source, `the table ${name} has the unknown column ${unknown}`);
    const missing = Object.keys(columns).find(
      (each) => !present.includes(each) && !addedLater?.includes(each),
    );
    if (missing) throw newer(source, `the table ${name} has no column ${missing}`);
  }
}
