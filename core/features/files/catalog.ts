// A folder's own list of descriptions: FILES.BBS in its many layouts, PCBoard's DIR files, and 4DOS's DESCRIPT.ION.
import { readFile, stat } from 'node:fs/promises';
import { basename } from 'node:path';
import { setImmediate as nextTurn } from 'node:timers/promises';
import { errorCode } from '../../base/runtime/errors.ts';
import { withAnsiColours } from './colour-codes.ts';
import { textOfFile } from './file-text.ts';

/** Lists that only serve a board, and are not offered to callers. */
const OWN_LIST = /^(files\.bbs|descript\.ion)$/i;
/** Lists that archives published for people to read. */
const PUBLISHED_LIST = /^(00_?index(\.txt)?|files\.(lst|txt)|dir\d*(\.lst)?)$/i;
const MAX_CATALOG_MIB = 8;
const MAX_LINE = 4096;
const MAX_NAME_WORDS = 32;
const LINES_PER_TURN = 2000;

const COLOUR = /\x1b\[[\d;]*m/g;
const MONTH = '(?:Jan|Feb|Mar|Apr|May|Jun|Jul|Aug|Sep|Oct|Nov|Dec)';
const DAY = String.raw`\d{1,4}[-/.]\d\d?[-/.]\d{2,4}|\d\d?[- ]${MONTH}[- ]\d{2,4}|${MONTH} +\d\d?,? +\d{4}`;
const DATE = String.raw`(?:${DAY})\*?(?:\s+\d\d?:\d\d(?::\d\d)?(?:[ap]m?| [ap]m)?)?`;
const SIZE = String.raw`\d[\d,.]*(?: ?(?:[kmg]i?b|bytes)|[kmgb])?`;
const COUNTER = String.raw`\[ *\d+ *\]`;
const column = (pattern: string): string => String.raw`(?:${pattern})(?:[\s,;]+|$)`;
// A number is a size only beside a date or a counter, or with a gap after it: "1000 Miles" is a title.
const COLUMNS = new RegExp(
  `^(?:${column(COUNTER)})?(?:${[
    // Simtel's lists mark each file as binary or ASCII, and write a date as six digits.
    String.raw`[AB]\s+\d+\s+${column(String.raw`\d{6}`)}`,
    String.raw`${SIZE}\s+${column(DATE)}`,
    String.raw`${DATE}\s+${SIZE}(?:\s{2,}|\t|$|\s(?=${COUNTER}))`,
    String.raw`${DATE}\s+${column(String.raw`\d{5,}|\d[\d,.]*[kmg]b?`)}`,
    column(DATE),
    String.raw`${SIZE}(?:\s{2,}|\t|\s(?=${COUNTER}))`,
  ].join('|')})?(?:${COUNTER}\\s*)?`,
  'i',
);
/** Maximus marks a download as free of time or bytes. */
const FLAGS = /^\/[tb]{1,2}\s+/i;

export const isOwnList = (name: string): boolean => OWN_LIST.test(name);

/** The lists among a folder's files, the most trusted last. */
export const catalogsAmong = (names: readonly string[]): string[] => [
  ...names.filter((name) => PUBLISHED_LIST.test(name)),
  ...names.filter(isOwnList),
];

export const catalogKey = (name: string): string => name.normalize().toLowerCase();

/** Parts a line after `count` characters that show. Colour codes do not count. */
function splitShown(line: string, count: number): [before: string, after: string] {
  let at = count;
  for (const code of line.matchAll(COLOUR)) if (code.index < at) at += code[0].length;
  return [line.slice(0, at), line.slice(at)];
}

/** Without its indent and its mark, and with all its colours. */
function continuation(line: string, shown: string): string {
  const [before, after] = splitShown(line, /^\s*(?:[|+>]\s?)?/.exec(shown)?.[0].length ?? 0);
  return (before.match(COLOUR) ?? []).join('') + after;
}

/** A line's file, and where the name ends. A name with spaces needs no quotes if the folder has that file. */
function nameIn(line: string, files: ReadonlySet<string>): [name: string, end: number] | undefined {
  const keyOf = (end: number): string =>
    catalogKey(
      line
        .slice(0, end)
        .trim()
        .replaceAll('"', '')
        .replace(/^.*[\\/]/, ''),
    );
  const quoted = /^\s*"[^"]+"/.exec(line)?.[0].length;
  const ends = quoted ? [quoted] : [...line.matchAll(/[^\s,;]+/g)].map((word) => word.index + word[0].length);
  for (const end of ends.slice(0, MAX_NAME_WORDS).reverse()) {
    const name = catalogKey(line.slice(0, end).trim());
    if (files.has(name)) return [name, end];
  }
  const [first = 0] = ends;
  if (files.has(keyOf(first))) return [keyOf(first), first];
  // As DOS's DIR prints it: "PILOT    ZIP".
  const spaced = /^(\S{1,8}) +(\w{1,3})(?=\s)/.exec(line);
  const name = `${spaced?.[1]}.${spaced?.[2]}`.toLowerCase();
  return spaced && files.has(name) ? [name, spaced[0].length] : undefined;
}

/** Descriptions by `catalogKey`, for those of `names` that the text lists. */
export async function parseCatalog(
  text: string,
  names: readonly string[],
  { hasColumns }: { readonly hasColumns: boolean },
): Promise<Map<string, string>> {
  const files = new Set(names.map(catalogKey));
  const descriptions = new Map<string, string[]>();
  let lines: string[] | undefined;
  for (const [index, whole] of text.split(/\r*\n|\r/).entries()) {
    if (index % LINES_PER_TURN === LINES_PER_TURN - 1) await nextTurn();
    // In DESCRIPT.ION other programs keep data after byte 04. Total Commander's says that \n breaks a line.
    const [written = '', data] = whole.slice(0, MAX_LINE).split('\x04', 2);
    const line = withAnsiColours(data ? written.replaceAll('\\n', '\n') : written);
    const shown = line.replace(COLOUR, '');
    const isIndented = /^[\s|+>]/.test(shown);
    // A list may be indented as a whole, but a line deep in a description may start with a file's name too.
    const found = /^(?: {0,3}\S)/.test(shown) ? nameIn(shown, files) : undefined;
    if (found && !(isIndented && descriptions.has(found[0]))) {
      const [name, end] = found;
      const rest = shown.slice(end).replace(/^[\s,;]*(?:[|>] )?/, '');
      const words = hasColumns
        ? rest
            .replace(COLUMNS, '')
            .replace(FLAGS, '')
            .replace(/^[-|] +(?=\w)/, '')
        : rest;
      lines = [splitShown(line, shown.length - words.length)[1]];
      descriptions.set(name, lines);
    } else if (isIndented && shown.trim() !== '') lines?.push(continuation(line, shown));
    // A heading, a comment or a file that is not here: the lines below it are its own.
    else if (!isIndented && shown !== '') lines = undefined;
  }
  return new Map(
    [...descriptions].map(([name, all]) => [
      name,
      all
        .map((each) => each.trimEnd())
        .join('\n')
        .replace(/^\n+/, ''),
    ]),
  );
}

/** Descriptions by `catalogKey`. Where several lists describe a file, the last counts. */
export async function readCatalogs(
  paths: readonly string[],
  names: readonly string[],
  onProblem: (path: string, why: string) => void,
): Promise<Map<string, string>> {
  const descriptions = new Map<string, string>();
  for (const path of paths) {
    try {
      const found = await stat(path);
      if (!found.isFile()) continue;
      if (found.size > MAX_CATALOG_MIB * 2 ** 20) {
        onProblem(path, `it is passed over: it is larger than ${MAX_CATALOG_MIB} MiB`);
        continue;
      }
      const hasColumns = !/\.ion$/i.test(basename(path));
      for (const [name, text] of await parseCatalog(textOfFile(await readFile(path)), names, { hasColumns }))
        if (text !== '') descriptions.set(name, text);
    } catch (error) {
      if (!errorCode(error)) throw error;
      onProblem(path, `it cannot be read (${errorCode(error)})`);
    }
  }
  return descriptions;
}
