import { once } from 'node:events';
import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { connect } from 'node:net';
import { join } from 'node:path';
import { describe, expect, it, onTestFinished, vi } from 'vitest';
import { SystemEvents } from '../../../core/engine/session/system-events.ts';
import { loadSetup } from '../../../core/host/board/setup.ts';
import { checkSetup } from '../../../core/tools/check/check-setup.ts';
import { writeBoard } from '../../support/board.ts';
import { Caller, eventually } from '../../support/caller.ts';
import { startProcess } from '../../support/cli.ts';
import { isAlive } from '../../support/processes.ts';
import { HOME, scriptBoard, shownPids } from './rig.ts';

const WAITS = 'echo ready; read line';
const socketDoor = (body) => ({
  io: 'socket',
  args: ['{srvPort}'],
  node: `const line = require('net').connect(process.argv[2], '127.0.0.1'); ${body}`,
});

describe('a door on stdio', () => {
  it('reads its drop file, has a terminal, takes keys and follows a resize', async () => {
    const sh = 'sed -n 7p "$1"; test -t 0 && stty size </dev/tty; read a; echo "got $a"; stty size; read b';
    const running = await scriptBoard({ sh, dropFileType: 'door32', args: ['{dropFilePath}'] });
    const caller = await running.enter();
    await caller.seesRows('Ada', '25 80');
    caller.resize(100, 30);
    await eventually(() => expect(running.board.nodes.get(1).screen.width).toBe(100));
    caller.send('hi\r\n');
    await caller.seesRows('Ada', '25 80', 'hi', 'got hi', '30 100');
    caller.send('\r');
    await caller.sees(HOME);
    expect(readdirSync(join(running.folder, 'drop/node1'))).toEqual(['Ada']);
  });

  it('gets its arguments as they are, and none of the secrets of the board', async () => {
    vi.stubEnv('MAIL_PASSWORD', 'hush');
    onTestFinished(() => vi.unstubAllEnvs());
    const { enter, folder } = await scriptBoard({
      sh: `printf '%s\\n' "$@" >args; env >env; ${WAITS}`,
      args: [
        '{userName}',
        '{userAreaDir}',
        '{node:02d}|07{termWidth}x{termHeight}',
        '{dropFile}',
        '{odd}',
        7,
      ],
      dropFileType: 'DORINFO',
      env: { LEVEL: 3 },
    });
    await (await enter('-$(id) *')).sees('ready');
    const read = (name) => readFileSync(join(folder, name), 'utf8').split('\n');
    const area = join(folder, 'drop/node1/$(id)=1/trial');
    expect(read('args')).toEqual(['$(id)=1', area, '01|0780x25', 'DORINFO1.DEF', '{odd}', '7', '']);
    expect(read('env')).toContain('LEVEL=3');
    expect(read('env').join()).not.toContain('hush');
  });

  it('runs preCmd first', async () => {
    const preCmdArgs = ['-c', 'echo "node $0" >made', '{node}'];
    const { enter } = await scriptBoard({ sh: 'cat made; read a', preCmd: 'sh', preCmdArgs });
    await (await enter()).seesRows('node 1');
  });

  it('delivers its last byte to a caller who was not reading', async () => {
    const node = `require('fs').writeSync(1, 'ready'); process.stdin.once('data', () =>
      process.stdout.write('\\0'.repeat(9e6) + 'THE END', () => process.exit()))`;
    const running = await scriptBoard({ node });
    const caller = await running.enter();
    await caller.sees('ready');
    const chunks = [];
    caller.socket.removeAllListeners('data').pause();
    caller.send('\r');
    await eventually(() => expect(running.board.nodes.traffic.sent).toBeGreaterThan(1e6));
    caller.socket.on('data', (chunk) => chunks.push(chunk)).resume();
    await eventually(() => expect(String(chunks.at(-1))).toContain('runs'));
    const all = Buffer.concat(chunks);
    expect(all.indexOf('THE END') - all.indexOf(0)).toBe(9e6);
  });

  it('cannot hold up the board by not reading', async () => {
    const running = await scriptBoard({ sh: 'stty raw -echo; echo ready; sleep 20' });
    const flooder = await running.enter();
    await flooder.sees('ready');
    flooder.send('x'.repeat(1e6));
    await eventually(() => expect(running.board.nodes.traffic.received).toBeGreaterThan(1e5));
    await (await running.enter('Bob')).sees('ready');
  });

  it.each([
    ['cp437', 'xterm', '\\311\\315\\273\\003', '╔═╗♥', '82'],
    ['utf8', 'syncterm', '╔═╗', '╔═╗', 'c3 a9'],
  ])('in %s is translated for %s, both ways', async (encoding, terminal, printed, shown, typed) => {
    const sh = `printf '${printed}\\n'; read a; printf %s "$a" | od -An -tx1; read b`;
    const caller = await (await scriptBoard({ sh, encoding })).enter('Ada', { terminal });
    await caller.seesRows(shown);
    caller.send('é\r');
    await caller.seesRows(shown, 'é', ` ${typed}`);
  });
});

describe('a door on a socket', () => {
  it('has the one connection that is taken, and returns when it is done', async () => {
    const body = `console.log('unseen'); line.write('port ' + process.argv[2] + '.');
      line.on('data', (keys) => (keys.includes('q') ? line.end() : line.write(keys.toString('hex'))))`;
    const caller = await (await scriptBoard(socketDoor(body))).enter('Ada', { terminal: 'xterm' });
    await caller.sees(/^port \d+\.$/);
    const [error] = await once(connect(Number(/\d+/.exec(caller.screen.text())), '127.0.0.1'), 'error');
    expect(error.code).toBe('ECONNREFUSED');
    await caller.press('a{backspace}');
    await caller.sees('.6108');
    caller.send('q');
    await caller.sees(HOME);
  });

  it('notices a hang-up in time to save', async () => {
    const body = `line.write('ready'); line.resume().on('close', () => require('fs').writeFileSync('saved', ''))`;
    const { enter, folder } = await scriptBoard(socketDoor(body));
    const caller = await enter();
    await caller.sees('ready');
    caller.hangUp();
    await eventually(() => expect(existsSync(join(folder, 'saved'))).toBe(true));
  });

  it('is given a minute to connect', async () => {
    const running = await scriptBoard({ io: 'socket', sh: 'touch started; sleep 20' });
    const caller = await running.enter();
    await eventually(() => expect(existsSync(join(running.folder, 'started'))).toBe(true));
    await running.clock.advance(60_000);
    await caller.sees('Sorry, Trial did not answer.');
  });
});

describe('the end of a door', () => {
  it.each([
    [{ cmd: './absent' }, 'could not start'],
    [{ cmd: './door' }, 'could not start'],
    [{ sh: "printf '\\033[5;6r\\033[8m'; exit 3" }, 'ended with status 3'],
    [{ sh: 'kill -KILL $$' }, 'was ended by SIGKILL'],
    [{ sh: 'true', io: 'socket' }, 'ended without answering'],
    [socketDoor("line.on('connect', () => process.exit(4))"), 'ended with status 4'],
  ])('by %j is explained, and the menu comes back', async (config, why) => {
    const caller = await (await scriptBoard(config)).enter();
    await caller.sees(`Sorry, Trial ${why}.`);
    caller.send(' ');
    await caller.sees(HOME);
  });

  it.each([
    ['a hang-up', '', (caller) => caller.hangUp()],
    ['a hang-up that it ignores', "trap '' HUP TERM;", (caller) => caller.hangUp()],
    ['its own exit', '', (caller) => caller.send('\r')],
    ['stopping the board', '', (_, board) => board.stop()],
  ])('by %s leaves no process and no drop file', async (_, trap, end) => {
    const sh = `${trap} nohup sleep 30 >/dev/null 2>&1 & echo "pids $$ $!."; read a`;
    const { enter, board, folder } = await scriptBoard({ sh, dropFileType: 'DOOR' });
    const caller = await enter();
    const pids = await shownPids(caller);
    const traces = () => [...pids.map(isAlive), existsSync(join(folder, 'drop/node1/DOOR.SYS'))];
    expect(traces()).toEqual([true, true, true]);
    await end(caller, board);
    await eventually(() => expect(traces()).toEqual([false, false, false]));
  });

  it('ends what its preCmd has left running, and not before', async () => {
    const preCmdArgs = ['-c', "trap '' HUP; sleep 30 >/dev/null 2>&1 & echo $! >helper"];
    const sh = 'echo "pids $(cat helper)."; read a';
    const caller = await (await scriptBoard({ sh, preCmd: 'sh', preCmdArgs })).enter();
    const pids = await shownPids(caller);
    expect(pids.map(isAlive)).toEqual([true]);
    caller.send('\r');
    await caller.sees(HOME);
    expect(pids.map(isAlive)).toEqual([false]);
  });

  it('is certain when the process of the board is stopped', async () => {
    const config = { name: 'Trial', cmd: 'sh', args: ['door'], dropFileType: 'DOOR' };
    const files = { door: `trap '' HUP TERM; sleep 30 & echo "pids $$ $!."; wait` };
    const folder = writeBoard({ menus: { door: { module: 'abracadabra', config } }, files });
    const { child, port, finished } = await startProcess(folder);
    const pids = await shownPids(new Caller(port));
    child.kill('SIGTERM');
    expect((await finished).code).toBe(0);
    await eventually(() => expect(pids.filter(isAlive)).toEqual([]));
    expect(existsSync(join(folder, 'drop/node1/DOOR.SYS'))).toBe(false);
  });

  it("does not take the drop file of the node's next caller", async () => {
    const sh = `trap 'sleep 0.5; exit' HUP; echo ready; read a; sed -n 7p "$1"; read b`;
    const running = await scriptBoard({ sh, dropFileType: 'DOOR32', args: ['{dropFilePath}'], nodeMax: 1 });
    const ada = await running.enter();
    await ada.sees('ready');
    ada.hangUp();
    await eventually(() => expect(running.board.nodes.size).toBe(0));
    const bob = await running.enter('Bob');
    await bob.sees('ready');
    bob.send('\r');
    await bob.sees('Bob');
  });

  it('counts for the statistics, and shows the notices that waited', async () => {
    const { enter, board, clock } = await scriptBoard({ sh: WAITS });
    const heard = [];
    const hear = (_, [event]) => heard.push(event);
    board.events.subscribers.add({ listensFor: (name) => name === SystemEvents.UserRunDoor, hear });
    const caller = await enter();
    await caller.sees('ready');
    const session = board.nodes.get(1);
    session.interrupt({ text: 'Knock knock' });
    await clock.advance(150_000);
    expect(caller.received).not.toContain('Knock');
    caller.send('\r');
    await caller.sees('Knock knock');
    caller.send(' ');
    await caller.sees(/Home: 1 +runs, 2 minutes/);
    expect(heard).toMatchObject([{ doorTag: 'Trial', runTimeMinutes: 2, user: { username: 'Ada' } }]);
    expect((await board.stats.actionsOfSessions([session.id])).get(session.id)).toContain('run_door');
  });
});

it.each([
  ['busy', 'One at a time'],
  ['absent', 'Trial is full'],
])('nodeMax turns callers away with the art %s, until there is room', async (tooManyArt, shown) => {
  const { enter } = await scriptBoard(
    { sh: WAITS, nodeMax: 1, tooManyArt },
    { art: { busy: 'One at a time\n' } },
  );
  const ada = await enter();
  await ada.sees('ready');
  const bob = await enter('Bob');
  await bob.sees(shown);
  for (const caller of [ada, bob]) {
    caller.send('\r');
    await caller.sees(HOME);
  }
  await bob.press('{tab}');
  await bob.sees('ready');
});

it.each([
  [{ cmd: '/no/such/door' }, 'warning', 'The door "Trial" cannot start. "/no/such/door" was not found.'],
  [{ cmd: 'sh', cwd: 'nowhere' }, 'warning', 'The folder "nowhere" was not found'],
  [{ cmd: 'sh', dropFileType: 'CHAIN' }, 'error', 'menus.door.config.dropFileType'],
  [{ cmd: 'sh', encoding: 'klingon' }, 'error', 'must be utf8 or a single-byte code page'],
  [
    { cmd: 'env', args: ['/bin/sh', '-ec', 'play {userName}'] },
    'error',
    "would let a shell run a caller's name",
  ],
  [{}, 'error', 'menus.door.config.cmd'],
])('check finds the fault in %j', (config, severity, words) => {
  const folder = writeBoard({
    menus: { door: { module: 'abracadabra', config: { name: 'Trial', ...config } } },
  });
  const finding = {
    severity,
    file: join(folder, 'config/menu.hjson'),
    message: expect.stringContaining(words),
  };
  expect(checkSetup(loadSetup(folder, {}).value)).toContainEqual(expect.objectContaining(finding));
});
