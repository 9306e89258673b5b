import { once } from 'node:events';
import { join } from 'node:path';
import fc from 'fast-check';
import ssh2 from 'ssh2';
import { describe, expect, test, vi } from 'vitest';
import { needPrograms } from '../../support/programs.ts';
import { scratchFolder } from '../../support/scratch.ts';
import { dial, fillLine, run, runOnTerminal, until } from './line.ts';
import { logIn, openShell, PASSWORD, request, serveSsh, sshClient } from './ssh-line.ts';

const password = (text, username = 'ada') => ({ type: 'password', username, password: text });

/** A keyboard-interactive attempt, which adds the text that it is shown to `shown`. */
const interactive = (text, shown = []) => ({
  type: 'keyboard-interactive',
  username: 'ada',
  prompt(_title, instructions, _language, _prompts, finish) {
    shown.push(instructions);
    finish([text]);
  },
});

/** A client that has asked to authenticate, and whose packets the test then writes itself. */
async function manualClient(port) {
  let isAsked = false;
  const client = sshClient(port, {
    authHandler() {
      isAsked = true;
    },
  });
  await until(() => isAsked);
  Object.assign(client._protocol._handlers, { USERAUTH_FAILURE() {}, USERAUTH_INFO_REQUEST() {} });
  return client;
}

describe('logging in', () => {
  test('a password opens a shell for that account', async () => {
    const { call, gate, clock } = await openShell(await serveSsh());
    expect(gate.authenticate.mock.calls).toEqual([['ada', PASSWORD, '127.0.0.1']]);
    expect(call.account).toEqual({ username: 'ada' });
    expect(call.connection).toMatchObject({
      serverName: 'SSH',
      isSecure: true,
      isLocal: true,
      terminalType: 'syncterm',
      windowSize: { width: 80, height: 24 },
    });
    expect(clock.pendingTimers).toBe(0);
  });

  test('keyboard-interactive shows the hint, and why the last try failed', async () => {
    const shown = [];
    const authHandler = [interactive('wrong', shown), interactive(PASSWORD, shown)];
    const { call } = await openShell(await serveSsh(), { authHandler });
    expect(shown).toEqual([
      'Log in as "new" to apply.',
      'Wrong name or password.\r\nLog in as "new" to apply.',
    ]);
    expect(call.account).toEqual({ username: 'ada' });
  });

  test.each([
    ['any password', password('anything', 'new')],
    ['no password', { type: 'none', username: 'new' }],
  ])('an applicant gets in with %s', async (_, method) => {
    const { call, gate } = await openShell(await serveSsh(), { authHandler: [method] });
    expect(call.account).toBeUndefined();
    expect(gate.authenticate).not.toHaveBeenCalled();
  });

  test('public keys are refused and are not attempts', async () => {
    const { private: key } = ssh2.utils.generateKeyPairSync('ecdsa', { bits: 256 });
    const keys = Array(5).fill({ type: 'publickey', username: 'ada', key });
    const { gate } = await openShell(await serveSsh(), { authHandler: [...keys, password(PASSWORD)] });
    expect(gate.authenticate).toHaveBeenCalledOnce();
  });

  test.each([
    ['the limit', [password('1'), interactive('2'), password('3'), password(PASSWORD)], 3],
    ['the limit at a prompt', [password('1'), password('2'), interactive('3'), password(PASSWORD)], 3],
    ['a locked account', [password('1', 'locked'), password('2', 'locked')], 1],
  ])('%s ends the call', async (_, authHandler, checks) => {
    const { port, gate, clock } = await serveSsh();
    const client = sshClient(port, { authHandler });
    await until(() => client.closed && clock.pendingTimers === 0);
    expect(gate.authenticate).toHaveBeenCalledTimes(checks);
  });

  test('a limit of 0 is no limit', async () => {
    const authHandler = [...Array(12).fill(password('wrong')), password(PASSWORD)];
    const { gate } = await openShell(await serveSsh({ gate: { maxAttempts: () => 0 } }), { authHandler });
    expect(gate.authenticate).toHaveBeenCalledTimes(13);
  });

  test.each([
    ['passwords', (protocol) => protocol.authPassword('ada', 'guess')],
    [
      'prompt answers',
      (protocol) => {
        protocol.authKeyboard('ada');
        protocol.authInfoRes(['guess']);
      },
    ],
  ])('%s sent without waiting are checked one at a time, up to the limit', async (_, guess) => {
    const waiting = [];
    const authenticate = vi.fn(() => new Promise((resolve) => waiting.push(resolve)));
    const { port, clock } = await serveSsh({ gate: { authenticate } });
    const client = await manualClient(port);
    for (let attempt = 1; attempt <= 3; attempt++) {
      for (let count = 0; count < 3; count++) guess(client._protocol);
      await until(() => waiting.length > 0);
      guess(client._protocol);
      await new Promise((resolve) => setTimeout(resolve, 20));
      expect(authenticate).toHaveBeenCalledTimes(attempt);
      waiting.pop()({ ok: false, message: 'No.', hangUp: false });
      if (attempt < 3) await until(() => waiting.length > 0);
    }
    await until(() => clock.advance(100).then(() => client.closed));
    expect(authenticate).toHaveBeenCalledTimes(3);
  });

  test('two minutes without a shell end the call, logged in or not', async () => {
    const { port, clock } = await serveSsh();
    const [silent, idle] = [await dial(port), await logIn(port)];
    await clock.advance(119_999);
    expect(clock.pendingTimers).toBe(2);
    await clock.advance(1);
    await until(() => silent.closed && idle.closed);
  });

  test('a gate that fails drops that caller and is logged', async () => {
    const { port, log } = await serveSsh({ gate: { authenticate: () => Promise.reject(new Error('disk')) } });
    const client = sshClient(port);
    await until(() => client.closed);
    expect(log.error.mock.calls[0][0].err.message).toBe('disk');
  });
});

describe('the shell', () => {
  test.each([
    ['cryptlib', 48, undefined],
    ['cryptlib', 25, { width: 80, height: 25 }],
    ['cryptlib(SBBS)', 48, { width: 80, height: 48 }],
    ['OpenSSH_9.2', 48, { width: 80, height: 48 }],
  ])('of %s, which claims %d rows, has the size %j', async (ident, rows, size) => {
    const { call } = await openShell(await serveSsh(), { ident }, { term: 'xterm', cols: 80, rows });
    expect(call.connection.windowSize).toEqual(size);
  });

  test('answers every request that wants it, once and in order, also after the end of input', async () => {
    const { client, shell } = await openShell(await serveSsh());
    const protocol = client._protocol;
    const replies = [];
    protocol._handlers.CHANNEL_SUCCESS = () => replies.push(true);
    protocol._handlers.CHANNEL_FAILURE = () => replies.push(false);
    const number = (value) => Buffer.from(value.toString(16).padStart(8, '0'), 'hex');
    const string = (text) => Buffer.concat([number(text.length), Buffer.from(text)]);
    const ask = (type, fields = [], wantsReply = 1) => {
      const payload = Buffer.concat([
        Buffer.of(98),
        number(shell.outgoing.id),
        string(type),
        Buffer.of(wantsReply),
        ...fields,
      ]);
      const writer = protocol._packetRW.write;
      const packet = writer.alloc(payload.length);
      payload.copy(packet, writer.allocStart);
      protocol._cipher.encrypt(writer.finalize(packet));
    };
    const size = [100, 40, 0, 0].map(number);
    ask('keepalive@openssh.com');
    ask('window-change', size, 0);
    ask('window-change', size);
    ask('winadj@putty.projects.tartarus.org');
    ask('env', [string('LANG'), string('C')]);
    ask('pty-req', [string('xterm'), ...size, string('\0')]);
    ask('shell');
    ask('exec', [string('ls')]);
    ask('break', [number(500)]);
    shell.eof();
    ask('keepalive@openssh.com');
    await request(client, 'forwardIn', '127.0.0.1', 0).catch(() => {});
    expect(replies).toEqual([false, true, ...Array(7).fill(false)]);
  });

  test('carries every byte and size changes, and ends with status 0', async () => {
    const { shell, call, client, clock } = await openShell(await serveSsh());
    const every = Buffer.from([...Array(256).keys()]);
    shell.setWindow(50, 132, 0, 0);
    shell.write(every);
    await until(() => call.input === every.toString('latin1'));
    expect(call.sizes).toEqual([{ width: 132, height: 50 }]);
    call.connection.write(every);
    call.connection.close();
    expect(await once(shell, 'close')).toEqual([0]);
    expect(shell.text).toBe(every.toString('latin1'));
    await until(() => client.closed && clock.pendingTimers === 0);
    expect(call.closes).toBe(1);
  });

  test('works without a pty, and with one that wants no reply', async () => {
    const board = await serveSsh();
    const bare = await openShell(board, {}, false);
    expect(bare.call.connection).toMatchObject({ terminalType: '', windowSize: undefined });

    const client = await logIn(board.port);
    const { shell } = Object.getPrototypeOf(client._protocol);
    client._protocol.shell = function (channel, wantReply) {
      this.pty(channel, 24, 80, 0, 0, 'syncterm', null, false);
      shell.call(this, channel, wantReply);
    };
    await request(client, 'shell', false);
    expect((await board.nextCall()).connection.terminalType).toBe('syncterm');
  });

  test('a second shell, commands, subsystems and forwarding are refused', async () => {
    const board = await serveSsh();
    const { client } = await openShell(board);
    await expect(request(client, 'shell')).rejects.toThrow(/open failure/);
    await expect(request(client, 'forwardIn', '127.0.0.1', 0)).rejects.toThrow(/Unable to bind/);
    await expect(request(client, 'forwardOut', '127.0.0.1', 1, '127.0.0.1', board.port)).rejects.toThrow(
      /open/,
    );
    await expect(request(await logIn(board.port), 'exec', 'true')).rejects.toThrow(/Unable to exec/);
    await expect(request(await logIn(board.port), 'sftp')).rejects.toThrow(/Unable to start subsystem/);
    expect(board.calls).toEqual([]);
  });

  test.each([
    ['closes the shell', ({ shell }) => shell.close()],
    ['disconnects', ({ client }) => client.end()],
    ['resets the line', ({ client }) => client._sock.resetAndDestroy()],
    ['sends garbage', ({ client }) => client._sock.write(Buffer.alloc(200, 0xee))],
  ])('a caller who %s is reported once, and leaves no timer', async (_, hangUp) => {
    const line = await openShell(await serveSsh());
    line.call.connection.pauseInput();
    line.shell.write('unread');
    hangUp(line);
    await until(() => line.call.closes && line.client.closed && line.clock.pendingTimers === 0);
    line.call.connection.write(Buffer.from('too late'));
    line.call.connection.close();
    expect([line.call.closes, line.log.error.mock.calls]).toEqual([1, []]);
  });

  test.each([
    ['window', ({ shell }) => shell],
    [
      'socket',
      ({ client, shell }) => client._protocol.channelWindowAdjust(shell.outgoing.id, 2 ** 30) ?? client._sock,
    ],
  ])('a full %s holds output back until it drains', async (_, choose) => {
    const line = await openShell(await serveSsh());
    const stalled = choose(line).pause();
    const sent = await fillLine(line.call);
    const drains = line.call.drains;
    stalled.resume();
    await until(() => line.call.drains > drains && line.shell.text.length === sent);
  });

  test('output waits for a key exchange, and too many of those end the call', async () => {
    const { client, shell, call } = await openShell(await serveSsh());
    client._sock.pause();
    client._protocol.rekey();
    const sent = await fillLine(call);
    client._sock.resume();
    await until(() => call.drains > 0 && shell.text.length === sent);
    client
      .on('handshake', () => setImmediate(() => client.closed || client._protocol.rekey()))
      ._protocol.rekey();
    await until(() => call.closes);
  });

  test('paused input stays with the caller, and none is lost', async () => {
    const { shell, call } = await openShell(await serveSsh());
    call.connection.pauseInput();
    const flood = 'abcdefg'.repeat(1_000_000);
    shell.write(flood);
    await until(() => call.connection.call.socket.isPaused());
    expect(call.connection.call.socket.bytesRead).toBeLessThan(256 * 1024);
    call.connection.resumeInput();
    await until(() => call.input.length === flood.length);
    expect(call.input === flood).toBe(true);
  });

  test('a caller who floods and never reads is cut off', async () => {
    const { shell, call } = await openShell(await serveSsh());
    shell.pause();
    // More than the client's window and buffer hold. A line that is only slow for a moment would drain again.
    call.connection.write(Buffer.alloc(16 * 1024 * 1024));
    call.connection.pauseInput();
    shell.write(Buffer.alloc(5 * 1024 * 1024));
    await until(() => call.closes);
  });

  test('closing the server leaves open shells alone', async () => {
    const { server, port, shell, call } = await openShell(await serveSsh());
    const negotiating = await logIn(port);
    await server.close();
    call.connection.write(Buffer.from('still here'));
    await until(() => negotiating.closed && shell.text === 'still here');
  });
});

describe('bad input', () => {
  test('garbage and resets at any point harm nobody and leave nothing behind', async () => {
    const board = await serveSsh();
    const starts = fc.constantFrom(
      '',
      'GET / HTTP/1.0\r\n',
      'SSH-1.5-old\r\n',
      'SSH-2.0-x\r\n',
      'SSH-2.0-x\r\n\0\0\0\x1c\x04\x14',
    );
    const calls = fc.sample(fc.tuple(starts, fc.uint8Array({ maxLength: 300, size: 'max' }), fc.boolean()), {
      seed: 22,
      numRuns: 60,
    });
    for (const [start, garbage, resets] of calls) {
      const socket = await dial(board.port);
      await new Promise((resolve) => socket.write(Buffer.concat([Buffer.from(start), garbage]), resolve));
      if (resets) socket.resetAndDestroy();
      else socket.end();
    }
    await expect(logIn(board.port, { algorithms: { cipher: ['3des-cbc'] } })).rejects.toThrow(/no matching/);
    await openShell(board);
    await until(() => board.clock.pendingTimers === 0);
    expect(board.log.error).not.toHaveBeenCalled();
  });

  test('a hang-up while the password is checked is harmless', async () => {
    const waiting = [];
    const authenticate = () => new Promise((resolve) => waiting.push(resolve));
    const { port, clock, log, calls } = await serveSsh({ gate: { authenticate } });
    const client = sshClient(port);
    const allow = await until(() => waiting[0]);
    client._sock.resetAndDestroy();
    await until(() => clock.pendingTimers === 0);
    allow({ ok: true, account: {} });
    await new Promise(setImmediate);
    expect([calls, log.error.mock.calls]).toEqual([[], []]);
  });

  test('endless requests before a shell end the call', async () => {
    const client = await logIn((await serveSsh()).port);
    for (let count = 0; count < 4000; count++) client._protocol.ping();
    await until(() => client.closed);
  });

  test('a packet size of 0 is refused', async () => {
    const { port, calls } = await serveSsh();
    const client = await logIn(port);
    const { session } = Object.getPrototypeOf(client._protocol);
    client._protocol.session = (channel, window) => session.call(client._protocol, channel, window, 0);
    client.shell(() => {});
    await until(() => client.closed);
    expect(calls).toEqual([]);
  });
});

describe('OpenSSH', () => {
  const sshArguments = (port, user, ...options) => [
    ...['-F', '/dev/null', '-p', String(port)],
    ...[
      `UserKnownHostsFile=${join(scratchFolder(), 'known_hosts')}`,
      ...['StrictHostKeyChecking=no', 'PubkeyAuthentication=no', 'IdentityAgent=none', ...options],
    ].map((option) => `-o${option}`),
    `${user}@127.0.0.1`,
  ];

  test.for(['keyboard-interactive', 'password'])(
    'logs in by %s and exits with 0',
    async (method, context) => {
      needPrograms(context, 'ssh', 'script');
      const { port, nextCall } = await serveSsh();
      const client = runOnTerminal(
        `ssh ${sshArguments(port, 'ada', `PreferredAuthentications=${method}`).join(' ')}`,
      );
      await until(() => /password: $/i.test(client.stdout.text));
      client.stdin.write(`${PASSWORD}\r`);
      const call = (await nextCall()).listen();
      expect(call.connection).toMatchObject({
        terminalType: 'xterm',
        windowSize: { width: 100, height: 40 },
      });
      call.connection.write(Buffer.from('Welcome'));
      await until(() => client.stdout.text.includes('Welcome'));
      client.stdin.write('q\r');
      await until(() => call.input === 'q\r');
      call.connection.write(Buffer.from(`${'.'.repeat(200_000)}Goodbye`));
      call.connection.close();
      expect(await client.status).toBe(0);
      expect(client.stdout.text.slice(-100)).toMatch(/\.GoodbyeConnection to 127.0.0.1 closed\.\s*$/);
    },
  );

  test('an applicant with no terminal and no more input still sees the screens', async (context) => {
    needPrograms(context, 'ssh');
    const { port, nextCall } = await serveSsh();
    const client = run('ssh', sshArguments(port, 'new'));
    client.stdin.end('keys');
    const call = (await nextCall()).listen();
    await until(() => call.input === 'keys');
    call.connection.write(Buffer.from('Goodbye'));
    call.connection.close();
    expect([await client.status, client.stdout.text]).toEqual([0, 'Goodbye']);
  });

  test('a locked account is told so', async (context) => {
    needPrograms(context, 'ssh', 'script');
    const client = runOnTerminal(`ssh ${sshArguments((await serveSsh()).port, 'locked').join(' ')}`);
    await until(() => /password: $/i.test(client.stdout.text));
    client.stdin.write('anything\r');
    expect(await client.status).toBe(255);
    expect(client.stdout.text).toMatch(/Log in as "new" to apply.*This account is locked/s);
  });
});
