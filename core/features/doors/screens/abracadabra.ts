import { toError } from '../../../base/runtime/errors.ts';
import type { Caller, RawLine } from '../../../engine/api.ts';
import { terminalProfileOf, unlessMissing } from '../../../engine/for-features.ts';
import { SystemEvents } from '../../../engine/session/system-events.ts';
import { SystemStat, UserAction } from '../../../engine/stats/system-stat.ts';
import { UserProperty } from '../../../engine/users/user-property.ts';
import { DoorRun } from '../door-run.ts';
import type { Doors } from '../running-doors.ts';
import { type DoorSettings, doorSchema } from '../settings.ts';
import { DoorScreen } from './door-screen.ts';

/** As on ENiGMA½, a shorter run earns nothing, so that achievements cannot be had by going in and out. */
const SHORTEST_COUNTED_MS = 45_000;

async function recordRun(
  { stats, events }: Doors['context'],
  caller: Caller,
  doorTag: string,
  durationMs: number,
): Promise<void> {
  const { user, id: sessionId } = caller;
  if (durationMs < SHORTEST_COUNTED_MS) return;
  const runTimeMinutes = Math.floor(durationMs / 60_000);
  // All are asked for at once, so that a board that is stopping still stores them.
  const writes = [stats.incrementUserStat(user, UserProperty.DoorRunTotalCount)];
  if (runTimeMinutes > 0) {
    writes.push(
      stats.incrementUserStat(user, UserProperty.DoorRunTotalMinutes, runTimeMinutes),
      stats.recordUserAction(user, sessionId, UserAction.RunDoor, doorTag),
    );
    events.publish(SystemEvents.UserRunDoor, () => ({ user, sessionId, doorTag, runTimeMinutes }));
  }
  await Promise.all(writes);
}

function runDoor(
  context: Doors['context'],
  caller: Caller,
  door: DoorSettings,
  line: RawLine,
): Promise<string | undefined> {
  const { user, node, connectedAt, size, log } = caller;
  const { stats, clock, programs } = context;
  const { general, paths } = context.config();
  const sysopName = String(stats.get(SystemStat.SysOpUsername));
  const call = {
    user,
    node,
    connectedAt,
    sysopName,
    boardName: general.boardName,
    screenHeight: size.height,
  };
  const startedAt = clock.elapsed();
  line.once('close', () => {
    recordRun(context, caller, door.name, clock.elapsed() - startedAt).catch((err: unknown) =>
      log.error({ err }, 'Could not record the time in a door'),
    );
  });
  const options = { door, call, paths, clock, log, profile: terminalProfileOf(caller) };
  return programs
    .run(`door "${door.name}"`, (run) => new DoorRun(line, { ...options, run }).run())
    .catch((err: unknown) => {
      log.error({ err, door: door.name }, `The door "${door.name}" could not start: ${toError(err).message}`);
      return 'could not start';
    });
}

export class Abracadabra extends DoorScreen {
  protected async handOver(): Promise<string | undefined> {
    const { caller } = this;
    const { context, running } = this.feature;
    const door = this.readSettings(doorSchema, this.menuConfig.config);
    const outcome = await running.admit(door.name, door.nodeMax, caller.node, () => {
      this.clearForProgram();
      return this.ui.withRawLine((line) => runDoor(context, caller, door, line));
    });
    if (outcome === 'full') return this.#turnAway(door);
    return outcome && `Sorry, ${door.name} ${outcome}.`;
  }

  async #turnAway({ name, tooManyArt }: DoorSettings): Promise<string | undefined> {
    const shown = await unlessMissing(this.displayAsset(tooManyArt, { clearScreen: true }));
    if (!shown) return `${name} is full. Please try again later.`;
    await this.pausePrompt();
    return undefined;
  }
}
