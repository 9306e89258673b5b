import { once } from 'node:events';
import { get } from 'node:http';
import { expect, test } from 'vitest';
import { fromBufferPromise } from 'yauzl';
import { MAX_DOWNLOADS_OF_A_LINK, STALL_MS } from '../../../../core/features/files/web/downloads.ts';
import { callAsPage } from '../../../engine/servers/web/web-caller.ts';
import { eventually } from '../../../support/caller.ts';
import { startFileBoard, walk } from './file-board.ts';
import { ALL_BYTES, sha256 } from './programs.ts';

const linksOn = (caller) => caller.screen.text().match(/http\S+\/_f\/[\w-]{22}/g);

async function enterByBrowser(files) {
  const running = await startFileBoard({ web: true });
  const entries = [];
  for (const [name, content] of Object.entries(files)) entries.push(await running.addFile(name, content));
  const origin = `http://127.0.0.1:${running.webPort}`;
  const caller = await running.enter({ caller: await callAsPage(running, { socketOptions: { origin } }) });
  const counts = () => Promise.all(entries.map(async ({ id }) => (await running.view.get(id)).downloadCount));
  return { ...running, caller, origin, counts };
}

test('a link gives the file as an attachment, is counted, and expires', async () => {
  const { board, caller, clock, origin, counts } = await enterByBrowser({ "é 'x'.html": ALL_BYTES });
  await walk(caller, ['lw', `${origin}/_f/`]);
  const [link] = linksOn(caller);
  expect((await fetch(link, { method: 'HEAD' })).headers.get('content-length')).toBe(`${ALL_BYTES.length}`);
  expect((await fetch(link, { method: 'POST' })).status).toBe(405);
  expect((await fetch(`${origin}/_f/..%2f..%2fconfig`)).status).toBe(404);
  expect(await counts()).toEqual([0]);

  const response = await fetch(link);
  expect(Object.fromEntries(response.headers)).toMatchObject({
    'content-type': 'application/octet-stream',
    'content-disposition': `attachment; filename="_ _x_.html"; filename*=UTF-8''%C3%A9%20%27x%27.html`,
    'x-content-type-options': 'nosniff',
    'cache-control': 'no-store',
  });
  expect(sha256(Buffer.from(await response.arrayBuffer()))).toBe(sha256(ALL_BYTES));
  await eventually(async () => expect(await counts()).toEqual([1]));
  await eventually(() => expect(board.nodes.all()[0].user.getPropertyAsNumber('dl_total_count')).toBe(1));
  await walk(caller, ['q', /Downloads +1/]);
  await clock.advance(24 * 3_600_000);
  expect((await fetch(link)).status).toBe(404);
});

test('a browser is led from the queue to links, and gets a batch as one archive', async () => {
  const { caller, counts } = await enterByBrowser({ 'a.txt': 'a', 'b.txt': 'bb' });
  await walk(caller, ['u', 'browser terminal cannot'], [' ltntda', 'Download links'], ['b', /_f\/.*_f\//s]);
  const zip = await fromBufferPromise(Buffer.from(await (await fetch(linksOn(caller)[1])).arrayBuffer()));
  const members = [];
  for await (const { fileName, uncompressedSize } of zip.eachEntry())
    members.push([fileName, uncompressedSize]);
  expect(members).toEqual([
    ['b.txt', 2],
    ['a.txt', 1],
  ]);
  await eventually(async () => expect(await counts()).toEqual([1, 1]));
});

test('downloads that stall are limited, cut off, and not counted', async () => {
  const { caller, clock, counts, errors } = await enterByBrowser({ large: Buffer.alloc(30_000_000) });
  await walk(caller, ['lw', '/_f/']);
  const [link] = linksOn(caller);
  const start = async () => (await once(get(link), 'response'))[0].on('error', () => {});
  const stalled = await Promise.all(Array.from({ length: MAX_DOWNLOADS_OF_A_LINK }, start));
  const status = async () => (await fetch(link, { method: 'HEAD' })).status;
  expect(await status()).toBe(429);
  await eventually(async () => {
    await clock.advance(STALL_MS);
    expect(await status()).toBe(200);
  });
  for (const response of stalled) response.destroy();
  expect([await counts(), errors()]).toEqual([[0], []]);
});

test.for([
  [{ domain: 'bbs.example.org' }, /http:\/\/bbs\.example\.org:\d+\/_f\//],
  [
    { domain: 'bbs.example.org', overrideUrlPrefix: 'https://example.org/bbs/' },
    'https://example.org/bbs/_f/',
  ],
  [{ domain: 'another-fine-enigma-bbs.org' }, 'http://localhost:'],
])('a Telnet caller is given the address that %o names', async ([web, address]) => {
  const running = await startFileBoard({ web: true, settings: { contentServers: { web } } });
  await running.addFile('a.txt', 'a');
  await walk(await running.enter(), ['lw', address]);
});
