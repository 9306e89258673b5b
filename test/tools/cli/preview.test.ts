import { execFileSync } from 'node:child_process';
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { copyShippedBoard, startBoard, stillMenu, writeBoard } from '../../support/board.ts';
import { eventually } from '../../support/caller.ts';
import { LIGHTBAR, launch, lightbar } from '../../support/cli.ts';
import { Emulator } from '../../support/emulator.ts';
import { needPrograms } from '../../support/programs.ts';
import { scratchFolder, writeFiles } from '../../support/scratch.ts';

const text = (folder, ...args) => lightbar(['preview', ...args, '--board', folder]);
const listing = (folder) => readdirSync(folder, { recursive: true }).sort();
const key = (name, action) => ({ keys: [name], action });

const BOARD = {
  menus: {
    hall: stillMenu('hall', { actionKeys: [key('y', '@menu:yard'), key('m', '@menu:modded')] }),
    yard: stillMenu('yard'),
    splash: { art: 'splash', next: 'hall', config: { acs: 'GM[nobody]', nextTimeout: 1, baudRate: 300 } },
    modded: { module: '@userModule:faulty' },
  },
  art: { hall: 'The hall, %SW   wide', yard: 'The yard', splash: 'Hello, %UN' },
  files: { 'mods/faulty.js': 'throw new Error("the kettle is cold");' },
};

describe('as text', () => {
  test('the shipped board shows sample data, and nothing is written', async () => {
    const folder = copyShippedBoard();
    const before = listing(folder);
    const menus = ['main', 'lastCallers', 'whosOnline', 'oneliners'];
    const [main, calls, online, wall] = await Promise.all(menus.map((menu) => text(folder, menu, '--text')));
    expect(main).toMatchObject({ code: 0, err: '', out: expect.stringMatching(/Messages.*Welcome, Ada/) });
    expect(main.out).not.toContain('\x1b');
    expect(calls.out).toMatch(/Ada .*Wellington.*Marigold .*Tainan.*Night Heron/s);
    expect(online.out).toMatch(/1 +Ada +Who's online.*Marigold +Reading oneliners/s);
    expect(wall.out).toMatch(/Zed Who has the new art pack\?/);
    expect(listing(folder)).toEqual(before);
  });

  test('a wall that two menus share has each sample once', async () => {
    const wall = {
      module: 'onelinerz',
      config: { art: { view: 'wall' } },
      form: { 0: { mci: { VM1: { height: 20, width: 40 } } } },
    };
    const { out } = await text(writeBoard({ menus: { a: wall, b: wall }, art: { wall: '%VM1' } }), 'b');
    expect(out.match(/Welcome, all/g)).toHaveLength(1);
  });

  test('--theme picks the look, and with no terminal --text is implied', async () => {
    const folder = copyShippedBoard();
    const [amber, glacier] = await Promise.all([
      text(folder, 'matrix'),
      text(folder, 'matrix', '--theme', 'glacier', '--watch'),
    ]);
    expect(amber.out).toMatch(/Log in.*\n.*Apply/);
    expect(glacier.out).toMatch(/Log in.*Apply.*Goodbye/);
  });

  test('an unknown menu or theme gets the likely name', async () => {
    const folder = copyShippedBoard();
    expect(await Promise.all([text(folder, 'matirx'), text(folder, 'main', '--theme', 'glaceir')])).toEqual([
      { code: 1, out: '', err: 'There is no menu "matirx". Did you mean "matrix"?\n' },
      { code: 1, out: '', err: 'There is no theme "glaceir". Did you mean "glacier"?\n' },
    ]);
  });

  test('a closed menu that would move on is shown, beside a running board with strict account rules', async () => {
    const { folder, addUser, board } = await startBoard({
      ...BOARD,
      config: { users: { usernameMin: 9, passwordMin: 10 } },
    });
    await addUser('The Real Sysop');
    expect(await text(folder, 'splash')).toEqual({ code: 0, out: 'Hello, Ada\n', err: '' });
    expect(await board.users.count()).toBe(1);
  });

  test('a menu that fails exits 1 with the reason, and missing art is named', async () => {
    const folder = writeBoard({ ...BOARD, art: {} });
    const [failed, bare] = await Promise.all([text(folder, 'modded'), text(folder, 'yard')]);
    expect(failed).toMatchObject({
      code: 1,
      out: '',
      err: expect.stringMatching(/"modded" failed: .*kettle/),
    });
    expect(bare).toMatchObject({
      code: 0,
      err: expect.stringMatching(/^There is no art named "yard", .*\n$/),
    });
  });
});

/** Runs the preview from a shell on a real pty. The shell then says how it ended, and how the tty is set. */
async function onTerminal(context, folder, ...args) {
  needPrograms(context, 'script', 'stty');
  const notes = scratchFolder();
  const shell = `tty > ${notes}/tty; stty rows 25 cols 80; before=$(stty -g); echo at the shell
    sh -c 'echo $$ > ${notes}/pid; exec "$NODE" "$LIGHTBAR" preview ${args.join(' ')}'
    code=$?; [ "$(stty -g)" = "$before" ] && echo "exit $code, tty as it was"`;
  const { child } = launch('script', ['-qec', shell, '/dev/null'], {
    cwd: folder,
    env: { SHELL: '/bin/sh', TERM: 'xterm', NODE: process.execPath, LIGHTBAR },
  });
  const screen = new Emulator();
  child.stdout.on('data', (chunk) => screen.write(Buffer.from(chunk)));
  const noted = (name) => readFileSync(join(notes, name), 'utf8').trim();
  const seesRows = (...rows) => eventually(() => expect(screen.rows()).toEqual(rows));
  return {
    screen,
    seesRows,
    sees: (wanted) => eventually(() => expect(screen.text()).toMatch(wanted)),
    press: (keys) => child.stdin.write(keys),
    signal: (name) => process.kill(Number(noted('pid')), name),
    resize(cols, rows) {
      screen.term.resize(cols, rows);
      execFileSync('stty', ['-F', noted('tty'), 'cols', String(cols), 'rows', String(rows)]);
    },
    async isBackAtShell(code, ...said) {
      await seesRows('at the shell', ...said, `exit ${code}, tty as it was`);
      expect(screen.cell(2 + said.length, 1)).toMatchObject({ fg: 7, bg: 0 });
    },
  };
}

describe('on a terminal', () => {
  test('keys move the lightbar and follow actions, and Ctrl-C restores the terminal', async (context) => {
    const { sees, press, isBackAtShell } = await onTerminal(context, copyShippedBoard(), 'main');
    await sees('Welcome, Ada');
    press(`${'\x1b[B'.repeat(5)}\r`);
    await sees(/Marigold +Tainan/);
    press('q');
    await sees('Welcome, Ada');
    press('\x03');
    await isBackAtShell(0);
  });

  test('a menu that would move on waits for a key; resizes, dead ends and faults are shown', async (context) => {
    const { sees, seesRows, press, resize, signal, isBackAtShell } = await onTerminal(
      context,
      writeBoard(BOARD),
      'splash',
    );
    await seesRows('Hello, Ada');
    press(' ');
    await seesRows('The hall, 80    wide');
    resize(100, 30);
    await seesRows('The hall, 100   wide');
    press('m');
    await sees(/"modded" failed: .*kettle.*Press any key/s);
    press(' ');
    await seesRows('The hall, 100   wide');
    press('b');
    await seesRows('Hello, Ada');
    signal('SIGTERM');
    await isBackAtShell(0);
  });

  test('going back from the first menu says so, and Ctrl-C works behind a flood of keys', async (context) => {
    const menus = { ...BOARD.menus, modded: { module: '@userModule:deaf', form: {} } };
    const deaf = `const { MenuModule } = require('lightbar-bbs');
      exports.getModule = class extends MenuModule {
        enter() { this.client.term.write(' deaf'); setInterval(() => {}, 1000); }
      };`;
    const folder = writeBoard({ ...BOARD, menus, files: { 'mods/deaf.js': deaf } });
    const { sees, press, isBackAtShell } = await onTerminal(context, folder, 'hall');
    await sees('The hall');
    press('b');
    await sees('Here a caller goes back');
    press(' m');
    await sees('deaf');
    press(`${'x'.repeat(30_000)}\x03`);
    await isBackAtShell(0);
  });

  test('a menu that fails leaves the reason at the shell', async (context) => {
    const folder = writeBoard({ menus: { lost: { prompt: 'nope' } } });
    const { isBackAtShell } = await onTerminal(context, folder, 'lost');
    await isBackAtShell(1, 'The menu "lost" failed: There is no prompt named "nope"');
  });

  test('--watch redraws the menu that is showing, and shows a broken save until it is mended', async (context) => {
    const folder = writeBoard(BOARD);
    const good = readFileSync(join(folder, 'config/menu.hjson'), 'utf8');
    const { sees, seesRows, press, isBackAtShell } = await onTerminal(context, folder, 'hall', '--watch');
    await sees('The hall');
    press('y');
    await seesRows('The yard');
    writeFiles(folder, { 'art/general/yard.ans': 'The swept yard' });
    await seesRows('The swept yard');
    writeFiles(folder, { 'config/menu.hjson': good.replace('"menus"', '\n"broken": [ }\n"menus"') });
    await sees(/^config.menu.hjson:3: error: .*Waiting for a save/s);
    press('b');
    writeFiles(folder, { 'art/general/yard.ans': 'The paved yard', 'config/menu.hjson': good });
    await seesRows('The paved yard');
    press('b');
    await sees('The hall');
    press('\x03');
    await isBackAtShell(0);
  });

  test('--watch waits for a failing mod to be mended', async (context) => {
    const folder = writeBoard(BOARD);
    const { sees, press, isBackAtShell } = await onTerminal(context, folder, 'modded', '--watch');
    await sees(/kettle.*Waiting for a save/s);
    writeFiles(folder, {
      'mods/faulty.js': `exports.getModule = class extends require('lightbar-bbs').MenuModule {
        enter() { this.client.term.write('Tea is up'); }
      };`,
    });
    await sees('Tea is up');
    press('\x03');
    await isBackAtShell(0);
  });
});
