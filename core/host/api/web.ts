import type { Html } from '../../engine/servers/web/html.ts';
import type { BoardAccess } from '../../engine/session/board-access.ts';

/** A request to a mod's route. Whoever sent it has not logged in. */
export interface WebRequest {
  /** The parts of the path that the route names with `:`, decoded. */
  readonly params: Readonly<Record<string, string>>;
  readonly query: URLSearchParams;
  /** The fields of a posted form. */
  readonly form: URLSearchParams;
  /** What was posted, as UTF-8. */
  readonly body: string;
  /** By their names in lower case. */
  readonly headers: Readonly<Record<string, string | string[] | undefined>>;
  readonly remoteAddress: string;
  /** With the board's own rights, so the route decides what the public may see. */
  readonly board: BoardAccess;
  /** Aborts when the request is over, as when the visitor has left or the route has had its time. */
  readonly signal: AbortSignal;
}

/** A string is plain text, and undefined is "404 Not Found". */
export type WebReply =
  | Html
  | string
  | undefined
  | { readonly json: unknown; readonly status?: number }
  | { readonly redirect: string }
  | { readonly body: Html | string | Uint8Array; readonly type?: string; readonly status?: number };

/** The type of a mod's `webRoutes` export. */
export type WebRoutes = Readonly<
  Record<`${'GET' | 'POST'} /${string}`, (request: WebRequest) => WebReply | Promise<WebReply>>
>;
