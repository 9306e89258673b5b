import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import Hjson from 'hjson';
import { CHECKOUT, copyShippedBoard, logInAs, startBoard } from './board.ts';

/** Runs a copy of the shipped board on telnet alone. `settings` replace whole sections of its config. */
export function startShippedBoard(settings = {}, files = {}) {
  const config = Hjson.parse(readFileSync(join(CHECKOUT, 'config/config.hjson'), 'utf8'));
  config.loginServers.ssh.enabled = false;
  config.loginServers.webSocket.ws.enabled = false;
  return startBoard(
    copyShippedBoard({ ...files, 'config/config.hjson': JSON.stringify({ ...config, ...settings }) }),
  );
}

export async function reachMatrix({ call, clock }, options = {}) {
  const caller = call({ rows: 24, ...options });
  await caller.sees('One moment');
  await clock.advance(1000);
  await caller.sees('Log in');
  return caller;
}

/** Makes an account, logs in with it, and waits for the main menu. */
export async function enterShippedBoard(running, name, options = {}) {
  await running.addUser(name);
  const caller = await reachMatrix(running, options);
  await caller.press(`l${logInAs(name)}`);
  await caller.sees(`Welcome, ${name}`);
  return caller;
}
