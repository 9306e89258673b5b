import type { BoardOption } from '../../engine/commands/options.ts';
import { type BoardConnection, connectToBoard } from '../../host/control/connection.ts';
import { HOST_REQUESTS } from '../../host/control/requests.ts';

export async function status({ board, calls }: BoardOption & { readonly calls?: boolean }): Promise<void> {
  let connection: BoardConnection | undefined;
  try {
    connection = await connectToBoard(board);
  } finally {
    console.log(connection ? '✓' : '✗');
    process.exitCode = connection ? 0 : 1;
  }
  try {
    // A script or a status line gets the one character alone.
    if (connection && (calls || process.stdout.isTTY))
      for (const line of await connection.ask(HOST_REQUESTS.howToCall, {})) console.log(line);
  } finally {
    connection?.close();
  }
}
