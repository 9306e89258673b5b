import { fork } from 'node:child_process';
import { SysopError } from '../../base/runtime/errors.ts';
import { packagePath } from '../../base/runtime/package-files.ts';
import type { BoardOption } from '../../engine/commands/options.ts';
import type { PortOverrides } from '../../host/board/listeners.ts';

/** What a board that starts in the background tells the command that waits for it. */
export type StartNews = { readonly out: string } | { readonly err: string } | { readonly isUp: boolean };

const MAIN = packagePath('dist/cli/main.js');

/** Returns once the board is up, or has failed to start and gone. */
export async function daemon({
  board,
  telnetPort,
  sshPort,
  webPort,
}: BoardOption & PortOverrides): Promise<void> {
  const flags = Object.entries({
    '--board': board,
    '--telnet-port': telnetPort,
    '--ssh-port': sshPort,
    '--web-port': webPort,
  });
  const args = flags.flatMap(([flag, value]) => (value === undefined ? [] : [flag, String(value)]));
  // Not by `Programs`, which ends what it starts: the board has to outlive this command.
  const child = fork(MAIN, ['start', ...args, '--for-daemon'], { detached: true, stdio: 'ignore' });
  let hasExplained = false;
  await new Promise<void>((resolve, reject) => {
    child.on('error', reject);
    child.on('message', (news: StartNews) => {
      if ('out' in news) console.log(news.out);
      else if ('err' in news) console.error(news.err);
      else if (news.isUp) resolve();
      else hasExplained = true;
    });
    child.on('close', (code, signal) => {
      process.exitCode = 1;
      const how = `The board ended with ${signal ?? `code ${code}`} as it started. "lightbar start" shows why.`;
      if (hasExplained) resolve();
      else reject(new SysopError(how));
    });
  });
  child.removeAllListeners('close').unref();
  if (child.connected) child.disconnect();
}
