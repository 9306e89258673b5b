// A list of files as plain text, from ENiGMA½'s kind of template.

import { readFile } from 'node:fs/promises';
import { resolve } from 'node:path';
import iconv from 'iconv-lite';
import { member } from '../../../base/config/tree.ts';
import { errorCode } from '../../../base/runtime/errors.ts';
import { moment } from '../../../base/runtime/moment.ts';
import { format } from '../../../base/text/format.ts';
import { plainText, verbatim } from '../../../base/text/styled.ts';
import { wrapText } from '../../../base/text/wrap.ts';
import type { Values } from '../../../engine/api.ts';
import type { FileEntry } from '../file-entry.ts';
import { entryFields } from './entry-fields.ts';
import type { FileScreen } from './file-screen.ts';

const TEMPLATES = {
  header: 'Files on {boardName}, {nowTs}\n{totalFileCount:,} listed, {totalFileSize!sizeWithAbbr} in all\n\n',
  entry: '{fileName:<36} {fileSize!sizeWithAbbr:>10}  {fileUploadTs}  {areaName}\n    {fileDesc}\n\n',
};
const DESCRIPTION_WIDTH = 45;
const ESCAPE_SEQUENCE = /\x1b(?:\[[0-?]*[ -/]*[@-~])?/g;

/** The sysop's, from the board's `misc` folder, or else the built-in one. */
export async function loadTemplate(screen: FileScreen, kind: keyof typeof TEMPLATES): Promise<string> {
  const name = member(screen.menuConfig.config.templates, kind) ?? `file_list_${kind}.asc`;
  try {
    const bytes = await readFile(resolve(screen.boardConfig.paths.board, 'misc', String(name)));
    return iconv.decode(bytes, screen.textSetting('templateEncoding') ?? 'utf8');
  } catch (error) {
    if (errorCode(error) !== 'ENOENT') throw error;
    return TEMPLATES[kind];
  }
}

/** A line that holds `{fileDesc}` is repeated for each line of the description. */
export function fillTemplate(template: string, fields: Values, description: readonly string[] = []): string {
  const fill = (line: string, fileDesc: string = ''): string =>
    plainText(format(line, { ...fields, fileDesc: verbatim(fileDesc) })).trimEnd();
  return template
    .split(/\r?\n/)
    .flatMap((line) =>
      line.includes('{fileDesc') ? description.map((each) => fill(line, each)) : fill(line),
    )
    .join('\r\n');
}

export function timeText(screen: FileScreen, time: number): string {
  return moment(time).format(screen.textSetting('tsFormat') ?? screen.getDateFormat());
}

export function entryText(screen: FileScreen, template: string, entry: FileEntry): string {
  const width = Number(screen.setting('descWidth')) || DESCRIPTION_WIDTH;
  const lines = entry.desc
    .replace(ESCAPE_SEQUENCE, '')
    .split('\n')
    .flatMap((line) => wrapText(line, width));
  const fields = {
    ...entryFields(screen, entry),
    fileSize: entry.byteSize,
    fileUploadTs: timeText(screen, entry.uploadedAt),
    fileHashTags: verbatim(entry.tags.join(', ')),
  };
  return fillTemplate(template, fields, lines);
}
