import { createInterface } from 'node:readline';
import { Writable } from 'node:stream';
import { SysopError } from '../../../base/runtime/errors.ts';

const MAX_INPUT_CHARACTERS = 4096;

/** The first line of standard input. */
export async function readPasswordFromStdin(): Promise<string> {
  let text = '';
  for await (const chunk of process.stdin.setEncoding('utf8')) {
    text += chunk;
    if (text.includes('\n') || text.length > MAX_INPUT_CHARACTERS) break;
  }
  return text.replace(/^\ufeff/, '').split(/\r?\n/)[0] ?? '';
}

/** Asks twice on the terminal, showing nothing of what is typed. */
export async function askForPassword(): Promise<string> {
  if (!process.stdin.isTTY)
    throw new SysopError('There is no terminal to ask for a password. Use --password-stdin.');
  const output = new Writable({ write: (_chunk, _encoding, done) => done() });
  const reader = createInterface({ input: process.stdin, output, terminal: true, historySize: 0 });
  const lines = reader[Symbol.asyncIterator]();
  const ask = async (prompt: string): Promise<string> => {
    process.stderr.write(prompt);
    const { done, value } = await lines.next();
    process.stderr.write('\n');
    if (done) throw new SysopError('Cancelled.');
    return value;
  };
  try {
    const password = await ask('Password: ');
    if (password !== (await ask('Once more: '))) throw new SysopError('The passwords do not match.');
    return password;
  } finally {
    reader.close();
  }
}
