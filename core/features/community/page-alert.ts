// What `sysopChat` in config.hjson asks for when a caller pages.

import { errorCode } from '../../base/runtime/errors.ts';
import type { Caller } from '../../engine/session/caller.ts';
import type { Community } from './open.ts';

const COMMAND_TIMEOUT_MS = 30_000;

/** Rings the sysops' bells, or runs their command. */
export function soundPageAlert({ context, chats }: Community, caller: Caller, reason: string): void {
  const config = context.config();
  const { pageAlert, pageAlertCommand } = config.sysopChat;
  if (pageAlert === 'bel') for (const sysop of chats.sysopsFor(caller)) sysop.ringBell();
  if (pageAlert !== 'command' || !pageAlertCommand) return;
  // The fields become variables, so the shell never reads a caller's words as code.
  const script = pageAlertCommand.replace(/\{(userName|nodeId|message)\}/g, (_, name) => `\${PAGE_${name}}`);
  const env = {
    ...process.env,
    PAGE_userName: caller.user.username,
    PAGE_nodeId: String(caller.node),
    PAGE_message: reason,
  };
  // -f: an asterisk in an unquoted field stays an asterisk.
  const launch = { program: '/bin/sh', args: ['-fc', script], env, cwd: config.paths.board };
  const signal = AbortSignal.timeout(COMMAND_TIMEOUT_MS);
  void context.programs
    .run('page alert', (run) => run.complete(launch, { signal }))
    .then((outcome) => {
      if (outcome.kind === 'exited' && outcome.code === 0) return;
      // Not the error itself, which repeats the command and so any secret in it.
      const cause = outcome.kind === 'unstarted' ? { code: errorCode(outcome.error) } : outcome;
      caller.log.warn(cause, 'sysopChat.pageAlertCommand failed');
    });
}
