import type { Request, RequestType, ResultOf } from '../../host/control/answers.ts';
import { connectToBoard } from '../../host/control/connection.ts';

/**
 * Asks the running board, or else opens the stopped one under its lock and runs the same handler here.
 * Throws a `SysopError` if the request is refused.
 */
export async function askBoard<Type extends RequestType>(
  folder: string,
  request: Request<Type>,
): Promise<ResultOf<Type>> {
  let connection = await connectToBoard(folder);
  if (!connection) {
    const outcome = await (await import('./stopped-board.ts')).askStoppedBoard(folder, request);
    if ('result' in outcome) return outcome.result as ResultOf<Type>;
    connection = outcome.running;
  }
  try {
    return await connection.ask(request);
  } finally {
    connection.close();
  }
}

/** Tells a running board of work that a command has done beside it. One that does not hear catches up by itself. */
export async function tellBoard(folder: string, type: 'followUpMail' | 'recountFiles'): Promise<void> {
  const connection = await connectToBoard(folder).catch(() => undefined);
  await connection?.ask({ type }).catch(() => {});
  connection?.close();
}
