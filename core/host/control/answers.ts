import * as z from 'zod';
import { answer } from '../../engine/commands/request.ts';
import type { Board } from '../board/board.ts';
import { howToCall as describeCalls } from '../board/how-to-call.ts';
import { backUpBoard } from '../board/maintenance.ts';
import type { Host } from './host.ts';

export { addBan, listBans, removeBan } from './ban-answers.ts';

function callsModCode({ setup }: Board, name: string): boolean {
  const action = setup.plan.events.find((event) => event.name === name)?.action;
  return action?.kind === 'method' && !/^\/?core\//.test(action.path);
}

const nothing = z.object({});
const named = z.object({ name: z.string() });

export const stop = answer(nothing, (host: Host) => host.stop());
export const howToCall = answer(nothing, ({ board }: Host) => describeCalls(board));
export const backUp = answer(nothing, ({ board, signal }: Host) => backUpBoard(board, signal));

export const listEvents = answer(nothing, ({ board: { scheduler, clock }, isRunning }: Host) => ({
  isRunning,
  now: clock.now(),
  events: scheduler.list(),
  services: scheduler.services(),
}));

export const listRuns = answer(
  z.object({ name: z.string().optional(), count: z.int().min(0).max(10_000) }),
  ({ board }: Host, { name, count }) => board.scheduler.history(name, count),
);

export const runEvent = answer(named, async (host: Host, { name }) => {
  await host.admitCommands();
  if (callsModCode(host.board, name)) host.startMods();
  return host.board.scheduler.runNow(name);
});

export const pauseEvent = answer(named, ({ board }: Host, { name }) => board.scheduler.pause(name));
export const resumeEvent = answer(named, ({ board }: Host, { name }) => board.scheduler.resume(name));
