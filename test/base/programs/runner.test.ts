import { once } from 'node:events';
import { readdirSync, readFileSync, readlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, onTestFinished, test, vi } from 'vitest';
import { folderJournal, NO_JOURNAL } from '../../../core/base/programs/journal.ts';
import { Programs } from '../../../core/base/programs/programs.ts';
import { silentLog } from '../../../core/base/runtime/log.ts';
import { scriptBoard, shownPids } from '../../features/doors/rig.ts';
import { startBoard, writeBoard } from '../../support/board.ts';
import { Caller, eventually } from '../../support/caller.ts';
import { startProcess } from '../../support/cli.ts';
import { isAlive } from '../../support/processes.ts';
import { scratchFolder } from '../../support/scratch.ts';

const onLinux = test.runIf(process.platform === 'linux');
const shell = (script, cwd) => ({
  program: '/bin/sh',
  args: ['-c', script],
  cwd,
  env: { PATH: process.env.PATH },
});

function terminalsOf(pid) {
  const folder = `/proc/${pid}/fd`;
  const targets = readdirSync(folder).map((name) => readlinkSync(join(folder, name)));
  return [...new Set(targets.filter((target) => /^\/dev\/pt/.test(target)))];
}

onLinux("neither a door nor any other program inherits a caller's pty", async () => {
  const running = await scriptBoard({ sh: 'echo "pids $$."; exec sleep 40' });
  await shownPids(await running.enter('Ada'));
  const [second] = await shownPids(await running.enter('Bo'));
  await eventually(() => expect(terminalsOf(second)).toEqual([readlinkSync(`/proc/${second}/fd/0`)]));

  let listing = '';
  const options = { signal: new AbortController().signal, onOutput: (text) => (listing += text) };
  await running.board.programs.run('listing', (run) =>
    run.complete(shell('ls -l /proc/self/fd', '/'), options),
  );
  expect(listing).toContain('2 ->');
  expect(listing).not.toContain('/dev/pt');
});

onLinux('a door that outlives kill -9 of the board is ended by the next start, which logs it', async () => {
  const door = { name: 'Stubborn', cmd: 'sh', args: ['door'], nodeMax: 1 };
  const folder = writeBoard({
    menus: { door: { module: 'abracadabra', config: door } },
    files: { door: `trap '' HUP; setsid sleep 40 & echo "pids $$ $!."; exec env -i sleep 40` },
  });
  const first = await startProcess(folder);
  const pids = await shownPids(new Caller(first.port));
  onTestFinished(() => {
    for (const pid of pids.filter(isAlive)) process.kill(pid, 'SIGKILL');
  });
  first.child.kill('SIGKILL');
  await once(first.child, 'exit');
  expect(pids.filter(isAlive)).toEqual(pids);

  const { logged } = await startBoard(folder);
  expect(pids.filter(isAlive)).toEqual([]);
  expect(JSON.stringify(logged)).toMatch(/Stubborn.*left running|left running.*Stubborn/);
  expect(readdirSync(join(folder, 'db/running'))).toEqual([]);
});

test('an abort ends all that a program started', async () => {
  const folder = scratchFolder();
  const stopper = new AbortController();
  const launch = shell('sleep 40 & echo $$ $! > pids; echo up; wait', folder);
  const outcome = await new Programs(NO_JOURNAL, silentLog).run('slow', (run) =>
    run.complete(launch, { signal: stopper.signal, onOutput: () => stopper.abort() }),
  );
  expect(outcome).toEqual({ kind: 'aborted' });
  expect(readFileSync(join(folder, 'pids'), 'utf8').split(' ').map(Number).map(isAlive)).toEqual([
    false,
    false,
  ]);
});

test('a damaged record, or a folder that cannot be written, stops no program', async () => {
  const folder = scratchFolder({ 'half.json': '{"tok', 'null.json': 'null' });
  const log = { ...silentLog, warn: vi.fn() };
  const exitWith = (journal) =>
    new Programs(journal, log).run('quick', (run) =>
      run.complete(shell('exit 3', folder), { signal: new AbortController().signal }),
    );
  expect(await exitWith(folderJournal(folder, log))).toMatchObject({ code: 3 });
  expect([readdirSync(folder), log.warn.mock.calls]).toEqual([[], []]);
  writeFileSync(join(folder, 'file'), '');
  expect(await exitWith(folderJournal(join(folder, 'file'), log))).toMatchObject({ code: 3 });
  expect(log.warn).toHaveBeenCalled();
});
