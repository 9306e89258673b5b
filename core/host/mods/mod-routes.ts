// A mod's `webRoutes` export. It is loaded only for a mod that has one.
import type { IncomingMessage } from 'node:http';
import { endsWithin } from '../../base/runtime/clock.ts';
import { toError } from '../../base/runtime/errors.ts';
import { isPagePath } from '../../engine/servers/web/page-files.ts';
import { NO_SUCH_PAGE, type Routes, refuse, type WebExchange } from '../../engine/servers/web/routes.ts';
import { boardAccessFor } from '../../engine/session/board-access.ts';
import type { Services } from '../../engine/session/services.ts';
import type { WebRoutes } from '../api/web.ts';
import { sendReply } from './web-reply.ts';

export const MAX_POSTED_BYTES = 64 * 1024;
export const MAX_ROUTE_MS = 10_000;

/** The first part is a fixed name, and one that begins with `_` is the board's. */
const ROUTE_KEY = /^(GET|POST) (\/(?!_)[\w.-]+)((?:\/(?::\w+|[\w.-]+))*)$/;

interface ModRoute {
  readonly method: string;
  /** The first part of its path. */
  readonly root: string;
  readonly rest: readonly string[];
  readonly run: WebRoutes[keyof WebRoutes];
}

function parseRoute(key: string, run: unknown): ModRoute {
  const [, method, root, rest = ''] = ROUTE_KEY.exec(key) ?? [];
  if (!method || !root || typeof run !== 'function') {
    throw new Error(
      `webRoutes["${key}"] must be a function named like "GET /ads" or "POST /ads/:id". The path begins with a name, which does not begin with "_"`,
    );
  }
  if (isPagePath(root))
    throw new Error(`The web path ${root} belongs to the browser terminal; choose another`);
  return { method, root, rest: rest.split('/').slice(1), run: run as ModRoute['run'] };
}

/** Undefined unless the route has this path. */
function paramsOf({ rest }: ModRoute, path: string): Record<string, string> | undefined {
  const parts = path.replace(/\/$/, '').split('/').slice(2);
  if (parts.length !== rest.length) return undefined;
  const params: Record<string, string> = {};
  try {
    for (const [index, wanted] of rest.entries()) {
      const part = decodeURIComponent(parts[index] ?? '');
      if (wanted.startsWith(':') && part) params[wanted.slice(1)] = part;
      else if (wanted !== part) return undefined;
    }
  } catch {
    return undefined;
  }
  return params;
}

/** Undefined if it is too large, or the visitor has left. */
function readBody(request: IncomingMessage): Promise<string | undefined> {
  return new Promise((resolve) => {
    const chunks: Buffer[] = [];
    let size = 0;
    request.on('data', (chunk: Buffer) => {
      size += chunk.length;
      if (size > MAX_POSTED_BYTES) resolve(undefined);
      else chunks.push(chunk);
    });
    request.on('end', () => resolve(Buffer.concat(chunks).toString())).on('close', () => resolve(undefined));
  });
}

async function serve(services: Services, routes: readonly ModRoute[], exchange: WebExchange): Promise<void> {
  const { request, response, path, remoteAddress } = exchange;
  const { headers, url = '' } = request;
  const onPath = routes.filter((each) => paramsOf(each, path));
  if (onPath.length === 0) return refuse(response, 404, NO_SUCH_PAGE);
  const route = onPath.find(({ method }) => method === (request.method === 'HEAD' ? 'GET' : request.method));
  if (!route) {
    const allowed = new Set(onPath.map(({ method }) => (method === 'GET' ? 'GET, HEAD' : method)));
    return refuse(response, 405, 'This page does not take that method.', [...allowed].join(', '));
  }
  const over = new AbortController();
  response.on('close', () => over.abort());
  const body = await readBody(request);
  if (body === undefined)
    return refuse(response, 413, `No more than ${MAX_POSTED_BYTES} bytes can be posted.`);
  const isForm = headers['content-type']?.startsWith('application/x-www-form-urlencoded');
  const reply = Promise.resolve(
    route.run({
      ...{ body, headers, remoteAddress },
      params: paramsOf(route, path) ?? {},
      query: new URLSearchParams(url.slice(path.length)),
      form: new URLSearchParams(isForm ? body : ''),
      board: boardAccessFor(services),
      signal: over.signal,
    }),
  );
  if (!(await endsWithin(services.clock, MAX_ROUTE_MS, Promise.allSettled([reply]))))
    throw new Error(`It gave no reply in ${MAX_ROUTE_MS / 1000} seconds`);
  sendReply(response, await reply);
}

/** Serves a mod's routes until `life` aborts. Gives what is wrong with any that it had to leave out. */
export function addModRoutes(
  host: Services & { readonly routes: Routes },
  name: string,
  exported: object,
  life: AbortSignal,
): string[] {
  const problems: string[] = [];
  const byRoot = new Map<string, ModRoute[]>();
  for (const [key, run] of life.aborted ? [] : Object.entries(exported)) {
    try {
      const route = parseRoute(key, run);
      const siblings = byRoot.get(route.root) ?? [];
      if (siblings.length === 0) {
        const remove = host.routes.add(route.root, `the mod "${name}"`, (each) =>
          serve(host, siblings, each),
        );
        life.addEventListener('abort', remove);
        byRoot.set(route.root, siblings);
      }
      siblings.push(route);
    } catch (error) {
      problems.push(toError(error).message);
    }
  }
  return [...new Set(problems)];
}
