import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { startBoard, stillMenu, writeBoard } from '../../support/board.ts';
import { eventually } from '../../support/caller.ts';
import { LIGHTBAR, launch, lightbar, startProcess } from '../../support/cli.ts';
import { withControlSocket } from '../../support/control.ts';
import { Emulator } from '../../support/emulator.ts';
import { needPrograms } from '../../support/programs.ts';
import { scratchFolder } from '../../support/scratch.ts';
import { enter } from '../community/calling.ts';
import { atConsole } from './console-board.ts';

/** Runs the command between two lines of a shell on a real pty. */
function openConsole(context, folder, flags = '') {
  needPrograms(context, 'script', 'stty');
  const note = join(scratchFolder(), 'note');
  const shell = `stty rows 25 cols 100; modes=$(stty -g); echo before
    sh -c 'echo $$ $(tty) > ${note}; exec "$0" "$1" console ${flags}' "${process.execPath}" "${LIGHTBAR}"
    echo "ended with $?, $([ "$(stty -g)" = "$modes" ] && echo restored)"`;
  const { child } = launch('script', ['-qec', shell, '/dev/null'], {
    cwd: folder,
    env: { SHELL: '/bin/sh', TERM: 'xterm' },
  });
  const press = (keys) => child.stdin.write(keys);
  const screen = new Emulator({ cols: 100, reply: press });
  child.stdout.on('data', (text) => screen.write(Buffer.from(text)));
  const sees = (wanted) => eventually(() => expect(screen.text()).toMatch(wanted));
  return {
    press,
    sees,
    whereabouts: () => readFileSync(note, 'utf8').trim().split(' '),
    ends: (code, said = '') => sees(new RegExp(`^before\n${said}\n?ended with ${code}, restored$`)),
  };
}

test('opens beside the sysop’s own call, watches, chats, follows a resize and is left with Q', async (context) => {
  const { board, clock, folder, errors, ada, bo } = await withControlSocket(await atConsole());
  const { press, sees, ends, whereabouts } = openConsole(context, folder);
  await sees(/1 +Ada +Console +Telnet.*\n.*\n.* 3 +Ada +Console +Console/);
  await sees(/Calls +2/);
  press('2w');
  await sees(/Watching Bo[\s\S]*Welcome, Bo/);
  press('qb');
  await bo.sees('With Ada');
  press('Héllo\r');
  await bo.sees('Héllo');
  await bo.leave();
  await clock.advance(2000);
  await sees('Mail queue');
  execFileSync('stty', ['-F', whereabouts()[1], 'cols', '90']);
  await eventually(() => expect(board.nodes.get(3).screen.width).toBe(90));
  press('q');
  await ends(0);
  await eventually(() => expect(board.nodes.all()).toEqual([ada.session]));
  expect([board.nodes.ofUser(1), errors()]).toEqual([ada.session, []]);
});

test.for(['Ctrl-C', 'SIGTERM'])(
  '%s in a watch restores the terminal and tells the caller',
  async (how, context) => {
    const { running, board, folder, ada, bo } = await withControlSocket(await atConsole());
    await ada.leave();
    const { press, sees, ends, whereabouts } = openConsole(context, folder);
    await sees(/2 +Bo/);
    // The console keeps no one from logging in as the sysop.
    await enter({ ...running, addUser() {} }, 'Ada');
    press('2w');
    await bo.sees('The sysop is watching');
    if (how === 'Ctrl-C') press('\x03');
    else process.kill(Number(whereabouts()[0]), how);
    await ends(0);
    await bo.sees('The sysop has hung up');
    expect(board.nodes.size).toBe(2);
  },
);

test('a board with no wfc menu gets the plain one; its stop or death is told', async (context) => {
  const folder = writeBoard({ menus: { home: stillMenu('home') }, art: { home: 'Home' } });
  await lightbar(['user', 'add', 'Ada', '--password-stdin', '--board', folder], { input: 'open-sesame\n' });
  for (const [signal, code, said] of [
    ['SIGTERM', 0, 'The board is shutting down.*'],
    ['SIGKILL', 1, 'The board went away.'],
  ]) {
    const { child, finished } = await startProcess(folder);
    const { press, sees, ends } = openConsole(context, folder);
    await sees(/1 +Ada +Console[\s\S]*Opened the console: Ada/);
    press('l');
    await sees('username: Ada');
    child.kill(signal);
    await ends(code, said);
    await finished;
  }
});

test('a broken menu says why, and --plain does without it', async (context) => {
  const menus = { old: { module: 'wfc', config: { acs: 'ID9', art: { main: 'gone' } } } };
  const { folder, addUser } = await withControlSocket(await startBoard({ menus }));
  await addUser('Ada');
  await openConsole(context, folder).ends(
    1,
    'The console failed: There is no art named "gone"[\\s\\S]*--plain[\\s\\S]*',
  );
  await openConsole(context, folder, '--plain').sees('Mail queue');
});

test('says why it cannot open', async (context) => {
  const { folder } = await withControlSocket(await startBoard({}));
  await openConsole(context, folder).ends(1, 'This board has no sysop yet.*');
  await openConsole(context, writeBoard({})).ends(1, 'The board in [\\s\\S]*is[\\s\\S]*running[\\s\\S]*');
  expect(await lightbar(['console', '--board', folder])).toMatchObject({
    code: 1,
    err: expect.stringContaining('needs a terminal'),
  });
});
