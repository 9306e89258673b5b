import type { OutgoingHttpHeaders, ServerResponse } from 'node:http';
import { Html } from '../../engine/servers/web/html.ts';
import { COMMON_HEADERS, NO_SUCH_PAGE, refuse } from '../../engine/servers/web/routes.ts';
import type { WebReply } from '../api/web.ts';

export const MAX_REPLY_BYTES = 4 * 1024 * 1024;

// A mod's page shares its address with the browser terminal, whose storage holds the sysop's token. The sandbox
// gives the page an origin of its own, and runs no script.
const POLICY = [
  'sandbox allow-forms allow-downloads allow-popups allow-popups-to-escape-sandbox',
  "default-src 'none'",
  "style-src 'self' 'unsafe-inline'",
  "img-src 'self' data:",
  "form-action 'self'",
  "base-uri 'none'",
  "frame-ancestors 'none'",
].join('; ');

function send(
  response: ServerResponse,
  status: number,
  headers: OutgoingHttpHeaders,
  body: string | Uint8Array,
): void {
  const length = Buffer.byteLength(body);
  if (length > MAX_REPLY_BYTES)
    throw new Error(`The reply has ${length} bytes, and the limit is ${MAX_REPLY_BYTES}`);
  const own = { 'content-security-policy': POLICY, 'content-length': length };
  response.writeHead(status, { ...COMMON_HEADERS, ...headers, ...own }).end(body);
}

function typeOf(body: Html | string | Uint8Array): string {
  if (body instanceof Uint8Array) return 'application/octet-stream';
  return `text/${body instanceof Html ? 'html' : 'plain'}; charset=utf-8`;
}

/** Sends what a mod's route gave, or throws if that is no reply. */
export function sendReply(response: ServerResponse, given: WebReply): void {
  if (given === undefined || given === null) return refuse(response, 404, NO_SUCH_PAGE);
  const reply = typeof given !== 'object' || given instanceof Html ? { body: given } : given;
  if ('redirect' in reply)
    return send(response, 303, { location: reply.redirect.replace(/[^!-~]+/g, encodeURIComponent) }, '');
  const { status = 200 } = reply;
  if ('json' in reply)
    return send(response, status, { 'content-type': 'application/json' }, JSON.stringify(reply.json ?? null));
  const { body, type = typeOf(body) } = reply;
  if (typeof body !== 'string' && !(body instanceof Html) && !(body instanceof Uint8Array))
    throw new Error('A route must give text, html`…`, {json}, {redirect}, {body} or undefined');
  send(response, status, { 'content-type': type }, body instanceof Html ? String(body) : body);
}
