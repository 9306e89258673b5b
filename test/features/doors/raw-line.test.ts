import { once } from 'node:events';
import { connect } from 'node:net';
import fc from 'fast-check';
import { describe, expect, it, onTestFinished } from 'vitest';
import { createReturnUnpadder, padReturns } from '../../../core/engine/servers/telnet-stream.ts';
import { withRawLine } from '../../../core/engine/session/raw-line.ts';
import { logIn, request } from '../../engine/servers/ssh-line.ts';
import { LOOPBACK, openWebSocket } from '../../engine/servers/web/web-caller.ts';
import { callBoard, formMenu, PASSWORD, startBoard, stillMenu } from '../../support/board.ts';
import { eventually } from '../../support/caller.ts';

const EVERY_BYTE = `${String.fromCharCode(...Array(256).keys())}\r\0\r\n\xff\xff\r\r\0\0.`;
const BOARD = {
  menus: { home: formMenu('home', { ET1: { argName: 'word' } }), other: stillMenu('other') },
  art: { home: 'Word: %ET1', other: 'Elsewhere' },
};

/** Takes the line of node 1 until `release`. */
async function take({ board }, options) {
  await eventually(() => expect(board.nodes.get(1).screen.col).toBe(7));
  const session = board.nodes.get(1);
  const visit = session.program.current;
  const taken = { session, visit };
  const work = (raw) => new Promise((release) => Object.assign(taken, { raw, release }));
  return Object.assign(taken, { over: withRawLine(visit, work, options) });
}

function gather(stream) {
  const gathered = { text: '' };
  stream.on('data', (bytes) => {
    gathered.text += bytes.toString('latin1');
  });
  return gathered;
}

function telnet({ port }, answers, pad = (text) => text) {
  const socket = connect(port, '127.0.0.1');
  onTestFinished(() => socket.destroy());
  socket.write(`\xff\xfc\x18\xff\xfc\x1f${answers}`, 'latin1');
  return { socket, onWire: (text) => pad(text).replaceAll('\xff', '\xff\xff') };
}

const CARRIERS = {
  'Telnet in binary mode': (running) => telnet(running, '\xff\xfb\0\xff\xfd\0'),
  'Telnet without binary mode': (running) =>
    telnet(running, '\xff\xfc\0\xff\xfe\0', (text) => text.replace(/\r(?!\n)/g, '\r\0')),
  async SSH({ sshPort, addUser }) {
    await addUser('Ada');
    const client = await logIn(sshPort, { username: 'Ada', password: PASSWORD });
    return { socket: await request(client, 'shell', { term: 'syncterm', cols: 80, rows: 25 }) };
  },
  async WebSocket({ webPort }) {
    const { createWebSocketStream } = await import('ws');
    return { socket: createWebSocketStream(openWebSocket(`ws://127.0.0.1:${webPort}/`, ['lightbar'])) };
  },
};

describe('a raw line', () => {
  it.each(Object.keys(CARRIERS))('carries every byte both ways over %s', async (name) => {
    const ssh = { ...LOOPBACK, enabled: name === 'SSH', firstMenu: 'home' };
    const config = { loginServers: { ssh, webSocket: { ws: LOOPBACK } } };
    const running = await startBoard({ ...BOARD, config });
    const { socket, onWire = (text) => text } = await CARRIERS[name](running);
    const atCaller = gather(socket.on('error', () => {}));
    await eventually(async () => {
      await running.clock.advance(100);
      expect(atCaller.text).toContain('Word:');
    });
    const { raw } = await take(running);
    const atBoard = gather(raw);
    raw.write(EVERY_BYTE, 'latin1');
    socket.write(Buffer.from(onWire(EVERY_BYTE), 'latin1'));
    await eventually(() => expect(atBoard.text).toBe(EVERY_BYTE));
    await eventually(() => expect(atCaller.text).toContain(onWire(EVERY_BYTE)));
  });

  it('undoes the padding of CR wherever a chunk ends', () => {
    const bytes = fc.array(fc.constantFrom(0, 10, 13, 65)).map((list) => Buffer.from(list));
    const property = fc.property(bytes, fc.nat(), (sent, cut) => {
      const wire = padReturns(sent);
      const at = cut % (wire.length + 1);
      const chunks = [wire.subarray(0, at), wire.subarray(at)].filter((chunk) => chunk.length > 0);
      expect(Buffer.concat(chunks.map(createReturnUnpadder()))).toEqual(sent);
    });
    fc.assert(property, { seed: 8 });
  });

  it('keeps the screen silent, then resets the terminal, repaints and drops unread bytes', async () => {
    const running = await callBoard(BOARD, { terminal: 'xterm' });
    const { caller } = running;
    const { raw, visit, release, over } = await take(running);
    visit.screen.paint(9, 1, 'Drawn meanwhile', visit.screen.pen);
    raw.write('\x1b[?1049h\x1b[3;5r\x1b[?6h\x1b[4h\x1b[41mIn a door\x1b(0\x1b]0;unfinished');
    await caller.sees('In a door');
    expect(caller.received).not.toContain('meanwhile');
    caller.send('left over');
    await eventually(() => expect(raw.readableLength).toBe(9));
    release('result');
    expect(await over).toBe('result');
    caller.send('ok');
    await caller.seesRows('Word: ok', ...Array(7).fill(''), 'Drawn meanwhile');
  });

  it('drops input until the caller is quiet, if asked to', async () => {
    const running = await callBoard(BOARD);
    const { caller, clock, board } = running;
    const { raw, session, release, over } = await take(running, { quietMs: 300 });
    release();
    await once(raw, 'close');
    caller.send('late');
    await eventually(() => expect(board.nodes.traffic.received).toBe(caller.bytesSent));
    await eventually(async () => {
      await clock.advance(300);
      expect(session.line.isLent).toBe(false);
    });
    await over;
    caller.send('ok');
    await caller.seesRows('Word: ok');
  });

  it('holds back whichever side is faster, and loses nothing', async () => {
    const running = await startBoard(BOARD);
    const { socket } = telnet(running, '');
    await eventually(async () => {
      await running.clock.advance(100);
      expect(running.board.nodes.get(1).screen.col).toBe(7);
    });
    const { raw } = await take(running);
    const { traffic } = running.board.nodes;
    const [piece, pieces] = [Buffer.alloc(1 << 16, 'x'), 512];
    const sentBefore = traffic.sent;
    for (let count = 0; count < pieces; count++) for (const end of [raw, socket]) end.write(piece);
    await eventually(() => expect(raw.readableLength).toBeGreaterThanOrEqual(piece.length));
    expect(traffic.sent).toBeLessThan((piece.length * pieces) / 2);
    expect(traffic.received).toBeLessThan(piece.length * 4);
    socket.resume();
    raw.resume();
    await eventually(() => expect(traffic.received).toBe(piece.length * pieces));
    await eventually(() => expect(traffic.sent - sentBefore).toBe(piece.length * pieces));
  });

  it('reports a new size, and counts output as activity', async () => {
    const running = await callBoard({ ...BOARD, config: { users: { preAuthIdleLogoutSeconds: 60 } } });
    const { raw } = await take(running);
    running.caller.resize(100, 30);
    expect(await once(raw, 'resize')).toEqual([{ width: 100, height: 30 }]);
    await running.clock.advance(50_000);
    raw.write('.');
    await running.clock.advance(50_000);
    expect(raw.destroyed).toBe(false);
    await running.clock.advance(10_000);
    await running.caller.isHungUp();
    expect(raw.destroyed).toBe(true);
  });

  it('closes when the caller is moved to another menu, or hangs up', async () => {
    const running = await callBoard(BOARD);
    const { raw, visit } = await take(running);
    await visit.stack.goto(visit, 'other');
    expect(raw.destroyed).toBe(true);
    await running.caller.seesRows('Elsewhere');
    const closed = withRawLine(visit.stack.current, (line) => once(line, 'close'));
    running.caller.hangUp();
    await closed;
    expect(running.errors()).toEqual([]);
  });
});
