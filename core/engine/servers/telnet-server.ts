import { type AdmittedConnection, type Listener, type ListenerOptions, openListener } from './listener.ts';
import { TelnetConnection } from './telnet-connection.ts';

export interface TelnetServerOptions extends ListenerOptions {
  /** Called once the terminal type and the window size are known, refused or overdue. */
  onCall(connection: AdmittedConnection): void;
}

export function startTelnetServer(options: TelnetServerOptions): Promise<Listener> {
  const onCall = (connection: AdmittedConnection): void => options.onCall(connection);
  return openListener('Telnet', options, (call) => new TelnetConnection(call, onCall));
}
