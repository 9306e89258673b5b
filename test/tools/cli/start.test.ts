import { existsSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import {
  copyShippedBoard,
  LOGIN_ART,
  logInAs,
  loginMenu,
  PASSWORD,
  stillMenu,
  writeBoard,
  writeHomeBoard,
} from '../../support/board.ts';
import { Caller, eventually } from '../../support/caller.ts';
import { launch, lightbar, startProcess } from '../../support/cli.ts';
import { Emulator } from '../../support/emulator.ts';
import { classicMod } from '../../support/mods.ts';
import { needPrograms } from '../../support/programs.ts';
import { scratchFolder } from '../../support/scratch.ts';

/** Runs a client program on a terminal of its own. `step` types keys and waits for some text. */
function onTerminal(command) {
  const client = launch('script', ['-qec', `stty cols 80 rows 24; ${command}`, '/dev/null'], {
    env: { TERM: 'xterm' },
  });
  const screen = new Emulator({ rows: 24, reply: (text) => client.child.stdin.write(text) });
  client.child.stdout.on('data', (text) => screen.write(Buffer.from(text)));
  const step = async (keys, wanted) => {
    client.child.stdin.write(keys);
    await eventually(() => expect(screen.text()).toMatch(wanted));
  };
  return { step, finished: client.finished };
}

test('telnet and ssh each apply, log in, add a oneliner and log off, and it survives kill -9', {
  timeout: 120_000,
}, async (context) => {
  needPrograms(context, 'telnet', 'ssh', 'script');
  const folder = copyShippedBoard();
  const board = await startProcess(folder, ['--ssh-port', '0']);
  const telnet = ({ port }) => onTerminal(`telnet 127.0.0.1 ${port}`);
  const knownHosts = `-o UserKnownHostsFile=${folder}/known_hosts -o HostKeyAlias=board -o StrictHostKeyChecking=accept-new`;
  const ssh = ({ sshPort }, name) =>
    onTerminal(
      `ssh -F /dev/null -o IdentityAgent=none -o PubkeyAuthentication=no ${knownHosts} -p ${sshPort} ${name}@127.0.0.1`,
    );
  const apply = (client, name) =>
    client.step(`${name}\r\r\r\r${PASSWORD}\r${PASSWORD}\r\r`, `Welcome, ${name}`);
  const logOff = async (client) => {
    await client.step('g', 'NO CARRIER');
    return (await client.finished).code;
  };
  const telnetLogin = async (running) => {
    const client = telnet(running);
    await client.step('', 'Log in');
    await client.step(`lAda\r${PASSWORD}\r`, 'Welcome, Ada');
    return client;
  };
  const sshLogin = async (running) => {
    const client = ssh(running, 'Bo');
    await client.step('', /password/i);
    await client.step(`${PASSWORD}\r`, 'Welcome, Bo');
    return client;
  };

  const applicants = [telnet(board), ssh(board, 'new')];
  await applicants[0].step('', /┌─+┐.*Log in/s);
  await applicants[0].step('a', 'Once more');
  await apply(applicants[0], 'Ada');
  await applicants[1].step('', 'Once more');
  await apply(applicants[1], 'Bo');
  expect((await Promise.all(applicants.map(logOff)))[1]).toBe(0);

  for (const [client, line] of [
    [await telnetLogin(board), 'By telnet, olé'],
    [await sshLogin(board), 'By ssh'],
  ]) {
    await client.step(`oa${line}\r\r`, new RegExp(`${line}.*Have something`, 's'));
    await client.step('\x1b', 'Main menu');
    await logOff(client);
  }
  board.child.kill('SIGKILL');
  await board.finished;

  const again = await startProcess(folder, ['--ssh-port', '0']);
  await (await sshLogin(again)).step('o', /Ada By telnet, olé.*Bo By ssh/s);
  expect(readFileSync(join(folder, 'logs/lightbar.log'), 'utf8')).not.toContain(PASSWORD);
  expect(board.err + again.err).toBe('');
});

test.each(['SIGINT', 'SIGTERM'])('%s tells the callers, closes the database and exits', async (signal) => {
  const folder = writeHomeBoard({ files: { 'mods/busy.js': 'setInterval(() => {}, 100);' } });
  const board = await startProcess(folder);
  const caller = new Caller(board.port);
  await caller.seesRows('home');
  board.child.kill(signal);
  await caller.isHungUp();
  expect([caller.screen.text(), (await board.finished).code]).toEqual([
    expect.stringContaining('shutting down'),
    0,
  ]);
  expect(existsSync(join(folder, 'db/lightbar.sqlite3-wal'))).toBe(false);
  expect(statSync(join(folder, 'db/lightbar.sqlite3')).mode & 0o777).toBe(0o600);
});

test('a broken config stops the start with its file, line and cause', async () => {
  const folder = scratchFolder({
    'config/config.hjson': '{\n  general: {\n    maxConnections: many\n  }\n}',
  });
  const { code, err } = await lightbar(['start', '--board', folder]);
  expect([code, err]).toEqual([
    1,
    expect.stringMatching(/^\S*config\.hjson:3: error: .*maxConnections.*number.*\n$/),
  ]);
});

test('a port in use is named and no event runs; and one board has one process', async () => {
  const first = writeHomeBoard();
  const { port } = await startProcess(first);
  const events = { touch: { interval: '1 hour', runOnStart: true, action: '@execute:touch', args: ['ran'] } };
  const second = writeHomeBoard({ config: { eventScheduler: { events } } });
  const clash = await lightbar(['start', '--board', second, '--telnet-port', String(port)]);
  expect([clash.code, clash.err]).toEqual([
    1,
    expect.stringMatching(new RegExp(`^[^\\n]*port ${port}: the port is in use[^\\n]*\\n$`)),
  ]);
  expect(existsSync(join(second, 'ran'))).toBe(false);
  const twice = await lightbar(['start', '--board', first, '--telnet-port', '0']);
  expect([twice.code, twice.err]).toEqual([1, expect.stringContaining('already running')]);
});

test('a scheduled method and a watched program run while a caller is on', async () => {
  const events = {
    tick: { schedule: 'every 1 seconds', action: '@method:mods/tick.js:tick', args: ['tock'] },
    copy: { schedule: '@watch:flag', action: '@execute:cp', args: ['flag', 'copied $HOME'] },
  };
  const files = {
    'mods/tick.js':
      "exports.tick = ([word], cb) => require('fs').writeFile(__dirname + '/../ticked', word, cb);",
  };
  const folder = writeHomeBoard({ config: { eventScheduler: { events } }, files });
  const caller = new Caller((await startProcess(folder)).port);
  await caller.seesRows('home');
  writeFileSync(join(folder, 'flag'), 'raised');
  const read = (name) => readFileSync(join(folder, name), 'utf8');
  await eventually(() => expect([read('ticked'), read('copied $HOME')]).toEqual(['tock', 'raised']));
  expect(caller.closed).toBe(false);
});

test.each([
  ['throws in a timer', 'setTimeout(() => { throw new Error("bang"); }, 1)'],
  ['rejects', 'setTimeout(() => Promise.reject(new Error("bang")), 1)'],
  ['throws in a callback', 'require("fs").stat(".", () => { throw new Error("bang"); })'],
])('a mod that %s costs only its own caller that screen', async (_, fault) => {
  const folder = writeBoard({
    menus: {
      home: stillMenu('home', { actionKeys: [{ keys: ['t'], action: '@menu:trial' }] }),
      trial: { module: '@userModule:trial', art: 'trial', form: {} },
    },
    art: { home: 'home', trial: 'trial' },
    files: {
      'mods/trial/trial.js': classicMod(`finishedLoading() { this.client.on('key press', () => ${fault}); }`),
    },
  });
  const { port } = await startProcess(folder);
  const [unlucky, other] = [new Caller(port), new Caller(port)];
  await Promise.all([unlucky, other].map((caller) => caller.press('t').then(() => caller.seesRows('trial'))));
  await unlucky.press('x');
  await unlucky.sees('not available');
  await unlucky.press('x');
  await unlucky.seesRows('home');
  expect([other.screen.text(), other.closed]).toEqual(['trial', false]);
  const entries = readFileSync(join(folder, 'logs/lightbar.log'), 'utf8')
    .trim()
    .split('\n')
    .map((line) => JSON.parse(line));
  expect(entries.filter(({ level }) => level === 'error')).toMatchObject([
    { mod: 'trial', menu: 'trial', err: { stack: expect.stringMatching(/bang\n.*trial\.js:\d+/) } },
  ]);
});

test('user add makes the sysop, also beside a running board, and refuses what an application would', async () => {
  const folder = writeBoard({
    menus: { login: loginMenu('home'), home: stillMenu('home') },
    art: { login: LOGIN_ART, home: '%UG\n%SN' },
  });
  const add = (name, input, ...flags) =>
    lightbar(['user', 'add', name, '--board', folder, ...flags], { input });
  const { port } = await startProcess(folder);
  expect(await add('Ada', `${PASSWORD}\r\n`, '--password-stdin')).toMatchObject({
    code: 0,
    out: 'Added Ada, user 1, a sysop.\n',
  });
  expect((await add('Bo', PASSWORD, '--password-stdin', '--sysop')).out).toBe('Added Bo, user 2, a sysop.\n');
  expect(await add('ADA', PASSWORD, '--password-stdin')).toMatchObject({
    code: 1,
    err: expect.stringContaining('taken'),
  });
  expect(await add('Cy', 'x', '--password-stdin')).toMatchObject({
    code: 1,
    err: expect.stringMatching(/^[^\n]*password[^\n]*\n$/i),
  });
  expect(await add('Cy', '')).toMatchObject({ code: 1, err: expect.stringContaining('--password-stdin') });
  const caller = new Caller(port);
  await caller.press(logInAs('Bo'));
  await caller.seesRows('users, sysops', 'Ada');
});
