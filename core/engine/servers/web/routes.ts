// The paths that features and mods add to the web server.
import type { IncomingMessage, OutgoingHttpHeaders, ServerResponse } from 'node:http';
import type { Log } from '../../../base/runtime/log.ts';

/** One request and its response. */
export interface WebExchange {
  readonly request: IncomingMessage;
  readonly response: ServerResponse;
  /** Without the query, and still percent-encoded. */
  readonly path: string;
  readonly remoteAddress: string;
  readonly isSecure: boolean;
  /** Lifts the server's time limit, for a route that keeps one of its own. */
  keepOpen(): void;
}

export type RouteHandler = (exchange: WebExchange) => Promise<void>;

interface Route {
  /** Such as `the mod "ads"`. */
  readonly owner: string;
  readonly handle: RouteHandler;
}

/** For every response. A route adds its own content security policy. */
export const COMMON_HEADERS: OutgoingHttpHeaders = {
  'referrer-policy': 'no-referrer',
  'x-content-type-options': 'nosniff',
  'cache-control': 'no-cache',
  // One request for each connection, so that one time limit covers it.
  connection: 'close',
};

export const NO_SUCH_PAGE = 'There is no such page.';

export function refuse(response: ServerResponse, status: number, text: string, allow = 'GET, HEAD'): void {
  const headers = {
    'content-type': 'text/plain; charset=utf-8',
    'content-security-policy': "default-src 'none'",
  };
  response.writeHead(status, { ...COMMON_HEADERS, ...headers, allow }).end(`${text}\n`);
}

export const pathOf = ({ url = '' }: IncomingMessage): string => url.split('?')[0] ?? '';

const covers = (root: string, path: string): boolean => path === root || path.startsWith(`${root}/`);

/** A route owns its path and everything below it, so no two can answer the same request. */
export class Routes {
  readonly #log: Log;
  readonly #routes = new Map<string, Route>();

  constructor(log: Log) {
    this.#log = log;
  }

  /** Gives what removes it again. Throws if another has the path. */
  add(root: string, owner: string, handle: RouteHandler): () => void {
    for (const [taken, other] of this.#routes) {
      if (covers(taken, root) || covers(root, taken))
        throw new Error(`The web path ${taken} belongs to ${other.owner}; choose another`);
    }
    this.#routes.set(root, { owner, handle });
    return () => void this.#routes.delete(root);
  }

  /** Never rejects: a route that fails costs only this request. */
  async serve(exchange: WebExchange): Promise<void> {
    const { path, response } = exchange;
    const [root, route] = [...this.#routes].find(([each]) => covers(each, path)) ?? [];
    if (!route) return refuse(response, 404, NO_SUCH_PAGE);
    try {
      await route.handle(exchange);
    } catch (err) {
      // The rest of the path may be a secret, as in a download link.
      this.#log.error({ err }, `The web route ${root} of ${route.owner} failed`);
      if (response.headersSent) response.destroy();
      else refuse(response, 500, 'The board could not make this page.');
    }
  }
}
