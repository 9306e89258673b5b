import { existsSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { chromium } from 'playwright-core';
import { afterAll, expect, onTestFinished, test } from 'vitest';
import { copyShippedBoard, PASSWORD, stillMenu, writeBoard } from '../../../support/board.ts';
import { eventually } from '../../../support/caller.ts';
import { lightbar, startProcess } from '../../../support/cli.ts';
import { needPrograms } from '../../../support/programs.ts';
import { LOOPBACK } from './web-caller.ts';

const SLOW = { timeout: 180_000 };
const PHONE = {
  viewport: { width: 390, height: 700 },
  deviceScaleFactor: 2.625,
  isMobile: true,
  hasTouch: true,
};
const QUIET = [
  '--disable-gpu',
  '--disable-quic',
  '--disable-background-networking',
  '--disable-component-update',
];

let launching = null;
afterAll(async () => (await launching)?.close());

/** Starts the built board, and opens the link that it prints. LIGHTBAR_SCREENSHOTS names a folder for pictures. */
async function visit(context, folder, device, args = []) {
  needPrograms(context, 'chromium');
  const executablePath = process.env.PATH.split(delimiter)
    .map((place) => join(place, 'chromium'))
    .find(existsSync);
  launching ??= chromium.launch({ executablePath, args: QUIET });
  const browser = await launching;
  const board = await startProcess(folder, args);
  const link = /http:\S+/.exec(board.out)[0];
  const page = await browser.newPage(device);
  const [faults, requests] = [[], []];
  page.on('pageerror', ({ message }) => faults.push(message));
  page.on('console', (entry) => entry.type() === 'error' && faults.push(entry.text()));
  page.on('request', (request) => requests.push(request.url()));
  onTestFinished(() => page.close());
  await page.goto(link);
  const text = async () => (await page.locator('.xterm-rows').innerText()).replaceAll('\u00a0', ' ');
  const sees = (wanted) => eventually(async () => expect(await text()).toMatch(wanted));
  const shots = process.env.LIGHTBAR_SCREENSHOTS;
  return {
    board,
    page,
    faults,
    requests,
    origin: new URL(link).origin,
    sees,
    async type(keys, wanted) {
      await page.keyboard.type(keys);
      await sees(wanted);
    },
    shoot: async (name) => shots && page.screenshot({ path: join(shots, `${name}.png`) }),
  };
}

/** The terminal is in the window, and fills its width or the height that the buttons leave. */
async function expectFitted(page) {
  await eventually(async () => {
    const [room, screen] = [
      await page.locator('#room').boundingBox(),
      await page.locator('canvas').boundingBox(),
    ];
    const share = Math.max(screen.width / room.width, screen.height / room.height);
    expect(share).toBeGreaterThan(0.9);
    expect(share).toBeLessThan(1.002);
    expect(room.y + room.height).toBeLessThanOrEqual(page.viewportSize().height);
  });
}

test('a newcomer applies by the printed link, reconnects, logs in and posts', SLOW, async (context) => {
  const folder = copyShippedBoard();
  const device = { viewport: { width: 1280, height: 800 } };
  const { board, page, faults, requests, origin, sees, type, shoot } = await visit(context, folder, device, [
    '--ssh-port',
    '0',
  ]);
  await sees('Log in');
  expect(page.url()).toBe(`${origin}/`);
  await shoot('matrix');
  await type('a', 'Once more');
  await page.keyboard.press('Escape');
  await sees('Log in');
  await page.reload();
  await sees('Log in');
  await type('a', 'Once more');
  await type(`Ada\n\n\n\n${PASSWORD}\n${PASSWORD}\n\n`, 'Welcome, Ada');
  await shoot('main');
  await type('g', 'NO CARRIER');
  await page.getByRole('button', { name: 'Reconnect' }).waitFor();
  await shoot('ended');
  await page.keyboard.press('Enter');
  await sees('Log in');
  await type(`lAda\n${PASSWORD}\n`, 'Welcome, Ada');
  await type('m', 'Conference');
  await type('p', 'Subject');
  await type('\nFrom a browser\nNo terminal to install.', 'No terminal to install.');
  await page.keyboard.press('Control+s');
  await sees(/Your posts +1/);
  const listed = await lightbar(['messages', 'list', 'general', '--board', folder]);
  expect(listed.out).toMatch(/Ada.*From a browser/);
  expect(requests.filter((url) => !url.startsWith(`${origin}/`))).toEqual([]);
  expect(faults).toEqual([]);

  board.child.kill('SIGTERM');
  await sees('shutting down');
  await page.getByRole('button', { name: 'Reconnect' }).click();
  await page.getByText('The board does not answer.').waitFor();
});

test('a phone types with its own keyboard and the buttons', SLOW, async (context) => {
  const { page, faults, sees, shoot } = await visit(context, copyShippedBoard(), PHONE, ['--ssh-port', '0']);
  const input = await page.context().newCDPSession(page);
  const compose = (text) =>
    input.send('Input.imeSetComposition', { text, selectionStart: text.length, selectionEnd: text.length });
  const tap = (name) => page.getByRole('button', { name, exact: true }).tap();
  await sees('Log in');
  await expectFitted(page);
  await tap('Down');
  await tap('Enter');
  await sees('Once more');
  await tap('Esc');
  await sees('Log in');
  await page.locator('#terminal').tap();
  // A hot key acts while the keyboard is still composing its word.
  await compose('a');
  await sees('Once more');
  await page.keyboard.insertText('a');
  for (const word of ['Z', 'Ze', 'Zeb']) await compose(word);
  await sees('Zeb');
  await page.keyboard.insertText('Zedd');
  await page.keyboard.press('Backspace');
  await tap('Tab');
  await page.keyboard.insertText('Wrong');
  await sees('Wrong');
  await tap('Ctrl');
  await page.keyboard.insertText('y');
  await page.keyboard.insertText('Zoë');
  await sees(/ Zed\b(?!.*Wrong).* Zoë/s);
  await shoot('phone');
  await page.setViewportSize({ width: 844, height: 340 });
  await expectFitted(page);
  await shoot('phone-sideways');
  expect(faults).toEqual([]);
});

test("art has VGA's colours and shades, and no seams at any size", SLOW, async (context) => {
  const block = `\x1b[0;33m${'█'.repeat(80)}`;
  const art = `${block}${block}\x1b[0;1;34m█\x1b[0;36m░▒▓▀\x1b[0;41m \x1b[0;1;32;44mW\x1b[0m end`;
  const config = { loginServers: { webSocket: { ws: LOOPBACK } } };
  const folder = writeBoard({ menus: { art: stillMenu('art') }, art: { art }, config });
  const { page, sees } = await visit(context, folder, {});
  await sees('end');

  /** The share of each colour in some cells. */
  const colours = (column, row, columns = 1, rows = 1) =>
    page.locator('canvas').evaluate(
      (canvas, cells) => {
        const area = cells.map((count, index) => (count * canvas.width * (index % 2 ? 2 : 1)) / 80);
        const { data } = canvas.getContext('2d').getImageData(...area);
        const counts = new Map();
        for (let at = 0; at < data.length; at += 4) {
          const colour = data.subarray(at, at + 3).join();
          counts.set(colour, (counts.get(colour) ?? 0) + 4);
        }
        return Object.fromEntries([...counts].map(([colour, count]) => [colour, count / data.length]));
      },
      [column, row, columns, rows],
    );
  const cyan = (share) => ({ '0,170,170': share, '0,0,0': 1 - share });
  for (const size of [
    { width: 1366, height: 768 },
    { width: 601, height: 777 },
  ]) {
    await page.setViewportSize(size);
    await expectFitted(page);
    expect(await colours(0, 0, 80, 2)).toEqual({ '170,85,0': 1 });
    const cells = await Promise.all([0, 1, 2, 3, 4, 5].map((column) => colours(column, 2)));
    expect(cells).toEqual([
      { '85,85,255': 1 },
      cyan(1 / 4),
      cyan(1 / 2),
      cyan(3 / 4),
      cyan(7 / 16),
      { '170,0,0': 1 },
    ]);
    expect(Object.keys(await colours(6, 2)).sort()).toEqual(['0,0,170', '85,255,85']);
  }

  // What lies over the canvas must not show.
  const { x, y, width, height } = await page.locator('canvas').boundingBox();
  const clip = { x, y, width: width / 10, height: height / 5 };
  const bare = await page.screenshot({ clip, style: '.xterm-rows { opacity: 0 }' });
  expect((await page.screenshot({ clip })).equals(bare)).toBe(true);
});

test(
  "a mod's page can be styled and posted, but is kept from the terminal's storage",
  SLOW,
  async (context) => {
    const mod = `const { html } = require('lightbar-bbs'); exports.webRoutes = {
    'GET /ads': () => html\`<link rel="stylesheet" href="/ads/look.css"><script>document.title = 'ran'</script>
      <form method="post"><input name="title"></form>\`,
    'GET /ads/look.css': () => ({ body: 'input { width: 77px }', type: 'text/css' }),
    'POST /ads': ({ form }) => html\`<p>\${form.get('title')}</p><a href="/">Call</a>\`,
  };`;
    const folder = writeBoard({
      menus: { home: stillMenu('home') },
      art: { home: 'Hello' },
      config: { loginServers: { webSocket: { ws: LOOPBACK } } },
      files: { 'mods/ads/ads.js': mod },
    });
    const { page, origin, sees } = await visit(context, folder, {});
    await sees('Hello');
    await page.goto(`${origin}/ads`);
    expect(await page.title()).toBe('');
    await expect(page.evaluate('sessionStorage.length')).rejects.toThrow('sandboxed');
    expect(await page.evaluate('getComputedStyle(document.querySelector("input")).width')).toBe('77px');
    await page.fill('input', '<b>Modem</b>');
    await page.keyboard.press('Enter');
    expect(await page.locator('p').innerText()).toBe('<b>Modem</b>');
    await page.click('a');
    await sees('Hello');
  },
);
