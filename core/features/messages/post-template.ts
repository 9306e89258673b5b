// The file that a scheduled post is made from.
import { isUtf8 } from 'node:buffer';
import { readFile, stat } from 'node:fs/promises';
import iconv from 'iconv-lite';
import { errorCode, SysopError } from '../../base/runtime/errors.ts';
import { format } from '../../base/text/format.ts';
import { type CodeLookup, styledValue } from '../../base/text/markup.ts';
import { plainText, verbatim } from '../../base/text/styled.ts';
import { MESSAGE_LIMITS } from './message.ts';

export interface Template {
  readonly text: string;
  /** Undefined for plain ASCII, which suits any network. */
  readonly encoding: string | undefined;
}

/** Throws a `SysopError` that names the file and the cause. */
export async function readTemplateFile(path: string, noun = 'template'): Promise<Buffer> {
  const refusal = (problem: string): SysopError => new SysopError(`The ${noun} ${path} ${problem}`);
  try {
    const stats = await stat(path);
    // Reading a pipe or a device might never end.
    if (!stats.isFile()) throw refusal('is not a plain file.');
    if (stats.size > MESSAGE_LIMITS.body)
      throw refusal(`is over ${MESSAGE_LIMITS.body.toLocaleString('en')} bytes.`);
    return await readFile(path);
  } catch (error) {
    const code = errorCode(error);
    if (!code) throw error;
    throw refusal(code === 'ENOENT' ? 'does not exist.' : `cannot be read (${code}).`);
  }
}

function detectEncoding(bytes: Buffer): string {
  if (!isUtf8(bytes)) return 'cp437';
  // A block followed by a shade, such as "█░", also passes for a UTF-8 character.
  const isShadedArt =
    bytes.includes(0x1b) && bytes.every((byte) => byte < 0xc0 || (byte >= 0xdb && byte <= 0xdf));
  return isShadedArt ? 'cp437' : 'utf8';
}

export function decodeTemplate(bytes: Buffer, stated: string | undefined): Template {
  const encoding = stated ?? detectEncoding(bytes);
  const text = iconv.decode(bytes, encoding as iconv.Encoding);
  return { text, encoding: stated || /[^\0-\x7f]/.test(text) ? encoding : undefined };
}

// In a web address, "%AC" is an escaped byte and not a code.
const FIELD =
  /\{(?<field>to|from|subject|ts)(?:[:!][^{}\n]{0,40})?\}|\{(?<braced>[A-Z]{2})\}|(?:\||%(?![A-F]{2}(?<=:\/\/\S{0,500})))(?<code>[A-Z]{2})/g;

/** Fills fields and predefined codes in one pass, so a value is never read for more. The rest stays as it is. */
export function fillTemplate(
  text: string,
  fields: Readonly<Record<string, string>>,
  lookUp: CodeLookup,
): string {
  return text.replace(FIELD, (written: string, field?: string, braced?: string, code?: string) => {
    if (field)
      return field in fields ? plainText(format(written, { [field]: verbatim(fields[field]) })) : written;
    const value = lookUp(braced ?? code ?? '');
    return value === undefined ? written : plainText(styledValue(value));
  });
}
