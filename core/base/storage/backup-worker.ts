// The program that backup-process.ts starts. It does one task for each message.
import { constants, getPriority, setPriority } from 'node:os';
import { explainDiskFault } from '../runtime/disk-faults.ts';
import { toError } from '../runtime/errors.ts';
import type { TaskOrder, TaskOutcome } from './backup-process.ts';
import { TASKS } from './backup-tasks.ts';

async function perform({ task, args }: TaskOrder): Promise<TaskOutcome> {
  try {
    return { result: await Reflect.apply(TASKS[task], undefined, args) };
  } catch (error) {
    // A copy is written to the last path that its task names.
    const place = args.findLast((arg) => typeof arg === 'string');
    return { error: explainDiskFault(error, place) ?? `${args[0]}: ${toError(error).message}` };
  }
}

setPriority(Math.max(getPriority(), constants.priority.PRIORITY_BELOW_NORMAL));
process.on('message', async (order: TaskOrder) => process.send?.(await perform(order)));
// The board has died. An orderly exit would first wait for SQLite to finish.
process.on('disconnect', () => process.kill(process.pid, 'SIGKILL'));
