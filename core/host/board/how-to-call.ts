import type { Listener } from '../../engine/servers/listener.ts';
import type { Board } from './board.ts';

function wayIn({ name, port }: Listener, host: string, applicant: string, token: string | undefined): string {
  if (name === 'SSH') return `ssh -p ${port} ${applicant}@${host}`;
  if (name === 'Telnet') return `telnet ${host} ${port}`;
  // A browser sends no fragment, neither to a server nor as a referrer.
  const fragment = token === undefined || !isWebServer({ name }) ? '' : `#sysop=${token}`;
  return `${name.toLowerCase()}://${host.includes(':') ? `[${host}]` : host}:${port}/${fragment}`;
}

export const isWebServer = ({ name }: Pick<Listener, 'name'>): boolean => name.startsWith('HTTP');

/** A line for each port. A link may carry the sysop's token, so they must never be logged. */
export async function howToCall({ setup, listeners }: Board): Promise<string[]> {
  const token = await listeners.sysopToken.unspent();
  return listeners.all.map((server) => {
    const isEverywhere = server.address === '::' || server.address === '0.0.0.0';
    const host = isEverywhere ? 'localhost' : server.address;
    const way = wayIn(server, host, setup.config.users.newUserNames[0] ?? 'NAME', token);
    const label = isWebServer(server) ? 'Browser' : server.name;
    return `  ${label.padEnd(8)}${way}${isEverywhere ? '   (open to other machines)' : ''}`;
  });
}
