import { onTestFinished } from 'vitest';
import { defaultBoardConfig } from '../../core/config/load-board-config.ts';
import { messagesSchema } from '../../core/messages/schema.ts';
import { FakeClock } from '../../core/runtime/fake-clock.ts';
import { statsSchema } from '../../core/stats/schema.ts';
import { Storage } from '../../core/storage/storage.ts';
import { usersSchema } from '../../core/users/schema.ts';
import { Users } from '../../core/users/users.ts';

export const PASSWORD = 'lantern-42';

/** Accounts in real SQLite: in memory, or in `folder`. The clock starts on a Tuesday, at noon local time. */
export async function openAccounts({ folder, settings: overrides, ...options } = {}) {
  const schemas = [usersSchema, statsSchema, messagesSchema];
  const storage = await Storage.open(folder && { db: folder, modsDb: folder }, schemas);
  onTestFinished(() => storage.close());
  const database = storage.board;
  const clock = options.clock ?? new FakeClock('2030-01-01T12:00:00');
  const settings = { ...defaultBoardConfig('/board').users, ...overrides };
  const passwordCost = { ln: 4, r: 8, p: 1 };
  const users = new Users({ database, clock, settings: () => settings, passwordCost, ...options });
  const add = (username, more) => users.create({ username, password: PASSWORD, trusted: true, ...more });
  return { database, clock, settings, users, add };
}

export function useTimeZone(zone) {
  const before = process.env.TZ;
  process.env.TZ = zone;
  onTestFinished(() => {
    if (before === undefined) delete process.env.TZ;
    else process.env.TZ = before;
  });
}
