import { errorAt, tidyDiagnostics } from '../config/diagnostic.ts';
import { locate } from '../config/source-location.ts';
import { suggestOr } from '../config/suggest.ts';
import type { Setup } from '../session/services.ts';
import { type Finding, stoppingStart } from './finding.ts';

export type { Finding } from './finding.ts';

/** The mistakes that show only across menus, art and themes, in order of file and line. It runs no mod. */
export function checkSetup({ config, menus: { menus } }: Setup): Finding[] {
  const { telnet, ssh } = config.loginServers;
  const findings = [telnet, ssh]
    .filter(({ enabled, firstMenu }) => enabled && !Object.hasOwn(menus, firstMenu))
    .map((server) => {
      const fix = suggestOr(server.firstMenu, Object.keys(menus), 'Add it, or set firstMenu.');
      const message = `Calls start in the menu "${server.firstMenu}", which does not exist. ${fix}`;
      return stoppingStart(errorAt(locate(server, 'firstMenu'), message));
    });
  return tidyDiagnostics(findings);
}
