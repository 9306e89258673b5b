// A flow file (.?lo) names the files to send to a link, one a line (FTS-5005, section 3).
import { open, readFile, rm } from 'node:fs/promises';
import { dirname } from 'node:path';
import { ifPresent, syncToDisk } from './disk.ts';

export type AfterSending = 'delete' | 'truncate' | 'keep';

export interface FlowLine {
  /** As it is written. */
  readonly path: string;
  readonly afterSending: AfterSending;
  readonly offset: number;
}

const PREFIXES: Readonly<Record<AfterSending, string>> = { delete: '^', truncate: '#', keep: '' };
const DIRECTIVES: Readonly<Record<string, AfterSending>> = { '^': 'delete', '-': 'delete', '#': 'truncate' };
const SENT = '~';

/** The lines that have not been sent. */
export async function readFlow(flow: string): Promise<FlowLine[]> {
  const bytes = (await ifPresent(readFile(flow))) ?? Buffer.alloc(0);
  // DOS programs end a file with Ctrl-Z.
  return [...bytes.toString('latin1').matchAll(/[^\r\n\0\x1a]+/g)].flatMap(({ 0: raw, index: offset }) => {
    const line = bytes.toString('utf8', offset, offset + raw.length).trim();
    const [, prefix = '', path] = /^([-^#@~!]?)(.*)$/s.exec(line) ?? [];
    if (!path || prefix === SENT || prefix === '!') return [];
    return [{ path, afterSending: DIRECTIVES[prefix] ?? 'keep', offset }];
  });
}

export async function appendToFlow(flow: string, path: string, afterSending: AfterSending): Promise<void> {
  if (/\p{Cc}/u.test(path) || path !== path.trim()) {
    throw new Error(`A flow file cannot name ${JSON.stringify(path)}.`);
  }
  const handle = await open(flow, 'a+');
  try {
    // A crash or another program may have left the last line unfinished.
    const isAtLineStart = /(^|\n)$/.test(await handle.readFile('latin1'));
    await handle.appendFile(`${isAtLineStart ? '' : '\n'}${PREFIXES[afterSending]}${path}\n`);
    await handle.sync();
  } finally {
    await handle.close();
  }
  await syncToDisk(dirname(flow));
}

/** Marks the lines that name `path` as sent, and removes a flow file that has no others. */
export async function strikeFromFlow(flow: string, path?: string): Promise<void> {
  const lines = await readFlow(flow);
  const sent = lines.filter((line) => line.path === path);
  if (sent.length === lines.length) return rm(flow, { force: true });
  // One byte is written whole or not at all.
  const handle = await open(flow, 'r+');
  try {
    for (const { offset } of sent) await handle.write(SENT, offset);
  } finally {
    await handle.close();
  }
}
