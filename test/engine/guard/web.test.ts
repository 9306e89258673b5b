import { once } from 'node:events';
import { expect, test } from 'vitest';
import { eventually } from '../../support/caller.ts';
import { openWebSocket, startWebBoard } from '../servers/web/web-caller.ts';
import { dial } from './rig.ts';

test('a message in endless fragments ends the call', async () => {
  const { webPort } = await startWebBoard();
  const socket = openWebSocket(`ws://127.0.0.1:${webPort}`, ['lightbar']);
  await once(socket, 'open');
  for (let i = 0; i < 100; i++) socket.send('x', { fin: false });
  await eventually(() => expect(socket.readyState).toBe(socket.CLOSED));
});

test('a download cannot be followed by a call on the same connection', async () => {
  const { webPort, logged } = await startWebBoard();
  const line = await dial(webPort);
  const upgrade = [
    'Connection: Upgrade',
    'Upgrade: websocket',
    'Sec-WebSocket-Version: 13',
    'Sec-WebSocket-Protocol: lightbar',
    `Sec-WebSocket-Key: ${'A'.repeat(22)}==`,
  ];
  line.socket.write(
    `GET /_f/none HTTP/1.1\r\nHost: bbs\r\n\r\nGET / HTTP/1.1\r\nHost: bbs\r\n${upgrade.join('\r\n')}\r\n\r\n`,
  );
  expect(await line.closed).not.toMatch('101 Switching');
  expect(logged.map(({ message }) => message)).not.toContain('Connected');
});
