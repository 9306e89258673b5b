import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { howToCall } from '../../../../core/host/board/how-to-call.ts';
import { PASSWORD, writeBoard } from '../../../support/board.ts';
import { lightbar } from '../../../support/cli.ts';
import { startShippedBoard } from '../../../support/shipped-board.ts';
import { callAsPage, LOOPBACK } from './web-caller.ts';

const tokenIn = (text) => /#sysop=(\S+)/.exec(text)?.[1];
const application = (name) => `${name}\r\r\r\r${PASSWORD}\r${PASSWORD}\r\r`;

async function startEmptyBoard() {
  const running = await startShippedBoard({
    loginServers: { telnet: LOOPBACK, webSocket: { ws: LOOPBACK } },
  });
  async function reachForm(token) {
    const caller = await callAsPage(running, { token });
    await caller.sees('One moment');
    await running.clock.advance(1000);
    await caller.sees('Log in');
    await caller.press('a');
    await caller.sees('Once more');
    return caller;
  }
  return { ...running, reachForm, token: tokenIn((await howToCall(running.board)).join('\n')) };
}

test('without the token, a web caller from loopback cannot make the first account', async () => {
  const { board, reachForm, token } = await startEmptyBoard();
  for (const offered of [undefined, '', token.slice(0, -1), `${token}x`]) {
    const caller = await reachForm(offered);
    await caller.sees('The sysop has to apply first');
  }
  expect(await board.users.count()).toBe(0);
});

test('the token outlasts a dropped application, makes one sysop, and is then spent', async () => {
  const { board, reachForm, token, logged } = await startEmptyBoard();
  (await reachForm(token)).hangUp();
  const [first, second] = [await reachForm(token), await reachForm(token)];
  await first.press(application('Ada'));
  await first.sees('Welcome, Ada');
  await second.press(application('Bo'));
  await second.sees('Welcome, Bo');
  const sysops = board.nodes.all().filter(({ user }) => user.isGroupMember('sysops'));
  expect(sysops.map(({ user }) => user.username)).toEqual(['Ada']);
  expect(await board.listeners.sysopToken.accepts(token)).toBe(false);
  expect((await howToCall(board)).at(-1)).toMatch(/^ {2}Browser http:\/\/127\.0\.0\.1:\d+\/$/);
  expect(JSON.stringify(logged)).not.toContain(token);
});

test('a daemon prints the link, and status shows it until there is a sysop', async () => {
  const folder = writeBoard({
    config: { loginServers: { webSocket: { ws: { address: '127.0.0.1' } } } },
    menus: { a: {} },
  });
  const run = (command, options) => lightbar([...command.split(' '), '--board', folder], options);
  onTestFinished(() => run('stop'));
  const [link] = /http:\S+/.exec((await run('daemon --web-port 0')).out);
  expect(tokenIn(link)).toHaveLength(24);
  expect((await fetch(link)).status).toBe(200);
  expect((await run('status --calls')).out).toContain(link);
  await run('user add Ada --password-stdin', { input: PASSWORD });
  expect((await run('status --calls')).out).toContain(`${link.split('#')[0]}\n`);
  await run('stop');
  expect(readFileSync(join(folder, 'logs/lightbar.log'), 'utf8')).not.toContain(tokenIn(link));
}, 90_000);
