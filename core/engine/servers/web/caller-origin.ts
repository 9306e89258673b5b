import type { IncomingHttpHeaders } from 'node:http';
import { isIP } from 'node:net';
import { canonical } from '../../guard/addresses.ts';

export interface CallerOrigin {
  readonly remoteAddress: string;
  readonly isSecure: boolean;
}

/** A proxy adds to the end of a list. What stands before that came from the caller. */
function lastItem(header: string | string[] | undefined): string {
  return (
    String(header ?? '')
      .split(',')
      .at(-1)
      ?.trim()
      .toLowerCase() ?? ''
  );
}

/** Some proxies add the caller's port: `192.0.2.1:4711`, `[2001:db8::1]:4711`. */
function addressIn(item: string): string | undefined {
  const bare = item.replace(/^\[(.*)\](?::\d+)?$|^([\d.]+):\d+$/, '$1$2');
  return isIP(bare) && !bare.includes('%') ? canonical(bare) : undefined;
}

/** Where a call comes from by the word of the proxy at `direct`. What it leaves unsaid is as `direct`. */
export function forwardedOrigin(headers: IncomingHttpHeaders, direct: CallerOrigin): CallerOrigin {
  const scheme = lastItem(headers['x-forwarded-proto']);
  const address = addressIn(lastItem(headers['x-forwarded-for'] ?? headers['x-real-ip']));
  return {
    remoteAddress: address ?? direct.remoteAddress,
    isSecure: scheme ? scheme === 'https' || scheme === 'wss' : direct.isSecure,
  };
}
