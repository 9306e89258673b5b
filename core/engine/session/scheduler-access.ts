import { z } from 'zod';
import { checkArgument } from '../../base/runtime/arguments.ts';
import type { Scheduler } from '../../scheduler/scheduler.ts';
import type { EventStatus, Run } from '../../scheduler/status.ts';
import type { Reader } from '../users/reader.ts';
import { hasSysopRights, requireSysopRights } from '../users/rights.ts';

/**
 * `board.scheduler`. Any caller may see when events run, but not their actions and errors, which can hold secrets.
 * All else is for sysops. A name that no event has is an error.
 */
export interface SchedulerAccess {
  list(): EventStatus[];
  event(name: string): EventStatus;
  /** The latest runs of one event or of all, newest first; 20 unless a `limit` is given. */
  history(name?: string, limit?: number): Promise<Run[]>;
  /** Gives the finished run, even a failed one. */
  runNow(name: string): Promise<Run>;
  /** Lasts through restarts. A run in progress goes on. */
  pause(name: string): Promise<EventStatus>;
  resume(name: string): Promise<EventStatus>;
}

const NAME = z.string();

export function schedulerAccess(scheduler: Scheduler, reader: Reader | undefined): SchedulerAccess {
  function shown(status: EventStatus): EventStatus {
    if (hasSysopRights(reader)) return status;
    return { ...status, action: [], last: status.last && { ...status.last, error: null, output: '' } };
  }

  function steered(call: keyof SchedulerAccess, name: string): string {
    requireSysopRights(reader, 'run, pause or resume an event');
    return checkArgument(`board.scheduler.${call}`, NAME, name);
  }

  return {
    list: () => scheduler.list().map(shown),
    event: (name) => shown(scheduler.event(checkArgument('board.scheduler.event', NAME, name))),
    async history(name, limit) {
      requireSysopRights(reader, 'read the history of events');
      return scheduler.history(checkArgument('board.scheduler.history', NAME.optional(), name), limit);
    },
    runNow: async (name) => scheduler.runNow(steered('runNow', name)),
    pause: async (name) => scheduler.pause(steered('pause', name)),
    resume: async (name) => scheduler.resume(steered('resume', name)),
  };
}
