// Lists that may be far larger than memory, printed as they are read.
import { hasErrorCode, SysopError } from '../../base/runtime/errors.ts';
import { printable } from '../../base/text/width.ts';
import { safeJson } from './terminal-text.ts';

/** False once the reader has left, as `head` does. */
function write(text: string): Promise<boolean> {
  return new Promise((resolve, reject) => {
    process.stdout.write(text, (error) => {
      if (!error || hasErrorCode(error, 'EPIPE')) resolve(!error);
      else reject(new SysopError(`The list is cut short, as it cannot be written: ${error.message}`));
    });
  });
}

async function writeAll(texts: AsyncIterable<string>): Promise<void> {
  // Each write is told of its own failure.
  process.stdout.on('error', () => {});
  for await (const text of texts) if (!(await write(text))) return;
}

async function* asJsonArray(pages: AsyncIterable<readonly object[]>): AsyncGenerator<string> {
  let shown = 0;
  for await (const page of pages)
    yield page.map((item) => `${shown++ === 0 ? '[' : ','}\n${safeJson(item)}`).join('');
  yield shown === 0 ? '[]\n' : '\n]\n';
}

async function* asLines(pages: AsyncIterable<readonly string[]>): AsyncGenerator<string> {
  for await (const page of pages) yield page.map((line) => `${printable(line)}\n`).join('');
}

export const printJsonPages = (pages: AsyncIterable<readonly object[]>): Promise<void> =>
  writeAll(asJsonArray(pages));

export const printLinePages = (pages: AsyncIterable<readonly string[]>): Promise<void> =>
  writeAll(asLines(pages));
