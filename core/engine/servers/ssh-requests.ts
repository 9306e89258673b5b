// RFC 4254, section 5.4: a channel request that wants a reply gets one. ssh2 sends none once the shell is open or
// the client has ended its input, and has no event for requests that it does not know. So this reaches inside it.
import type { Connection as Client } from 'ssh2';

type RequestHandler = (
  protocol: Protocol,
  channel: number,
  type: string,
  wantsReply: boolean,
  data: unknown,
) => void;

interface Protocol {
  readonly _handlers: { CHANNEL_REQUEST: RequestHandler };
  channelSuccess(channel: number): void;
  channelFailure(channel: number): void;
}

interface SessionState {
  readonly _channel?: unknown;
  readonly _ending?: boolean;
  readonly _chanInfo: { readonly outgoing: { readonly id: number; readonly state: string } };
}

interface ClientState {
  readonly _protocol: Protocol;
  readonly _chanMgr: { get(channel: number): SessionState | undefined };
}

export function answerEveryRequest(client: Client): void {
  const { _protocol, _chanMgr } = client as unknown as ClientState;
  const handle = _protocol._handlers.CHANNEL_REQUEST;
  _protocol._handlers.CHANNEL_REQUEST = (protocol, channel, type, wantsReply, data): void => {
    const session = _chanMgr.get(channel);
    const isOurs = wantsReply && Boolean(session?._channel || session?._ending);
    handle(protocol, channel, type, wantsReply && !isOurs, data);
    if (!session || !isOurs) return;
    const { id, state } = session._chanInfo.outgoing;
    // Nothing may follow our own close.
    if (state !== 'open' && state !== 'eof') return;
    if (type === 'window-change' && !session._ending) protocol.channelSuccess(id);
    else protocol.channelFailure(id);
  };
}
