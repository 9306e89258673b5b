import { readFileSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { MAX_POSTED_BYTES, MAX_ROUTE_MS } from '../../../core/host/mods/mod-routes.ts';
import { MAX_REPLY_BYTES } from '../../../core/host/mods/web-reply.ts';
import { startTestBoard } from '../../../core/tools/testing/index.ts';
import { CHECKOUT, startBoard, writeHomeBoard } from '../../support/board.ts';
import { eventually } from '../../support/caller.ts';
import { writeFiles } from '../../support/scratch.ts';

const modWith = (routes) => `const { html } = require('lightbar-bbs'); exports.webRoutes = { ${routes} };`;

const ADS = modWith(`
  'GET /ads': ({ query }) => html\`<p title="\${query.get('q')}">\${[1, 2].map((n) => html\`<i>\${n}</i>\`)}\${false}\`,
  'GET /ads/text': ({ query }) => query.get('q'),
  'GET /ads/raw': () => ({ body: '<script>1</script>', type: 'text/html', status: 202 }),
  'GET /ads/throws': () => { throw new Error('secret'); },
  'GET /ads/rejects': async () => { throw new Error('secret'); },
  'GET /ads/odd': () => [1],
  'GET /ads/huge': () => 'x'.repeat(${MAX_REPLY_BYTES + 1}),
  'GET /ads/slow': ({ board, signal }) => new Promise(() => { globalThis.slowRoute = signal; }),
  'GET /ads/:id': ({ params }) => (params.id === 'none' ? undefined : { json: params }),
  'POST /ads': ({ form }) => ({ redirect: '/ads/' + form.get('title') }),
`);

async function onPort(files) {
  const config = { loginServers: { webSocket: { ws: { enabled: true, address: '127.0.0.1' } } } };
  const running = await startBoard(writeHomeBoard({ config, files }));
  const get = (path, init) =>
    fetch(`http://127.0.0.1:${running.webPort}${path}`, { redirect: 'manual', ...init });
  return { ...running, get, advance: (ms) => running.clock.advance(ms) };
}

async function inKit(files) {
  const board = await startTestBoard({ folder: writeHomeBoard({ files }) });
  onTestFinished(() => board.stop());
  const get = (path, init) => board.fetch(path, init);
  return { board, get, errors: () => board.errors, advance: (ms) => board.advance(ms) };
}

const WAYS = [
  ['on a port', onPort],
  ['in the test kit', inKit],
];

test.each(WAYS)('a route answers %s, and text stays text', async (_, start) => {
  const { get, errors } = await start({ 'mods/ads/ads.js': ADS });
  const page = await get('/ads/?q="><b>');
  expect(await page.text()).toBe('<p title="&#34;&#62;&#60;b&#62;"><i>1</i><i>2</i>');
  expect(page.headers.get('content-type')).toBe('text/html; charset=utf-8');
  expect((await get('/ads/text?q=<b>')).headers.get('content-type')).toBe('text/plain; charset=utf-8');
  expect(await (await get('/ads/caf%C3%A9%2F')).json()).toEqual({ id: 'café/' });
  expect((await get('/ads', { method: 'HEAD' })).status).toBe(200);
  for (const path of ['/ads/none', '/ads/%ff', '/ads/1/2', '/adsl', '/_f/nothing'])
    expect((await get(path)).status, path).toBe(404);

  const raw = await get('/ads/raw');
  expect(raw.status).toBe(202);
  expect(raw.headers.get('content-security-policy')).toMatch(/^sandbox .*default-src 'none'/);
  expect(raw.headers.get('content-security-policy')).not.toMatch(/script|same-origin/);

  const posted = await get('/ads', { method: 'POST', body: new URLSearchParams({ title: 'é\r\nx: y' }) });
  expect([posted.status, posted.headers.get('location')]).toEqual([303, '/ads/%C3%A9%0D%0Ax:%20y']);
  expect((await get('/ads', { method: 'POST', body: 'x'.repeat(MAX_POSTED_BYTES + 1) })).status).toBe(413);
  const put = await get('/ads', { method: 'PUT' });
  expect([put.status, put.headers.get('allow')]).toEqual([405, 'GET, HEAD, POST']);
  expect(errors()).toEqual([]);
});

test.each(WAYS)('a route that fails %s costs only its request', async (_, start) => {
  const { get, errors, advance } = await start({ 'mods/ads/ads.js': ADS });
  const replies = await Promise.all(['throws', 'rejects', 'odd', 'huge'].map((name) => get(`/ads/${name}`)));
  onTestFinished(() => delete globalThis.slowRoute);
  const slow = get('/ads/slow');
  await eventually(() => expect(globalThis.slowRoute).toBeDefined());
  await advance(MAX_ROUTE_MS);
  for (const reply of [...replies, await slow])
    expect([reply.status, await reply.text()]).toEqual([500, 'The board could not make this page.\n']);
  await eventually(() => expect(globalThis.slowRoute.aborted).toBe(true));
  expect(errors()).toHaveLength(5);
  expect(errors()[0]).toContain('The web route /ads of the mod "ads" failed');
  expect((await get('/ads')).status).toBe(200);
});

test('routes follow their mod as it is saved and removed', async () => {
  const { get, board, folder, errors } = await onPort({
    'mods/a/a.js': modWith(`'GET /old': () => 'old', 'GET /kept': () => 'one'`),
  });
  const file = join(folder, 'mods/a/a.js');
  writeFiles(folder, { 'mods/a/a.js': modWith(`'GET /kept': () => 'two'`) });
  await board.mods.reload([file]);
  await board.mods.ready();
  expect([(await get('/old')).status, await (await get('/kept')).text()]).toEqual([404, 'two']);
  rmSync(file);
  await board.mods.reload([file]);
  expect((await get('/kept')).status).toBe(404);
  expect(errors()).toEqual([]);
});

test("a mod cannot take another's path, or the board's", async () => {
  const keys = ['GET /', 'GET /page.js', 'GET /_f/x', 'GET /:any', '/bare', 'GET /ads/mine', 'GET /free'];
  const { get, board } = await onPort({
    'mods/a/a.js': modWith(`'GET /ads': () => 'a'`),
    'mods/b/b.js': modWith(keys.map((key) => `'${key}': () => 'b'`).join()),
  });
  const { problems } = board.mods.all.find(({ name }) => name === 'b');
  expect(problems).toHaveLength(6);
  expect(problems).toContain('The web path /page.js belongs to the browser terminal; choose another');
  expect(problems).toContain('The web path /ads belongs to the mod "a"; choose another');
  expect(await (await get('/')).text()).toContain('page.js');
  expect([await (await get('/ads')).text(), await (await get('/free')).text()]).toEqual(['a', 'b']);
});

test("the manual's example works", async () => {
  const [, source] = /```ts\n(.*?)```/s.exec(readFileSync(join(CHECKOUT, 'docs/modding/web.md'), 'utf8'));
  const { board } = await inKit({ 'mods/who/who.ts': source });
  await board.call({ user: 'Ada', menu: 'home' });
  expect(await (await board.fetch('/who')).text()).toContain('<li>Ada</li>');
});
