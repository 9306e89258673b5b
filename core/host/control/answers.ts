// All that a command can ask of a board. The same handler serves a running board and a stopped one.

import * as z from 'zod';
import { SysopError } from '../../base/runtime/errors.ts';
import { USER_REQUESTS } from '../../features/accounts/commands/answers.ts';
import { listCallers } from '../../features/accounts/commands/callers.ts';
import { files } from '../../features/files/index.ts';
import { ftn } from '../../features/ftn/index.ts';
import type { Board } from '../board/board.ts';
import { howToCall } from '../board/how-to-call.ts';
import { backUpBoard } from '../board/maintenance.ts';
import { BAN_REQUESTS } from './ban-answers.ts';
import { type Entry, type Host, request } from './host.ts';

function callsModCode({ setup }: Board, name: string): boolean {
  const action = setup.plan.events.find((event) => event.name === name)?.action;
  return action?.kind === 'method' && !/^\/?core\//.test(action.path);
}

const name = z.string();

const REQUESTS = {
  ...USER_REQUESTS,
  ...BAN_REQUESTS,
  listCallers: request({}, ({ board, isRunning }) => ({ isRunning, callers: listCallers(board) })),
  stop: request({}, (host) => host.stop()),
  howToCall: request({}, ({ board }) => howToCall(board)),
  followUpMail: request({}, async ({ board }) => (await board.features.open(ftn)).followUpCommand()),
  recountFiles: request({}, ({ board }) => board.features.get(files).base.updateTotals()),
  backUp: request({}, ({ board, signal }) => backUpBoard(board, signal)),
  listEvents: request({}, ({ board: { scheduler, clock }, isRunning }) => ({
    isRunning,
    now: clock.now(),
    events: scheduler.list(),
    services: scheduler.services(),
  })),
  listRuns: request({ name: name.optional(), count: z.int().min(0).max(10_000) }, ({ board }, fields) =>
    board.scheduler.history(fields.name, fields.count),
  ),
  runEvent: request({ name }, (host, fields) => {
    if (callsModCode(host.board, fields.name)) host.startMods();
    return host.board.scheduler.runNow(fields.name);
  }),
  pauseEvent: request({ name }, ({ board }, fields) => board.scheduler.pause(fields.name)),
  resumeEvent: request({ name }, ({ board }, fields) => board.scheduler.resume(fields.name)),
};

type Requests = typeof REQUESTS;
export type RequestType = keyof Requests;
type FieldsOf<Type extends RequestType> = Parameters<Requests[Type]['handle']>[1];
export type Request<Type extends RequestType> = { readonly type: Type } & {
  readonly [Key in keyof FieldsOf<Type> as string extends Key ? never : Key]: FieldsOf<Type>[Key];
};
export type ResultOf<Type extends RequestType> = Awaited<ReturnType<Requests[Type]['handle']>>;

export async function handleRequest(host: Host, message: unknown): Promise<unknown> {
  const type = (message as { readonly type?: unknown } | null)?.type;
  if (typeof type !== 'string' || !Object.hasOwn(REQUESTS, type)) {
    throw new SysopError('The running board does not know this request. After an upgrade, restart it.');
  }
  const { fields, handle } = REQUESTS[type as RequestType] as Entry<unknown, unknown>;
  const parsed = fields.safeParse(message);
  if (parsed.success) return handle(host, parsed.data);
  const faults = parsed.error.issues.map(({ path, message }) => `${path.join('.')}: ${message}`);
  throw new SysopError(`The request "${type}" is refused. ${faults.join('; ')}`);
}
