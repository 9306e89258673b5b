// What `sysopChat` in config.hjson asks for when a caller pages.
import { execFile } from 'node:child_process';
import type { Session } from '../../session/session.ts';

const COMMAND_TIMEOUT_MS = 30_000;

/** Rings the sysops' bells, or runs their command. */
export function soundPageAlert(caller: Session, reason: string): void {
  const { setup, nodes } = caller.services;
  const { pageAlert, pageAlertCommand } = setup.config.sysopChat;
  if (pageAlert === 'bel') for (const sysop of nodes.chats.sysopsFor(caller)) sysop.screen.send('\x07');
  if (pageAlert !== 'command' || !pageAlertCommand) return;
  // The fields become variables, so the shell never reads a caller's words as code.
  const script = pageAlertCommand.replace(/\{(userName|nodeId|message)\}/g, (_, name) => `\${PAGE_${name}}`);
  const env = {
    ...process.env,
    PAGE_userName: caller.user.username,
    PAGE_nodeId: String(caller.node),
    PAGE_message: reason,
  };
  const options = { env, cwd: setup.config.paths.board, timeout: COMMAND_TIMEOUT_MS };
  // -f: an asterisk in an unquoted field stays an asterisk.
  execFile('/bin/sh', ['-fc', script], options, (error) => {
    // Not the error itself, which repeats the command and so any secret in it.
    if (error)
      caller.log.warn({ code: error.code, signal: error.signal }, 'sysopChat.pageAlertCommand failed');
  }).stdin?.end();
}
