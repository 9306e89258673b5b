import { renameSync, rmSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { expect, test } from 'vitest';
import { systemClock } from '../../core/base/runtime/clock.ts';
import { eventually } from '../support/caller.ts';
import { writeFiles } from '../support/scratch.ts';
import { machine } from './rig.ts';

async function watching(path, files = {}) {
  const board = machine({ clock: systemClock });
  writeFiles(board.folder, files);
  const settings = { events: { a: { schedule: `@watch:${path}` } } };
  await board.start(settings);
  const settled = async () => {
    for (let count = -1; count !== board.calls.length; await sleep(250)) count = board.calls.length;
    return board.calls.splice(0).length;
  };
  const fires = async (change) => {
    change();
    await eventually(() => expect(board.calls.at(-1)?.trigger).toBe('watch'));
    await settled();
  };
  return {
    board,
    settings,
    settled,
    fires,
    write: (more) => writeFiles(board.folder, more),
    at: (name) => join(board.folder, name),
  };
}

test('a file fires at the start, and when it is changed, replaced or removed; its neighbours do not', async () => {
  const { board, settings, settled, fires, write, at } = await watching('in/flag', { 'in/flag': '1' });
  await fires(() => {});
  await fires(() => write({ 'in/flag': '22' }));
  write({ 'in/other': '', 'in/new': '333', 'out/flag': '' });
  await board.reload(settings);
  expect(await settled()).toBe(0);
  await fires(() => renameSync(at('in/new'), at('in/flag')));
  await fires(() => write({ 'in/flag': '4444' }));
  await fires(() => rmSync(at('in/flag')));
  await board.reload({});
  write({ 'in/flag': '' });
  expect(await settled()).toBe(0);
});

test('the folders may appear later, go away and come back', async () => {
  const { settled, fires, write, at } = await watching('a/b/c/toss!.now');
  expect(await settled()).toBe(0);
  await fires(() => write({ 'a/b/c/toss!.now': '' }));
  await fires(() => rmSync(at('a'), { recursive: true }));
  await fires(() => write({ 'a/b/c/toss!.now': '' }));
  await fires(() => {
    rmSync(at('a'), { recursive: true });
    write({ 'a/b/c/toss!.now': '1' });
  });
  await fires(() => renameSync(at('a'), at('old')));
  await fires(() => write({ 'a/b/c/toss!.now': '22' }));
});

test('a folder fires for its entries', async () => {
  const { fires, write, at } = await watching('inbox');
  await fires(() => write({ 'inbox/one.pkt': '' }));
  await fires(() => write({ 'inbox/two.pkt': '' }));
  await fires(() => write({ 'inbox/two.pkt': 'grown' }));
  await fires(() => write({ 'inbox/.hidden.log': '' }));
  await fires(() => rmSync(at('inbox/one.pkt')));
});

test('a file fires though it is gone again at once, and so does the file behind a link', async () => {
  const { fires, write, at } = await watching('flag');
  await fires(() => {
    write({ flag: '' });
    rmSync(at('flag'));
  });
  write({ 'far/real': '' });
  await fires(() => symlinkSync(at('far/real'), at('flag')));
  await fires(() => write({ 'far/real': '1' }));
});
