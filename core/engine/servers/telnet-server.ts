import {
  type AdmittedConnection,
  type LoginServer,
  type LoginServerOptions,
  listenForCalls,
} from './login-server.ts';
import { TelnetConnection } from './telnet-connection.ts';

export interface TelnetServerOptions extends LoginServerOptions {
  /** Called once the terminal type and the window size are known, refused or overdue. */
  onCall(connection: AdmittedConnection): void;
}

export function startTelnetServer(options: TelnetServerOptions): Promise<LoginServer> {
  const onCall = (connection: AdmittedConnection): void => options.onCall(connection);
  return listenForCalls('Telnet', options, (call) => new TelnetConnection(call, onCall));
}
