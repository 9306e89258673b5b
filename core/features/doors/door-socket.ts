import { once } from 'node:events';
import { type AddressInfo, createServer, type Socket } from 'node:net';

/** A port on loopback that takes one connection, for a door that talks through an emulated serial port. */
export interface DoorSocket {
  readonly port: number;
  readonly connected: Promise<Socket>;
  /** Hangs up. True if the door had connected, and so will notice. */
  close(): boolean;
}

export async function openDoorSocket(): Promise<DoorSocket> {
  const server = createServer({ noDelay: true });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  server.on('error', () => server.close());
  let accepted: Socket | undefined;
  const connected = new Promise<Socket>((resolve) => {
    server.on('connection', (socket) => {
      // To a door, a reset is one more way to hang up.
      socket.on('error', () => {});
      if (accepted) return void socket.destroy();
      accepted = socket;
      server.close();
      resolve(socket);
    });
  });
  return {
    port: (server.address() as AddressInfo).port,
    connected,
    close(): boolean {
      server.close();
      accepted?.destroy();
      return accepted !== undefined;
    },
  };
}
