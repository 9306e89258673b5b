import type { Log } from '../../base/runtime/log.ts';
import type { BoardConfig } from '../config/board-config.ts';

const MAX_REMEMBERED = 10_000;

const told = new WeakMap<BoardConfig, Set<string>>();

/** Logs that the board is making do without something. Each message is logged once, until the next reload. */
export function noteStandIn(config: BoardConfig, log: Log, message: string): void {
  const messages = told.get(config) ?? new Set<string>();
  told.set(config, messages);
  if (messages.has(message)) return;
  if (messages.size >= MAX_REMEMBERED) messages.clear();
  messages.add(message);
  log.warn(message);
}
