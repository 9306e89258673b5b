import { text } from 'node:stream/consumers';
import { connect } from 'node:tls';
import { expect, test } from 'vitest';
import { howToCall } from '../../../core/host/board/how-to-call.ts';
import { writeCertificate } from '../../support/certificate.ts';
import { needPrograms } from '../../support/programs.ts';
import { scratchFolder } from '../../support/scratch.ts';
import { dial, startGuarded } from '../guard/rig.ts';

async function startPort(answer, endpoint = {}) {
  const running = await startGuarded({});
  const where = { address: '127.0.0.1', port: 0, ...endpoint };
  await running.board.listeners.add({ name: 'Echo', endpoint: () => where, answer });
  return { ...running, echoPort: running.board.listeners.all.at(-1).port };
}

test("a feature's port is logged and printed, without the sysop's token", async () => {
  const { board, logged, echoPort } = await startPort(() => {});
  expect(logged).toContainEqual(
    expect.objectContaining({ message: 'Listening', server: 'Echo', port: echoPort }),
  );
  expect(await board.listeners.sysopToken.unspent()).toBeDefined();
  expect((await howToCall(board)).at(-1)).toBe(`  Echo    echo://127.0.0.1:${echoPort}/`);
});

test('a call that fails costs only itself, and a stop cuts the rest', async () => {
  let calls = 0;
  const { board, errors, echoPort } = await startPort(async ({ socket }) => {
    if (calls++ === 0) throw new Error('broken');
    socket.write('hello');
  });
  await (await dial(echoPort)).closed;
  expect(errors()).toEqual(['Dropped a caller after an error']);
  const line = await dial(echoPort);
  await line.hears('hello');
  await board.stop();
  await line.closed;
  await expect(dial(echoPort)).rejects.toThrow('ECONNREFUSED');
});

test('it speaks TLS if given a certificate', async (context) => {
  needPrograms(context, 'openssl');
  const { ca, ...files } = writeCertificate(scratchFolder());
  const { echoPort } = await startPort(({ socket }) => void socket.pipe(socket), {
    certificate: { ...files, setting: 'echo' },
  });
  expect(await text(connect({ host: '127.0.0.1', port: echoPort, ca }).end('secret'))).toBe('secret');
  await expect(
    startPort(() => {}, { certificate: { ...files, keyPem: `${files.keyPem}.gone`, setting: 'echo' } }),
  ).rejects.toThrow(/Cannot read echo\.keyPem.* Until then, Echo calls are not answered/);
});
