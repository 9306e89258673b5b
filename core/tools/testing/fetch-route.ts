import { once } from 'node:events';
import { createServer, type IncomingMessage, request as send } from 'node:http';
import type { Socket } from 'node:net';
import { duplexPair } from 'node:stream';
import { buffer } from 'node:stream/consumers';
import { pathOf, type Routes } from '../../engine/servers/web/routes.ts';

/** Speaks HTTP to the routes over a line in memory, so that a test sees just what a browser would be sent. */
export async function fetchRoute(routes: Routes, path: string, init?: RequestInit): Promise<Response> {
  const wanted = new Request(new URL(path, 'http://localhost'), init);
  const posted = wanted.body ? Buffer.from(await wanted.arrayBuffer()) : undefined;
  const [near, far] = duplexPair();
  far.on('close', () => near.push(null));
  const visitor = { remoteAddress: '127.0.0.1', isSecure: false, keepOpen: (): void => {} };
  createServer(
    (request, response) => void routes.serve({ request, response, path: pathOf(request), ...visitor }),
  ).emit('connection', far);
  try {
    const sent = send(wanted.url, {
      method: wanted.method,
      headers: Object.fromEntries(wanted.headers),
      createConnection: () => near as Socket,
    });
    const [reply] = (await once(sent.end(posted), 'response')) as [IncomingMessage];
    const body = await buffer(reply);
    const headers = Object.entries(reply.headers).map(([name, value]): [string, string] => [
      name,
      `${value}`,
    ]);
    return new Response(body.length > 0 ? body : null, { status: reply.statusCode, headers });
  } finally {
    far.destroy();
  }
}
