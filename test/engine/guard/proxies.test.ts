import { execFileSync } from 'node:child_process';
import { once } from 'node:events';
import { join } from 'node:path';
import { connect as connectTls } from 'node:tls';
import fc from 'fast-check';
import ssh2 from 'ssh2';
import { expect, onTestFinished, test } from 'vitest';
import { parseProxyHeader } from '../../../core/engine/servers/proxy-header.ts';
import { PASSWORD } from '../../support/board.ts';
import { eventually } from '../../support/caller.ts';
import { needPrograms } from '../../support/programs.ts';
import { scratchFolder } from '../../support/scratch.ts';
import { LOOPBACK, openWebSocket } from '../servers/web/web-caller.ts';
import { dial, proxyLine, startGuarded } from './rig.ts';

function version2(command, family, body) {
  const length = (body.length / 2).toString(16).padStart(4, '0');
  return Buffer.from(`0d0a0d0a000d0a515549540a${command}${family}${length}${body}`, 'hex');
}

const PORTS = '12670017';
const HEADERS = [
  [Buffer.from(proxyLine('192.0.2.1')), '192.0.2.1'],
  [Buffer.from(proxyLine('2001:DB8:0::1')), '2001:db8::1'],
  [Buffer.from('PROXY UNKNOWN\r\n'), undefined],
  [version2('21', '11', `c00002017f000001${PORTS}04000100`), '192.0.2.1'],
  [version2('21', '21', `20010db8${'0'.repeat(23)}1${'0'.repeat(32)}${PORTS}`), '2001:db8::1'],
  [version2('20', '11', `c00002017f000001${PORTS}`), undefined],
];

test('a header is read once it is whole, whatever follows it', () => {
  for (const [header, address] of HEADERS) {
    for (let cut = 0; cut < header.length; cut++)
      expect(parseProxyHeader(header.subarray(0, cut))).toBe('incomplete');
    expect(parseProxyHeader(Buffer.concat([header, header]))).toEqual({ length: header.length, address });
  }
  const bad = [
    'GET /',
    'PROXY TCP4 ::1 ::1 1 2\r\n',
    `PROXY ${'x'.repeat(101)}`,
    version2('21', '11', 'c0'),
    version2('31', '11', ''),
  ];
  for (const header of bad) expect(parseProxyHeader(Buffer.from(header))).toBe('invalid');
});

test('a damaged header never throws, nor claims bytes that have not come', () => {
  const damage = fc.array(fc.tuple(fc.nat(), fc.nat(255)), { maxLength: 3 });
  const property = fc.property(fc.constantFrom(...HEADERS), damage, ([header], changes) => {
    const bytes = Buffer.from(header);
    for (const [at, byte] of changes) bytes[at % bytes.length] = byte;
    const parsed = parseProxyHeader(bytes);
    return typeof parsed === 'string' || parsed.length <= bytes.length;
  });
  fc.assert(property, { seed: 9, numRuns: 2000 });
});

test('a proxied caller is never local or exempt, and only a trusted proxy is believed', async () => {
  const { port, board, admitted, refused, clock } = await startGuarded({
    security: { perAddress: { connections: 1 } },
  });
  await admitted('127.0.0.9');
  await refused('127.0.0.9', 'too many calls');
  const check = await dial(port);
  check.socket.write(HEADERS[5][0]);
  await check.hears('\xff');
  const pretender = await dial(port, '127.0.0.2');
  pretender.socket.write(proxyLine('192.0.2.1'));
  await pretender.hears('\xff');
  await clock.advance(1000);
  expect(board.nodes.all().map(({ connection }) => [connection.remoteAddress, connection.isLocal])).toEqual([
    ['127.0.0.9', false],
    ['127.0.0.1', false],
    ['127.0.0.2', true],
  ]);
});

test('a proxy that sends no header, or a wrong one, is cut off', async () => {
  const { port, clock } = await startGuarded();
  const [silent, wrong] = [await dial(port), await dial(port)];
  wrong.socket.write('hello');
  expect(await wrong.closed).toMatch('expects a PROXY');
  await clock.advance(5000);
  expect(await silent.closed).toMatch('expects a PROXY');
});

test('over SSH wrong passwords ban the address, which then gets no key exchange', async () => {
  const ssh = {
    ...LOOPBACK,
    proxyProtocol: true,
    firstMenu: 'hello',
    algorithms: { serverHostKey: ['ssh-ed25519'] },
  };
  const security = { perAddress: { failedLoginsPerHour: 1 }, loginSeconds: 60 };
  const { sshPort, addUser, board, clock } = await startGuarded({ security, loginServers: { ssh } });
  await addUser('Ada');
  const logIn = async (address, password) => {
    const { socket } = await dial(sshPort);
    const client = new ssh2.Client().on('error', () => {});
    onTestFinished(() => client.destroy());
    socket.write(proxyLine(address));
    return client.connect({ sock: socket, username: 'Ada', password });
  };
  const guesser = await logIn('192.0.2.1', 'wrong');
  await new Promise((done) => guesser.on('close', done));
  const again = await dial(sshPort);
  again.socket.write(proxyLine('192.0.2.1'));
  expect(await again.closed).toBe('Your address is banned from this board.\r\n');

  const ada = await logIn('192.0.2.2', PASSWORD);
  await once(ada, 'ready');
  ada.shell(() => {});
  await eventually(() => expect(board.nodes.ofUser(1)?.connection.remoteAddress).toBe('192.0.2.2'));
  await clock.advance(60_000);
  expect(board.nodes.size).toBe(1);
});

test('the web port takes a PROXY header, with and without TLS', async (context) => {
  needPrograms(context, 'openssl');
  const folder = scratchFolder();
  const [certPem, keyPem] = ['cert', 'key'].map((name) => join(folder, name));
  const request = 'req -x509 -newkey ed25519 -nodes -subj /CN=localhost'.split(' ');
  execFileSync('openssl', [...request, '-out', certPem, '-keyout', keyPem], { stdio: 'ignore' });
  const webSocket = { proxyProtocol: true, ws: LOOPBACK, wss: { ...LOOPBACK, certPem, keyPem } };
  const { webPort, tlsPort } = await startGuarded({
    security: { deny: ['192.0.2.1'] },
    loginServers: { webSocket },
  });
  const GET = 'GET / HTTP/1.1\r\nHost: bbs\r\n\r\n';
  for (const [address, status] of [
    ['192.0.2.1', 429],
    ['192.0.2.2', 200],
  ]) {
    const line = await dial(webPort);
    line.socket.write(proxyLine(address) + GET);
    await line.hears(`HTTP/1.1 ${status}`);
  }
  const { socket } = await dial(tlsPort);
  socket.write(proxyLine('192.0.2.2'));
  const secure = connectTls({ socket, rejectUnauthorized: false });
  secure.write(GET);
  expect(String(await once(secure, 'data'))).toMatch('HTTP/1.1 200');
});

test('behind a web proxy the limits fall on the caller, and others cannot name an address', async () => {
  const { webPort, board } = await startGuarded({
    security: { exemptLoopback: false, perAddress: { connections: 1 } },
    loginServers: { webSocket: { proxied: true, ws: LOOPBACK } },
  });
  const call = (address, localAddress) => {
    const options = { headers: { 'X-Forwarded-For': address }, localAddress };
    const socket = openWebSocket(`ws://127.0.0.1:${webPort}`, ['lightbar'], options);
    return once(socket, 'open').then(
      () => 'open',
      ({ message }) => message,
    );
  };
  expect([await call('192.0.2.1'), await call('192.0.2.2')]).toEqual(['open', 'open']);
  expect(await call('192.0.2.1')).toMatch('429');
  await call('192.0.2.3', '127.0.0.2');
  expect(board.nodes.all().map(({ connection }) => connection.remoteAddress)).toEqual([
    '192.0.2.1',
    '192.0.2.2',
    '127.0.0.2',
  ]);
});
