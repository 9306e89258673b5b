import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { vi } from 'vitest';
import { Board } from '../../core/host/board/board.ts';
import { filesOf, messagesOf } from '../support/features.ts';
import { testBoard } from '../support/mods.ts';

/** The testing kit on a board that has messages and files in every area, and another caller on. Ada is the sysop. */
export async function livedInBoard(folder, properties = {}) {
  const open = vi.spyOn(Board, 'open');
  const kit = await testBoard(folder);
  const board = await open.mock.results[0].value;
  open.mockRestore();
  const users = [await kit.addUser('Ada', properties), await kit.addUser('Bo', properties)];
  for (const { tag: areaTag, isPrivate } of messagesOf(board).catalog.areas.values()) {
    for (const { username: to, userId } of users) {
      const body = `Hello, ${to}.\n\n${'A long line of many words. '.repeat(60)}`;
      await messagesOf(board).post({
        areaTag,
        from: 'Cy',
        to,
        toUserId: isPrivate ? userId : undefined,
        subject: 'Hello',
        body,
      });
    }
  }
  const view = filesOf(board).for({ user: users[0], acsSubject: 'unrestricted' });
  for (const { tag } of view.areas('write')) {
    const staging = await filesOf(board).stage();
    writeFileSync(join(staging.folder, 'notes.txt'), `For ${tag}`);
    await view
      .accept(tag, await staging.inspect('notes.txt'), { desc: 'Some notes' })
      .finally(staging.discard);
  }
  const other = await kit.call({ user: 'Cy' });
  return Object.assign(kit, { board, other });
}
