// Transfer protocols that are written wrongly, or whose programs are not installed.

import { type Diagnostic, survived, warningAt } from '../../base/config/diagnostic.ts';
import { locate } from '../../base/config/source-location.ts';
import { member } from '../../base/config/tree.ts';
import { quoted } from '../../base/text/quoted.ts';
import type { BoardConfig } from '../../engine/config/board-config.ts';
import type { MenuUse } from '../../engine/feature/built-in-module.ts';
import { type Protocol, readProtocols } from './transfer/protocols.ts';

const INSTALL_LRZSZ = 'Install the package lrzsz, which has sz and rz: "apt install lrzsz" on Debian.';

const commandsOf = ({ programs }: Protocol, isInstalled: boolean): string[] =>
  Object.values(programs).flatMap((each) => (each && Boolean(each.path) === isInstalled ? each.command : []));

export function checkTransfers(config: BoardConfig, menus: readonly MenuUse[]): Diagnostic[] {
  const { protocols, diagnostics } = readProtocols(config);
  const written = Object(config.fileTransferProtocols);
  const lacking = protocols.flatMap((protocol) => {
    const missing = commandsOf(protocol, false);
    // Of the built-in ones, a board needs only one.
    if (missing.length === 0 || member(written, protocol.tag) === undefined) return [];
    const isLrzsz = missing.every((command) => /^[sr][xbz]$/.test(command));
    const fix = isLrzsz ? INSTALL_LRZSZ : 'Install it, give its full path, or set "enabled: false".';
    const fault = `Callers are not offered ${quoted([protocol.name])}: found no program ${quoted(missing)}.`;
    return warningAt(locate(written, protocol.tag), `${fault} ${fix}`);
  });
  const user = menus.find(({ module }) => module === 'file_transfer');
  if (user && lacking.length === 0 && protocols.every((protocol) => commandsOf(protocol, true).length === 0))
    lacking.push(
      warningAt(locate(user.entry), `Callers cannot transfer files: no program is there. ${INSTALL_LRZSZ}`),
    );
  return [...diagnostics.map((each) => survived(each, 'it is not offered')), ...lacking];
}
