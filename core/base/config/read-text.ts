import { isUtf8 } from 'node:buffer';
import { readFileSync, statSync } from 'node:fs';
import iconv from 'iconv-lite';
import { errorCode } from '../runtime/errors.ts';
import { type Diagnostic, warningAt } from './diagnostic.ts';
import { MAX_FILE_BYTES } from './limits.ts';

export type TextFile =
  | { text: string; diagnostics: Diagnostic[] }
  /** `problem` finishes a sentence that starts with the file's name. */
  | { problem: string };

const MISSING = 'does not exist. Check the name, or create it.';
const PROBLEMS: Readonly<Record<string, string>> = {
  ENOENT: MISSING,
  ENOTDIR: MISSING,
  EACCES: 'may not be read by this user. Check its owner and permissions.',
};

/** Config starts with ASCII, so the zero bytes at its start tell a wide encoding even with no mark. */
function wideEncoding(bytes: Buffer): iconv.Encoding | undefined {
  const start = bytes.toString('hex', 0, 4);
  if (/^(fffe|(?!00)..00)0000/.test(start)) return 'utf-32le';
  if (/^0000(feff|00(?!00))/.test(start)) return 'utf-32be';
  if (/^(fffe|(?!00)..00)/.test(start)) return 'utf-16le';
  if (/^(feff|00(?!00))/.test(start)) return 'utf-16be';
  return undefined;
}

function decode(bytes: Buffer, file: string, diagnostics: Diagnostic[]): string {
  const wide = wideEncoding(bytes);
  if (wide) return iconv.decode(bytes, wide);
  if (isUtf8(bytes)) return bytes.toString('utf8');

  const lines = bytes.toString('latin1').split(/\r\n?|\n/);
  const line = lines.findIndex((each) => !isUtf8(Buffer.from(each, 'latin1'))) + 1;
  const message = 'This line is not UTF-8, so the file is read as Windows-1252. Save it as UTF-8.';
  diagnostics.push(warningAt({ file, line }, message));
  return iconv.decode(bytes.subarray(bytes.toString('hex', 0, 3) === 'efbbbf' ? 3 : 0), 'windows-1252');
}

/** Reads a text file however it was saved. The text has no byte-order mark, and its lines end in LF. */
export function readText(file: string): TextFile {
  let bytes: Buffer;
  try {
    const stats = statSync(file);
    // Reading a pipe or a device might never end.
    if (!stats.isFile()) return { problem: 'is not a plain file. Check the name.' };
    if (stats.size > MAX_FILE_BYTES) {
      return { problem: `is over the limit of ${MAX_FILE_BYTES / 2 ** 20} MiB. Split it up with includes.` };
    }
    bytes = readFileSync(file);
  } catch (error) {
    const code = errorCode(error) ?? 'unknown cause';
    return { problem: PROBLEMS[code] ?? `cannot be read (${code}).` };
  }
  const diagnostics: Diagnostic[] = [];
  const text = decode(bytes, file, diagnostics);
  if (text.includes('\0')) return { problem: 'holds zero bytes, so it is not text. Restore it from a copy.' };
  return { text: text.replace(/^\uFEFF+/, '').replace(/\r\n?/g, '\n'), diagnostics };
}
