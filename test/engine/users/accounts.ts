import { randomBytes, scryptSync } from 'node:crypto';
import { onTestFinished } from 'vitest';
import { FakeClock } from '../../../core/base/runtime/fake-clock.ts';
import { Storage } from '../../../core/base/storage/storage.ts';
import { statsSchema } from '../../../core/engine/stats/schema.ts';
import { usersSchema } from '../../../core/engine/users/schema.ts';
import { Users } from '../../../core/engine/users/users.ts';
import { messagesSchema } from '../../../core/features/messages/schema.ts';
import { defaultBoardConfig } from '../../../core/host/board/load-board-config.ts';

export const PASSWORD = 'lantern-42';

/** Accounts in real SQLite: in memory, or in `folder`. The clock starts on a Tuesday, at noon local time. */
export async function openAccounts({ folder, settings: overrides, ...options } = {}) {
  const schemas = [usersSchema, statsSchema, messagesSchema];
  const storage = await Storage.open(folder && { db: folder, modsDb: folder }, schemas);
  onTestFinished(() => storage.close());
  const database = storage.board;
  const clock = options.clock ?? new FakeClock('2030-01-01T12:00:00');
  const settings = { ...defaultBoardConfig('/board').users, ...overrides };
  const passwordCost = { memoryKiB: 16, passes: 1, lanes: 1 };
  const users = new Users({ database, clock, settings: () => settings, passwordCost, ...options });
  const add = (username, more) => users.create({ username, password: PASSWORD, trusted: true, ...more });
  return { database, clock, settings, users, add };
}

/** A password's hash as Lightbar 0.1.0 stored it, at a low cost. */
export function scryptHash(password) {
  const salt = randomBytes(16);
  const key = scryptSync(password, salt, 32, { N: 16, r: 8, p: 1 });
  return `$scrypt$ln=4,r=8,p=1$${salt.toString('base64')}$${key.toString('base64')}`.replace(
    /=+(?=\$|$)/g,
    '',
  );
}

/** Holds back every call of a mocked hash function until `release`. `held` has the arguments of each. */
export function holdHashes(mock) {
  const [real, held] = [mock.getMockImplementation(), []];
  const resumers = [];
  mock.mockClear().mockImplementation(async (...args) => {
    held.push(args);
    await new Promise((resume) => resumers.push(resume));
    return real(...args);
  });
  const release = () => {
    mock.mockImplementation(real);
    for (const resume of resumers.splice(0)) resume();
  };
  onTestFinished(release);
  return { held, release };
}

export function useTimeZone(zone) {
  const before = process.env.TZ;
  process.env.TZ = zone;
  onTestFinished(() => {
    if (before === undefined) delete process.env.TZ;
    else process.env.TZ = before;
  });
}
