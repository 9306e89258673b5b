import type { Log } from '../../base/runtime/log.ts';
import type { Setup } from './services.ts';

const MOST_REMEMBERED = 10_000;

const told = new WeakMap<Setup, Set<string>>();

/** Logs that the board is making do without something. Each message is logged once, until the next reload. */
export function noteStandIn(setup: Setup, log: Log, message: string): void {
  const messages = told.get(setup) ?? new Set<string>();
  told.set(setup, messages);
  if (messages.has(message)) return;
  if (messages.size >= MOST_REMEMBERED) messages.clear();
  messages.add(message);
  log.warn(message);
}
