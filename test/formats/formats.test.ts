// Each folder here holds databases as that version wrote them. They never change: every later version must open them.
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { gunzipSync } from 'node:zlib';
import { expect, test } from 'vitest';
import { UNRESTRICTED } from '../../core/messages/conferences.ts';
import { logInAs } from '../support/board.ts';
import { reachMatrix, startShippedBoard } from '../support/shipped-board.ts';

const versions = readdirSync(import.meta.dirname).filter((name) => /^\d/.test(name));

function databasesOf(version) {
  const folder = join(import.meta.dirname, version);
  const placeOf = (name) =>
    join(name === 'lightbar.sqlite3.gz' ? 'db' : 'db/mods', name.replace(/\.gz$/, ''));
  return Object.fromEntries(
    readdirSync(folder).map((name) => [placeOf(name), gunzipSync(readFileSync(join(folder, name)))]),
  );
}

test.for(versions)('what %s stored opens whole', async (version) => {
  const running = await startShippedBoard({}, databasesOf(version));
  const { users, messages, files, scheduler, storage } = running.board;
  const reader = { user: await users.byName('Ada'), acsSubject: UNRESTRICTED };
  const found = await messages.for(reader).search({ text: 'release' });
  expect(await found.slice(0, 9)).toMatchObject([
    { id: 1, areaTag: 'general', from: 'Ada', subject: 'Hello' },
  ]);
  expect(await messages.for(reader).get(2)).toMatchObject({ toUserId: 1, body: 'For Ada' });
  expect(await files.for(reader).get(1)).toMatchObject({ name: 'notes.txt', byteSize: 3 });
  expect(scheduler.event('closePolls')).toMatchObject({ paused: true, runs: 1 });
  expect(await storage.board.get('PRAGMA integrity_check')).toEqual({ integrity_check: 'ok' });

  const caller = await reachMatrix(running);
  await caller.press(`l${logInAs('Ada')}`);
  await caller.sees('Welcome, Ada');
  await caller.press('v');
  await caller.sees('No one has asked');
  expect(running.errors()).toEqual([]);
});
